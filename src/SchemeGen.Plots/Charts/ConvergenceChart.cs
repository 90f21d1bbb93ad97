using SchemeGen.Plots.Drawing;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace SchemeGen.Plots.Charts;

/// <summary>Errors against N on logarithmic axes, with triangles that show orders.</summary>
internal sealed class ConvergenceChart : Chart
{
    private readonly IReadOnlyList<int> counts;
    private readonly Curve[] curves;
    private readonly double[] orders;

    public ConvergenceChart(ConvergenceStudy study, double[]? orders)
    {
        if (!study.Series.Any(series => series.Errors.Any(error => error > 0)))
        {
            throw new ArgumentException(study.Series.Count == 0
                ? "The study has no errors yet. With returns a new study: draw that one."
                : "Every error of the study is 0, which a logarithmic axis cannot show.", nameof(study));
        }

        (counts, Labels) = (study.Counts, ("N", "error"));
        curves =
        [
            .. study.Series.Select(series => Curve.Of(
                series.Errors.Contains(0) ? $"{series.Name} (zeros left out)" : series.Name,
                counts.Select(n => (double)n), series.Errors, logX: true, logY: true)),
        ];
        this.orders = [.. (orders ?? study.Series.SelectMany(Observed)).Distinct()];
    }

    /// <inheritdoc/>
    protected override void Fill(Plot plot, Page page, SKSize room)
    {
        foreach (var (index, curve) in curves.Index())
        {
            var line = AddLine(plot, curve, index);
            (line.LinePattern, line.MarkerShape, line.MarkerSize) = (LinePattern.Solid, Style.MarkerOf(index), 7);
            line.LegendText = page.Spell(curve.Name);
        }

        var x = Interval.Of(counts.Select(n => Math.Log10(n))).Padded(0.06);
        var drawn = curves.ToList();
        foreach (var order in orders)
        {
            if (SlopeTriangle.Place(order, curves, drawn, x, Vertical(drawn)) is { } triangle)
            {
                triangle.Draw(plot);
                drawn.Add(triangle.Outline);
            }
        }

        SetAxes(plot, room, x, LegendPlace.Show(plot, room, drawn, x, Vertical(drawn)), logX: true, logY: true);
        var (positions, labels) =
            (counts.Select(n => Math.Log10(n)).ToArray(), counts.Select(n => Invariant($"{n}")).ToArray());
        var widest = Typeface.WidthOf(labels[^1], Style.TickSize) + 6;
        if (positions.Zip(positions.Skip(1)).All(pair => (pair.Second - pair.First) / x.Span * room.Width > widest))
        {
            plot.Axes.Bottom.TickGenerator = new NumericManual(positions, labels);
        }
    }

    private static Interval Vertical(IEnumerable<Curve> curves) =>
        Interval.Of(curves.SelectMany(curve => curve.Shown).Select(point => point.Y)).Padded(0.06);

    private static double[] Observed(ErrorSeries series) =>
        series.Orders[^1] is { } order && Math.Round(2 * order) / 2 is > 0 and var nearest
            && Math.Abs(order - nearest) <= 0.12
            ? [nearest]
            : [];
}
