using System.Text;
using System.Xml;
using System.Xml.Linq;
using SkiaSharp;

namespace SchemeGen.Plots.Drawing;

/// <summary>Writes pictures as files.</summary>
internal static class Formats
{
    private const string FontFamilies = "Inter, Helvetica, Arial, sans-serif";

    /// <summary>An opaque PNG.</summary>
    public static void WritePng(Picture picture, float scale, Stream stream)
    {
        using var bitmap = new SKBitmap(
            (int)Math.Round(picture.Width * scale), (int)Math.Round(picture.Height * scale), isOpaque: true);
        using var canvas = new SKCanvas(bitmap);
        canvas.Scale(scale);
        Draw(picture, new(canvas, scale, label => label));
        using var data = bitmap.Encode(SKEncodedImageFormat.Png, 100);
        data.SaveTo(stream);
    }

    /// <summary>An SVG whose lines are paths and whose labels are text.</summary>
    public static void WriteSvg(Picture picture, float scale, Stream stream)
    {
        var labels = new Dictionary<string, string>();
        using var drawn = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(picture.Width, picture.Height), drawn))
        {
            Draw(picture, new(canvas, scale, label => StandIn(label, labels)));
        }

        drawn.Position = 0;
        var svg = XElement.Load(drawn);
        svg.SetAttributeValue("viewBox", Invariant($"0 0 {picture.Width} {picture.Height}"));
        foreach (var text in svg.Descendants(svg.Name.Namespace + "text").ToArray())
        {
            SetForAnyFont(text, labels);
        }

        using var writer =
            XmlWriter.Create(stream, new() { Encoding = new UTF8Encoding(false), Indent = true, NewLineChars = "\n" });
        svg.Save(writer);
    }

    private static void Draw(Picture picture, Page page)
    {
        using var white = new SKPaint { Color = SKColors.White };
        page.Canvas.DrawRect(0, 0, picture.Width, picture.Height, white);
        picture.Figure.Draw(page, picture, new(picture.Width, picture.Height));
    }

    // Skia places each letter for its own font, which a viewer may lack. Give the start and the length instead, and
    // lift the text out of the clipped group that would cut off wider letters.
    private static void SetForAnyFont(XElement text, Dictionary<string, string> labels)
    {
        var spelled = text.Value.Trim();
        text.Value = labels.GetValueOrDefault(spelled, spelled);
        text.SetAttributeValue("x", text.Attribute("x")?.Value.Split(',')[0]);
        text.SetAttributeValue("y", text.Attribute("y")?.Value.Split(',')[0]);
        text.SetAttributeValue("font-family", FontFamilies);
        text.SetAttributeValue("textLength", Typeface.WidthOf(spelled, (float)text.Attribute("font-size")!));
        text.SetAttributeValue("lengthAdjust", "spacingAndGlyphs");
        if (text.Ancestors().LastOrDefault(group => group.Attribute("clip-path") is not null) is { } clipped)
        {
            text.Remove();
            clipped.AddAfterSelf(text);
        }
    }

    // Skia drops the characters that its font lacks. Circled letters hold their place until the label is put back.
    private static string StandIn(string label, Dictionary<string, string> labels)
    {
        for (var letter = 'Ⓐ'; letter <= 'Ⓩ'; letter++)
        {
            var spelled =
                string.Concat(label.EnumerateRunes().Select(rune => Typeface.Has(rune) ? $"{rune}" : $"{letter}"));
            if (labels.TryAdd(spelled, label) || labels[spelled] == label)
            {
                return spelled;
            }
        }

        return label;
    }
}
