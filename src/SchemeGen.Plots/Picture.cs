using SchemeGen.Numerics;
using SchemeGen.Plots.Charts;
using SchemeGen.Plots.Drawing;

namespace SchemeGen.Plots;

/// <summary>
/// A figure that can be saved as PNG or SVG. It is immutable: change its text or size with <c>with</c>.
/// </summary>
/// <example><code>(Picture.Convergence(study) with { Title = "α = 0.5" }).Save("errors.svg")</code></example>
public sealed partial record Picture
{
    private const int SmallestSide = 200, LargestSide = 4000;

    private Picture(IFigure figure, int width, int height) => (Figure, Width, Height) = (figure, width, height);

    /// <summary>The text above the figure; none unless it is set.</summary>
    public string? Title { get; init => field = Text.Checked(value); }

    /// <summary>The text of the horizontal axis, in place of the usual one. On panels it is that of each.</summary>
    public string? XLabel { get; init => field = Text.Checked(value); }

    /// <summary>The text of the vertical axis, in place of the usual one. On panels it is that of each.</summary>
    public string? YLabel { get; init => field = Text.Checked(value); }

    /// <summary>The width in units of 1/96 inch, from 200 to 4000. Text keeps its size.</summary>
    public int Width { get; init => field = Require.Within(value, SmallestSide, LargestSide, nameof(Width)); }

    /// <summary>The height in units of 1/96 inch, from 200 to 4000.</summary>
    public int Height { get; init => field = Require.Within(value, SmallestSide, LargestSide, nameof(Height)); }

    internal IFigure Figure { get; }

    /// <summary>Several pictures in one, row by row. Each gets the room of the largest.</summary>
    /// <param name="columns">The number of pictures in a row.</param>
    /// <param name="pictures">The pictures.</param>
    public static Picture Panels(int columns, params IEnumerable<Picture> pictures)
    {
        var panels = new Panels(Require.AtLeast(columns, 1), Some(pictures, nameof(pictures)));
        var (width, height) = panels.Size;
        return Math.Max(width, height) <= LargestSide
            ? new(panels, (int)width, (int)height)
            : throw new ArgumentException(
                Invariant($"The panels need {width} by {height} units, over the {LargestSide} of a side. Shrink each."),
                nameof(pictures));
    }

    /// <summary>Writes the picture. Missing folders are created, and an old file is replaced only on success.</summary>
    /// <param name="path">A name that ends in .png or .svg, which picks the format.</param>
    /// <param name="scale">Pixels to a unit, from 0.5 to 8, in a PNG and in the fields of an SVG.</param>
    public void Save(string path, double scale = 2)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        Require.Within(scale, 0.5, Math.Min(8, 2.0 * LargestSide / Math.Max(Width, Height)));
        Action<Picture, float, Stream> format = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".PNG" => Formats.WritePng,
            ".SVG" => Formats.WriteSvg,
            _ => throw new ArgumentException(
                $"The name of a picture must end in .png or .svg, but it is '{path}'.", nameof(path)),
        };
        AtomicFile.Write(path, stream => format(this, (float)scale, stream));
    }

    private static T[] Some<T>(IEnumerable<T> items, string name)
    {
        ArgumentNullException.ThrowIfNull(items, name);
        T[] all = [.. items];
        return all.Length > 0 && all.All(item => item is not null) ? all : throw new ArgumentException(
            all.Length == 0 ? $"There is nothing to draw: no {name} are given." : $"One of the {name} is null.", name);
    }
}
