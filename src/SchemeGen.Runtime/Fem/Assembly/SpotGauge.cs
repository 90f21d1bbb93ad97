namespace SchemeGen.Fem;

/// <summary>Measures how far a function stands out around a point, by following it along the axes of a cell.</summary>
/// <param name="mesh">The mesh, outside which the function is not called.</param>
/// <param name="function">The function, which is NaN where it is not defined.</param>
/// <param name="axes">Orthogonal vectors, as long as the cell is along each.</param>
/// <param name="background">The value of the function's surroundings.</param>
internal sealed class SpotGauge(Mesh mesh, Func<Point, double> function, Point[] axes, double background)
{
    // The function stands out where it is at least this share of its height from the background.
    private const double Rim = 1.0 / 8;
    private const int Distances = 64, Climbs = 8, Directions = 256;
    private static readonly double Ratio = Math.Sqrt(2);

    /// <summary>The spot that holds a point, or null if what stands out there reaches further.</summary>
    /// <param name="p">The point.</param>
    /// <param name="height">How far the function is from the background there.</param>
    /// <param name="width">The least width of what stands out, as a share of the cell; infinite if it has none.</param>
    public Spot? Measure(Point p, double height, out double width)
    {
        for (var climb = 0; ; climb++)
        {
            var (centre, radius, share) = (p, 0.0, 0.0);
            width = double.PositiveInfinity;
            foreach (var axis in axes)
            {
                var (ahead, behind) = (Extent(p, axis, height), Extent(p, -1 * axis, height));
                var half = ahead.Ends || behind.Ends ? (ahead.Share + behind.Share) / 2 : double.PositiveInfinity;
                width = ahead.Ends && behind.Ends ? Math.Min(width, 2 * half) : width;
                centre += (ahead.Share - behind.Share) / 2 * axis;
                (radius, share) = (Math.Max(radius, half * axis.Length), Math.Max(share, half));
            }

            if (share > 1)
            {
                return null;
            }

            // From the tail of a bell, the middle of the chords is much higher.
            if (HeightAt(centre) is var higher && higher > 2 * height && climb < Climbs)
            {
                (p, height) = (centre, higher);
                continue;
            }

            var mass = height * Math.Pow(1.5 * radius, axes.Length);
            return IsIsolated(centre, 3 * radius, height) ? new(centre, radius, share, height, mass) : null;
        }
    }

    private double HeightAt(Point p) =>
        mesh.Contains(p) && Math.Abs(function(p) - background) is var height && double.IsFinite(height)
            ? height
            : double.NaN;

    // Comes in from two cells away. What stands out "ends" if the background is met within the mesh before it.
    private (double Share, bool Ends) Extent(Point p, Point axis, double height)
    {
        var (share, ends) = (2.0, false);
        for (var k = 0; k < Distances; k++, share /= Ratio)
        {
            var there = HeightAt(p + share * axis);
            if (there > Rim * height)
            {
                return (k == 0 ? double.PositiveInfinity : Ratio * share, ends);
            }

            ends |= there >= 0;
        }

        return (0, ends);
    }

    // A streak that runs across the axes is short along each of them.
    private bool IsIsolated(Point centre, double distance, double height)
    {
        for (var k = 0; k < Directions && axes.Length > 1; k++)
        {
            // Fibonacci's points on a sphere, or their angles on a circle.
            var (sin, cos) = Math.SinCos(k * Math.PI * (3 - Math.Sqrt(5)));
            var z = axes.Length > 2 ? (2 * k + 1.0) / Directions - 1 : 0;
            var direction = Math.Sqrt(1 - z * z) * (cos * Unit(0) + sin * Unit(1)) + z * Unit(axes.Length - 1);
            if (HeightAt(centre + distance * direction) > Rim * height)
            {
                return false;
            }
        }

        return true;

        Point Unit(int a) => 1 / axes[a].Length * axes[a];
    }
}
