using System.Runtime.CompilerServices;
using SchemeGen.Fem;
using SchemeGen.Numerics;

namespace SchemeGen.Problems;

/// <summary>
/// The slopes d = f' / storage at the own nodes. Where u is resolved, M diag(d) differs from the derivative of an
/// integrated reaction by O(h^2), which is near enough for Newton's method, and it takes no pass over the cells.
/// </summary>
internal sealed class LumpedSlopes
{
    // The share of the way to a cell's centre at which f is taken, since it may not be defined on the boundary.
    private const double Inset = 0.01;

    private readonly Reaction reaction;
    private readonly Domain domain;
    private readonly Point[] points = [];
    private readonly double[] factors;
    private readonly (double Least, double Greatest)[] ranges;

    public LumpedSlopes(Reaction reaction, SpatialOperator spatial, Domain domain)
    {
        (this.reaction, this.domain, factors) = (reaction, domain, new double[domain.Size]);
        ranges = new (double, double)[domain.Team.Threads];
        var (plain, mass) = (spatial.PlainMass, spatial.Pencil.Mass);
        for (var i = 0; i < factors.Length; i++)
        {
            var (node, k) = (domain.NodeOf(i), plain == mass ? -1 : mass.DiagonalEntry(domain.NodeOf(i)));
            factors[i] = spatial.Boundary.Fixed[node] ? 0 : k < 0 ? 1 : plain.Values[k] / mass.Values[k];
        }

        if (reaction.DependsOnPosition)
        {
            var (space, inner) = (spatial.Space, new Point[spatial.Space.NodeCount]);
            for (var cell = 0; cell < space.Mesh.CellCount; cell++)
            {
                var map = space.Mesh.MapOf(cell);
                for (var k = 0; k < space.Element.Count; k++)
                {
                    var place = (1 - Inset) * space.Element.Nodes[k] + Inset * space.Mesh.Reference.Centre;
                    inner[space.Numbering[cell][k]] = map.At(place);
                }
            }

            points = [.. factors.Select((_, i) => inner[domain.NodeOf(i)])];
        }
    }

    /// <summary>
    /// Writes them, with 0 at fixed nodes. Returns their range with 0, or null if that is not finite.
    /// </summary>
    public (double Least, double Greatest)? Write(double t, double[] u, double largest, double[] slopes)
    {
        Array.Clear(ranges);
        domain.Team.For(u.Length, Vectors.Grain, new Job(this, t, u, largest, slopes));
        var (least, greatest) = (0.0, 0.0);
        foreach (var range in ranges)
        {
            (least, greatest) = (Math.Min(least, range.Least), Math.Max(greatest, range.Greatest));
        }

        (least, greatest) = (-domain.Max(-least), domain.Max(greatest));
        return double.IsFinite(greatest - least) ? (least, greatest) : null;
    }

    private readonly struct Job(LumpedSlopes owner, double t, double[] u, double largest, double[] slopes) : IRangeJob
    {
        [MethodImpl(Compile.Kernel)]
        public void Run(int start, int end, int worker)
        {
            var points = owner.points.Length == 0 ? [] : owner.points.AsSpan(start..end);
            owner.reaction.Slopes(t, points, u.AsSpan(start..end), largest, slopes.AsSpan(start..end));
            var ((least, greatest), factors) = (owner.ranges[worker], owner.factors);
            for (var i = start; i < end; i++)
            {
                var slope = slopes[i] = factors[i] == 0 ? 0 : factors[i] * slopes[i];
                if (!(slope >= least && slope <= greatest))
                {
                    least = slope < least ? slope : least;
                    greatest = double.IsNaN(slope) ? double.PositiveInfinity : Math.Max(greatest, slope);
                }
            }

            owner.ranges[worker] = (least, greatest);
        }
    }
}
