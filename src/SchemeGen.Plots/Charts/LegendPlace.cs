using SchemeGen.Plots.Drawing;
using ScottPlot;
using SkiaSharp;

namespace SchemeGen.Plots.Charts;

/// <summary>Puts the legend where it covers no curve.</summary>
internal static class LegendPlace
{
    private static readonly (Alignment Corner, bool Right, bool Top)[] Corners =
    [
        (Alignment.UpperRight, true, true), (Alignment.LowerLeft, false, false),
        (Alignment.UpperLeft, false, true), (Alignment.LowerRight, true, false),
    ];

    /// <summary>
    /// Shows the legend in a free corner, and returns the vertical axis, lengthened if that frees one. Failing that,
    /// the legend stands beside the axes.
    /// </summary>
    public static Interval Show(Plot plot, SKSize room, IReadOnlyList<Curve> curves, Interval x, Interval y)
    {
        string[] names = [.. plot.Legend.GetItems().Select(item => item.LabelText)];
        if (names.Length == 0)
        {
            return y;
        }

        var width = (names.Max(name => Typeface.WidthOf(name, Style.TickSize)) + 72) / room.Width;
        var height = (19 * names.Length + 26) / room.Height;
        for (var extra = 0.0; extra < 0.65 && width < 1; extra += 0.1)
        {
            foreach (var (corner, right, top) in Corners)
            {
                var longer = top ? y with { Max = y.At(1 + extra) } : y with { Min = y.At(-extra) };
                if (!curves.SelectMany(curve => curve.Trace(x, longer))
                    .Any(p => (right ? 1 - p.X : p.X) < width && (top ? 1 - p.Y : p.Y) < height))
                {
                    plot.ShowLegend(corner);
                    return longer;
                }
            }
        }

        plot.ShowLegend(Edge.Right);
        return y;
    }
}
