using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>How many points a search spreads over the whole domain.</summary>
internal enum SearchEffort
{
    /// <summary>None, for an integration on each step.</summary>
    None,

    /// <summary>A fixed number, which takes a few milliseconds.</summary>
    Usual,

    /// <summary>The same, and many more if the function is zero at all of those, or they barely hit a spot.</summary>
    Insistent,
}

/// <summary>What a search has found.</summary>
/// <param name="Spots">The spots.</param>
/// <param name="Streaks">The integral of what is thin but is no spot, and of spots too many to list.</param>
/// <param name="Where">A point of the highest of those.</param>
internal sealed record Findings(List<Spot> Spots, double Streaks, Point Where);

/// <summary>
/// Looks for features of a function that are smaller than a cell. A <em>clue</em> is a point where the function is far
/// outside the range of its values at the corners of the cell, which never happens where the mesh resolves it.
/// </summary>
/// <param name="domain">Where to look.</param>
/// <param name="f">The function. Where it throws or is not finite, the search passes on.</param>
/// <param name="t">The time.</param>
/// <param name="team">The threads.</param>
internal sealed class SpotSearch(IntegrationDomain domain, UserFunction f, double t, Team team)
{
    private const int InsistentPoints = 1 << 22, FewestInItem = 8, MostInItem = 1 << 18;
    private const int MostSpots = 64, MostClues = 1 << 12;

    // Inside, so that a jump along a side of the cell is no jump within it.
    private const double Inset = 1e-6;

    // Below these shares, a difference from the background is rounding, and a clue is the tail of a higher spot.
    private const double Noise = 1e-9, Tail = 1e-6;

    private readonly ReferenceCell shape = domain.Shape;
    private readonly List<Clue> clues = [];
    private bool hasSeenValue;
    private double wholeMeasure;

    /// <summary>
    /// The integral of |f|, or of its distance from the mean if that is less, apart from what is smaller than a cell.
    /// </summary>
    public double Variation { get; private set; }

    private int UsualPoints => PointsIn(shape.Dimension);

    /// <summary>How many points the usual search has in a domain of some dimension.</summary>
    public static int PointsIn(int dimension) => 1 << (11 + 2 * dimension);

    /// <summary>Looks at the same points, in the coordinates of their shape, in each of some items.</summary>
    public void Among(IReadOnlyList<int> items, ReadOnlySpan<Point> points) => Visit(items, points.ToArray());

    /// <summary>Looks at evenly spread points. A fine mesh has more items than points, and some are left out.</summary>
    /// <param name="effort">How many points.</param>
    /// <param name="round">A number that picks other points.</param>
    public void Everywhere(SearchEffort effort, int round = 0)
    {
        if (effort != SearchEffort.None && domain.Count > 0)
        {
            Spread(UsualPoints, round);
            if (effort == SearchEffort.Insistent && (!hasSeenValue || Find(1).Spots.Exists(IsFoundByLuck)))
            {
                Spread(InsistentPoints, round);
            }
        }
    }

    /// <summary>Makes a clue of a point of an item at which the run samples the function.</summary>
    public void Suspect(int k, Point p)
    {
        var (item, values) = (domain[k], new List<double>());
        var (map, patch) = (domain.Space.Mesh.MapOf(item.Cell), domain.PatchOf(item));
        values.AddRange(Pattern(FewestInItem, 0).Select(r => At(domain.At(item, map, patch.At(r)))));
        var background = values.Order().ElementAt(values.Count / 2);
        if (Math.Abs(At(p) - background) is var height && height > Noise * Math.Abs(background))
        {
            clues.Add(new(k, p, background, height, 0));
        }
    }

    /// <summary>Follows the clues, the highest first.</summary>
    /// <param name="samplesAlongEdge">How finely the function will be sampled; a streak is thinner than that.</param>
    public Findings Find(int samplesAlongEdge)
    {
        var (spots, streaks, where, followed) = (new List<Spot>(), 0.0, default(Point), 0);
        foreach (var (k, p, background, height, measure) in clues.OrderByDescending(clue => clue.Height))
        {
            if (spots.Exists(spot => spot.IsWithin(0, p) || height < Tail * spot.Height))
            {
                continue;
            }

            // The clues that there is no time for are taken to be like those before them.
            if (followed++ == MostClues)
            {
                return new(spots, streaks * clues.Count / MostClues, where);
            }

            var gauge = new SpotGauge(domain.Space.Mesh, At, domain.AxesOf(k), background);
            var found = gauge.Measure(p, height, out var width);
            if (found is { Radius: > 0 } && spots.Count < MostSpots)
            {
                if (!spots.Exists(spot => spot.IsWithin(-spot.Radius, found.Centre)))
                {
                    spots.Add(found with { IsAtSample = measure == 0 });
                }
            }
            else if (found is not null || width * samplesAlongEdge < 0.5)
            {
                (streaks, where) = (streaks + height * measure, streaks == 0 ? p : where);
            }
        }

        return new(spots, streaks, where);
    }

