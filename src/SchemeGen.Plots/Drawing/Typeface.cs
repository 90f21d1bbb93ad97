using System.Text;
using ScottPlot;
using SkiaSharp;

namespace SchemeGen.Plots.Drawing;

/// <summary>The embedded font, which makes a picture the same on every machine, even one without fonts.</summary>
internal sealed class Typeface : IFontResolver
{
    private const string Alias = "SchemeGen Inter";

    static Typeface()
    {
        using var stream = typeof(Typeface).Assembly.GetManifestResourceStream("Inter.ttf");
        Inter = SKTypeface.FromStream(stream);
        Fonts.FontResolvers.Add(new Typeface());
        Name = Alias;
    }

    /// <summary>The font.</summary>
    public static SKTypeface Inter { get; }

    /// <summary>The name under which ScottPlot finds it.</summary>
    public static string Name { get; }

    /// <summary>Whether the font can show a character.</summary>
    public static bool Has(Rune character) => Inter.ContainsGlyph(character.Value);

    /// <summary>The width of a line of text.</summary>
    public static float WidthOf(string text, float size)
    {
        using var font = new SKFont(Inter, size) { LinearMetrics = true, Subpixel = true };
        return font.MeasureText(text);
    }

    /// <inheritdoc/>
    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        fontName == Alias ? Inter : null;

    /// <inheritdoc/>
    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName == Alias ? Inter : null;
}
