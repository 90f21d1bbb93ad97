using System.Xml.Linq;
using SchemeGen.Tests;
using SkiaSharp;

namespace SchemeGen.Plots.Tests;

/// <summary>Pictures, saved and read back.</summary>
internal static class Saved
{
    public static SKBitmap Png(this Picture picture, double scale = 1) =>
        Read(picture, "picture.png", scale, SKBitmap.Decode);

    public static XElement Svg(this Picture picture) => Read(picture, "picture.svg", 1, XElement.Load);

    public static IEnumerable<XElement> All(this XElement svg, string name) =>
        svg.Descendants(svg.Name.Namespace + name);

    public static string[] Texts(this Picture picture) => [.. picture.Svg().All("text").Select(text => text.Value)];

    /// <summary>The box round the first block of columns that hold colour: the data, without the colour bar.</summary>
    public static SKRectI ColouredBox(this SKBitmap bitmap)
    {
        var pixels = bitmap.Pixels;
        bool IsColoured(int x, int y) =>
            pixels[y * bitmap.Width + x] is var c && (c.Red != c.Green || c.Green != c.Blue);
        bool HasColour(int x) => Enumerable.Range(0, bitmap.Height).Any(y => IsColoured(x, y));
        int[] columns = [.. Enumerable.Range(0, bitmap.Width).SkipWhile(x => !HasColour(x)).TakeWhile(HasColour)];
        int[] rows = [.. Enumerable.Range(0, bitmap.Height).Where(y => columns.Any(x => IsColoured(x, y)))];
        return new(columns[0], rows[0], columns[^1] + 1, rows[^1] + 1);
    }

    /// <summary>The pixel at fractions of a box, from its lower left corner.</summary>
    public static SKColor At(this SKBitmap bitmap, SKRectI box, double across, double up) =>
        bitmap.GetPixel(box.Left + (int)(across * box.Width), box.Bottom - (int)(up * box.Height));

    private static T Read<T>(Picture picture, string name, double scale, Func<string, T> read)
    {
        using var folder = new ScratchFolder();
        picture.Save(folder[name], scale);
        return read(folder[name]);
    }
}