    // There may be more like it.
    private bool IsFoundByLuck(Spot spot) => spot.Mass / spot.Height < 4 * wholeMeasure / UsualPoints;

    private void Spread(int count, int round)
    {
        var items = new int[Math.Min(domain.Count, count / FewestInItem)];
        for (var j = 0; j < items.Length; j++)
        {
            items[j] = (int)((j + Fraction((j + round) * 0.6180339887498949)) * domain.Count / items.Length);
        }

        var levels = Visit(items, Pattern(Math.Min(count / items.Length, MostInItem), round));
        var (share, measures) = ((double)domain.Count / items.Length, Array.ConvertAll(items, domain.MeasureOf));
        wholeMeasure = Integral(_ => 1);
        var mean = Integral(level => level) / wholeMeasure;
        Variation = Math.Min(Integral(Math.Abs), Integral(level => Math.Abs(level - mean)));

        double Integral(Func<double, double> g)
        {
            var sum = 0.0;
            for (var j = 0; j < levels.Length; j++)
            {
                sum += double.IsNaN(levels[j]) ? 0 : g(levels[j]) * measures[j];
            }

            return share * sum;
        }
    }

    // Kronecker's sequence, with the steps of Roberts. The gaps between sorted coordinates are uniform on a simplex.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Point[] Pattern(int count, int round)
    {
        var (dimension, points) = (shape.Dimension, new Point[count]);
        var step = 1 / (dimension == 1 ? 1.618033988749895 : dimension == 2 ? 1.324717957244746 : 1.2207440846057596);
        Span<double> x = [0, 0, 0];
        for (var j = 0; j < count; j++)
        {
            var stride = 1.0;
            for (var a = 0; a < dimension; a++)
            {
                x[a] = Fraction(0.5 + (j + 1 + (double)round * count) * (stride *= step));
                for (var b = a; b > 0 && shape.IsSimplex && x[b] < x[b - 1]; b--)
                {
                    (x[b], x[b - 1]) = (x[b - 1], x[b]);
                }
            }

            points[j] = shape.IsSimplex
                ? new(x[0], dimension > 1 ? x[1] - x[0] : 0, dimension > 2 ? x[2] - x[1] : 0)
                : new(x[0], x[1], x[2]);
        }

        return points;
    }

    private static double Fraction(double x) => x - Math.Floor(x);

    // Returns the background of each item.
    private double[] Visit(IReadOnlyList<int> items, Point[] points)
    {
        var (levels, found) = (new double[items.Count], new List<Clue>?[items.Count]);
        team.For(items.Count, Math.Max(1, 1024 / points.Length), (start, end, _) =>
        {
            for (var j = start; j < end; j++)
            {
                levels[j] = Visit(items[j], points, ref found[j]);
            }
        });
        Array.ForEach(found, some => clues.AddRange(some ?? []));
        hasSeenValue |= clues.Count > 0 || Array.Exists(levels, level => level != 0);
        return levels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Visit(int k, Point[] points, ref List<Clue>? found)
    {
        var item = domain[k];
        var (map, patch) = (domain.Space.Mesh.MapOf(item.Cell), domain.PatchOf(item));
        Span<double> values = stackalloc double[shape.Corners.Length + 1];
        var (low, high, middle) = (double.PositiveInfinity, double.NegativeInfinity, shape.Centre);
        for (var c = 0; c < shape.Corners.Length; c++)
        {
            values[c] = At(domain.At(item, map, patch.At((1 - Inset) * shape.Corners[c].ToPoint() + Inset * middle)));
            (low, high) = (Math.Min(low, values[c]), Math.Max(high, values[c]));
        }

        values[^1] = At(domain.At(item, map, patch.At(middle)));
        values.Sort();
        var (background, measure) = (values[values.Length / 2], 0.0);
        var usual = 2 * (high - low) + Noise * Math.Abs(background);
        foreach (var point in points)
        {
            var p = domain.At(item, map, patch.At(point));
            if (Math.Abs(At(p) - background) is var height && height > usual)
            {
                measure = measure > 0 ? measure : domain.MeasureOf(k) / points.Length;
                (found ??= []).Add(new(k, p, background, height, measure));
            }
        }

        return background;
    }

    private double At(Point p)
    {
        try
        {
            return f.Unchecked(p, t) is var value && double.IsFinite(value) ? value : double.NaN;
        }
        catch (Exception)
        {
            return double.NaN;
        }
    }

    // The measure is the part of the domain for which the point stands; 0 for a suspect.
    private readonly record struct Clue(int Item, Point Place, double Background, double Height, double Measure);
}
