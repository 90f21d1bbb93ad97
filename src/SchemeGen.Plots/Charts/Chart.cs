using SchemeGen.Plots.Drawing;
using ScottPlot;
using SkiaSharp;

namespace SchemeGen.Plots.Charts;

/// <summary>A figure with one pair of axes.</summary>
internal abstract class Chart : IFigure
{
    /// <summary>The usual text of the axes.</summary>
    public (string X, string Y) Labels { get; init; } = ("x", "y");

    /// <summary>The width of the data over its height, if the axes must have the same unit.</summary>
    public virtual double? Aspect => null;

    /// <inheritdoc/>
    public void Draw(Page page, Picture picture, SKSize size)
    {
        using var plot = Style.NewPlot();
        Style.Apply(plot.Axes.Title.Label, page.Spell(picture.Title ?? ""), Style.LabelSize);
        Style.Apply(plot.Axes.Bottom, page.Spell(picture.XLabel ?? Text.Checked(Labels.X)));
        Style.Apply(plot.Axes.Left, page.Spell(picture.YLabel ?? Text.Checked(Labels.Y)));
        plot.Axes.Title.IsVisible = !string.IsNullOrEmpty(picture.Title);
        plot.Axes.Right.MinimumSize = 24;

        var room = Fitted(new(size.Width - 90, size.Height - 80));
        Fill(plot, page, room);
        var frame = new PixelRect(4, size.Width - 4, size.Height - 4, 4);

        // ScottPlot draws a new plot twice, which would double every element of an SVG. A rehearsal also finds the
        // layout.
        using var nowhere = new SKNoDrawCanvas((int)size.Width, (int)size.Height);
        plot.Render(nowhere, frame);
        if (Aspect is not null)
        {
            KeepAspect(plot, frame);
        }

        plot.Render(page.Canvas, frame);
    }

    /// <summary>Adds the data, the limits and the ticks, for a data area of about the given size.</summary>
    protected abstract void Fill(Plot plot, Page page, SKSize room);

    /// <summary>Sets the limits and the ticks of both axes.</summary>
    protected static void SetAxes(Plot plot, SKSize room, Interval x, Interval y, bool logX = false, bool logY = false)
    {
        var (columns, rows) = (room.Width / 60, room.Height / 40);
        plot.Axes.SetLimits(x.Min, x.Max, y.Min, y.Max);
        plot.Axes.Bottom.TickGenerator = logX ? x.LogTicks(columns) : x.Ticks(columns);
        plot.Axes.Left.TickGenerator = logY ? y.LogTicks(rows) : y.Ticks(rows);
    }

    /// <summary>Adds a line in the style of the curve with the given index.</summary>
    protected static ScottPlot.Plottables.Scatter AddLine(Plot plot, Curve curve, int index)
    {
        // ScottPlot breaks a line at a NaN only if it is in y.
        var line = plot.Add.ScatterLine(
            Array.ConvertAll(curve.Points, p => p.AreReal ? p : new Coordinates(0, double.NaN)), Style.ColourOf(index));
        (line.LineWidth, line.LinePattern) = (1.6f, Style.DashesOf(index));
        return line;
    }

    private SKSize Fitted(SKSize room) => Aspect is { } aspect
        ? new((float)Math.Min(room.Width, room.Height * aspect), (float)Math.Min(room.Height, room.Width / aspect))
        : room;

    // ScottPlot would widen the limits instead. This shrinks the data area about its centre.
    private void KeepAspect(Plot plot, PixelRect frame)
    {
        var area = plot.LastRender.DataRect;
        var fitted = Fitted(new(Math.Max(area.Width, 1), Math.Max(area.Height, 1)));
        var (dx, dy) = ((area.Width - fitted.Width) / 2, (area.Height - fitted.Height) / 2);
        plot.Layout.Fixed(new PixelPadding(
            area.Left - frame.Left + dx,
            frame.Right - area.Right + dx,
            frame.Bottom - area.Bottom + dy,
            area.Top - frame.Top + dy));
    }
}
