using SchemeGen.Plots.Drawing;
using ScottPlot;
using SkiaSharp;

namespace SchemeGen.Plots.Charts;

/// <summary>Lines, with a legend if there are several.</summary>
internal sealed class CurveChart : Chart
{
    private const int MostCurves = 16;
    private readonly Curve[] curves;
    private readonly bool logX, logY;
    private readonly Interval x, y;

    public CurveChart(Curve[] curves, bool logX = false, bool logY = false)
    {
        if (curves.Length > MostCurves)
        {
            throw new ArgumentException(
                Invariant($"A picture holds up to {MostCurves} curves, but there are {curves.Length}."));
        }

        if (curves.FirstOrDefault(curve => !curve.Shown.Any()) is { } empty)
        {
            throw new ArgumentException(
                $"The curve '{empty.Name}' has no point{(logX || logY ? " above 0" : "")} to draw.");
        }

        (this.curves, this.logX, this.logY) = (curves, logX, logY);
        x = Interval.Of(curves.SelectMany(curve => curve.Shown).Select(point => point.X)).Padded(logX ? 0.02 : 0);
        y = Interval.Of(curves.SelectMany(curve => curve.Shown).Select(point => point.Y)).Padded(0.05);
    }

    /// <summary>The vertical axis, if the user chose it.</summary>
    public Interval? FixedY { get; init; }

    /// <inheritdoc/>
    protected override void Fill(Plot plot, Page page, SKSize room)
    {
        foreach (var (index, curve) in curves.Index())
        {
            var line = AddLine(plot, curve, index);
            line.LegendText = curves.Length > 1 ? page.Spell(curve.Name) : "";
            if (curve.Points.Length <= 12)
            {
                (line.MarkerShape, line.MarkerSize) = (Style.MarkerOf(index), 6);
            }
        }

        SetAxes(plot, room, x, FixedY ?? LegendPlace.Show(plot, room, curves, x, y), logX, logY);
    }
}
