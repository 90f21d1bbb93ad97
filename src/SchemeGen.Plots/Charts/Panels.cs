using SchemeGen.Plots.Drawing;
using SkiaSharp;

namespace SchemeGen.Plots.Charts;

/// <summary>Pictures in rows.</summary>
internal sealed class Panels(int columns, Picture[] pictures) : IFigure
{
    private const float TitleHeight = 28;

    /// <summary>The size at which none of them shrinks.</summary>
    public (long Width, long Height) Size =>
        ((long)Columns * pictures.Max(picture => picture.Width), (long)Rows * pictures.Max(picture => picture.Height));

    private int Columns => Math.Min(columns, pictures.Length);

    private int Rows => (pictures.Length + Columns - 1) / Columns;

    /// <inheritdoc/>
    public void Draw(Page page, Picture picture, SKSize size)
    {
        var top = string.IsNullOrEmpty(picture.Title) ? 0 : TitleHeight;
        var cell = new SKSize(size.Width / Columns, (size.Height - top) / Rows);
        if (Math.Min(cell.Width, cell.Height) < 150)
        {
            throw new InvalidOperationException(
                Invariant($"Each panel would have {cell.Width:F0} by {cell.Height:F0} units, but needs 150 by 150."));
        }

        using var font = new SKFont(Typeface.Inter, Style.LabelSize + 2);
        using var black = new SKPaint { IsAntialias = true };
        page.Canvas.DrawText(
            page.Spell(picture.Title ?? ""), size.Width / 2, TitleHeight - 6, SKTextAlign.Center, font, black);
        foreach (var (index, panel) in pictures.Index())
        {
            using var restore = new SKAutoCanvasRestore(page.Canvas);
            page.Canvas.Translate(index % Columns * cell.Width, top + index / Columns * cell.Height);
            panel.Figure.Draw(page,
                panel with { XLabel = picture.XLabel ?? panel.XLabel, YLabel = picture.YLabel ?? panel.YLabel }, cell);
        }
    }
}
