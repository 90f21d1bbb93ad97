using SkiaSharp;

namespace SchemeGen.Plots.Drawing;

/// <summary>Where a picture is drawn.</summary>
/// <param name="Canvas">The canvas, in units of 1/96 inch.</param>
/// <param name="Scale">Pixels to a unit, for what is sampled.</param>
/// <param name="Spell">Gives the characters to draw for a user's label.</param>
internal sealed record Page(SKCanvas Canvas, float Scale, Func<string, string> Spell);

/// <summary>The content of a <see cref="Picture"/>.</summary>
internal interface IFigure
{
    /// <summary>Draws from the canvas's origin, with the picture's text and in the given size.</summary>
    void Draw(Page page, Picture picture, SKSize size);
}
