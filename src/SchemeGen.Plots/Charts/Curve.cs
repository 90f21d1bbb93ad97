using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Plots.Drawing;
using ScottPlot;

namespace SchemeGen.Plots.Charts;

/// <summary>A named line in the coordinates of the axes. A point with a NaN is a gap.</summary>
internal sealed record Curve(string Name, Coordinates[] Points)
{
    private const int Columns = 2000;

    /// <summary>The points that are not gaps.</summary>
    public IEnumerable<Coordinates> Shown => Points.Where(point => point.AreReal);

    /// <summary>A user's curve.</summary>
    public static Curve Of(
        string name, IEnumerable<double> x, IEnumerable<double> y, bool logX = false, bool logY = false)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        var (xs, ys) = (OnAxis(x, logX, $"Each x of '{name}'"), OnAxis(y, logY, $"Each y of '{name}'"));
        return xs.Length == ys.Length
            ? new(Text.Checked(name), Thinned([.. xs.Zip(ys, (a, b) => new Coordinates(a, b))]))
            : throw new ArgumentException(Invariant($"The curve '{name}' has {xs.Length} x, but {ys.Length} y."));
    }

    /// <summary>A field on an interval, sampled between its nodes too.</summary>
    public static Curve Of(string name, Field field)
    {
        var (nodes, mesh) = (field.Space.Nodes.Select(node => node.X), field.Space.Mesh);
        var extent = new Interval(nodes.Min(), nodes.Max());
        double[] xs = [.. nodes.Concat(Enumerable.Range(1, 499).Select(i => extent.At(i / 500.0))).Order()];
        double ValueAt(Point point) => mesh.Contains(point) ? field.At(point) : double.NaN;
        return new(Text.Checked(name), Thinned([.. xs.Select(x => new Coordinates(x, ValueAt(new(x))))]));
    }

    /// <summary>Points along the line, in fractions of the axes, close enough to show what the line covers.</summary>
    public IEnumerable<Coordinates> Trace(Interval x, Interval y)
    {
        var points = Array.ConvertAll(
            Points, p => new Coordinates(Math.Clamp(x.FractionOf(p.X), -1, 2), Math.Clamp(y.FractionOf(p.Y), -1, 2)));
        return points.SelectMany((point, i) => Between(point, points[Math.Min(i + 1, points.Length - 1)]));
    }

    private static IEnumerable<Coordinates> Between(Coordinates from, Coordinates to)
    {
        var count = !from.AreReal ? 0 : !to.AreReal ? 1 : 1 + (int)(100 * from.Distance(to));
        return Enumerable.Range(0, count).Select(i => i == 0 ? from
            : new Coordinates(
                double.Lerp(from.X, to.X, (double)i / count), double.Lerp(from.Y, to.Y, (double)i / count)));
    }

    private static double[] OnAxis(IEnumerable<double> values, bool log, string what) =>
    [
        .. values.Select(value => Require.Finite(value, what))
            .Select(value => !log ? value : value > 0 ? Math.Log10(value) : double.NaN),
    ];

    // Of the consecutive points in one narrow column, only the first, the last, the lowest and the highest show.
    private static Coordinates[] Thinned(Coordinates[] points)
    {
        if (points.Length <= 4 * Columns || !points.Any(point => point.AreReal))
        {
            return points;
        }

        var extent = Interval.Of(points.Where(point => point.AreReal).Select(point => point.X));
        int ColumnOf(int i) => points[i].AreReal ? (int)(Columns * extent.FractionOf(points[i].X)) : -1;
        var kept = new List<Coordinates>();
        for (int first = 0, end; first < points.Length; first = end)
        {
            var (column, lowest, highest) = (ColumnOf(first), first, first);
            for (end = first + 1; end < points.Length && ColumnOf(end) == column; end++)
            {
                lowest = points[end].Y < points[lowest].Y ? end : lowest;
                highest = points[end].Y > points[highest].Y ? end : highest;
            }

            kept.AddRange(new SortedSet<int> { first, lowest, highest, end - 1 }.Select(i => points[i]));
        }

        return [.. kept];
    }
}
