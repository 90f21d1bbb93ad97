using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>
/// The load of a function that may jump or have a pole. One rule goes over all cells, or facets. Those where the
/// function looks rough are then subdivided, the worst piece first, within a budget that they share.
/// </summary>
internal sealed class AdaptiveLoad
{
    // The budget grows with the mesh, as the accuracy that is worth having does.
    private const int PiecesInAll = 1 << 16;
    private const int PiecesPerCell = 4;
    private const int FewestPiecesEach = 32;
    private const int MostPiecesEach = 1 << 15;

    private readonly LagrangeSpace space;
    private readonly Facet[]? facets;
    private readonly Team team;
    private readonly ReferenceCell shape;
    private readonly SmoothnessTest test;
    private readonly CellIntegrator? integrator;

    // By cell or facet.
    private readonly double[] roughness;
    private readonly double[] sizes;

    public AdaptiveLoad(LagrangeSpace space, Facet[]? facets, Team team)
    {
        (this.space, this.facets, this.team) = (space, facets, team);
        shape = facets is null ? space.Mesh.Reference : space.Mesh.Reference.FacetCell;
        test = new(shape, space.Degree);
        integrator = facets is null ? new(space, test.Rule, team) : null;
        roughness = new double[facets?.Length ?? space.Mesh.CellCount];
        sizes = new double[roughness.Length];
    }

    /// <summary>load[i] += scale (f(t), phi_i).</summary>
    public void Add(UserFunction f, double t, double scale, double[] load)
    {
        if (integrator is null)
        {
            AddFacets(f, t, scale, load);
        }
        else
        {
            integrator.AddLoad(batch => Sample(batch, f, t), scale, load);
        }

        var (rough, typical) = FindRough();
        if (rough.Count > 0)
        {
            AddCorrections(new(space, shape, test, f, t), rough, typical, scale, load);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(CellBatch batch, UserFunction f, double t)
    {
        var (points, values, rest) = (batch.Locate(), batch.Values, batch.Scratch);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = test.Sample(f, i / Table.Lanes, points[i], t);
        }

        test.NullRules.Apply(values, rest);
        for (var lane = 0; lane < batch.Count; lane++)
        {
            (roughness[batch.First + lane], sizes[batch.First + lane]) = test.Measure(rest, values, lane, Table.Lanes);
        }
    }

    private void AddFacets(UserFunction f, double t, double scale, double[] load)
    {
        var subdivision = new Subdivision(space, shape, test, f, t);
        for (var k = 0; k < roughness.Length; k++)
        {
            var whole = subdivision.Whole(Item(k));
            (roughness[k], sizes[k]) = (whole.Roughness, whole.Size);
            Scatter(k, whole.Load, scale, load);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (List<int> Rough, double Typical) FindRough()
    {
        var (rough, squares) = (new List<int>(), 0.0);
        foreach (var size in sizes)
        {
            squares += size * size;
        }

        var typical = Math.Sqrt(squares / sizes.Length);
        for (var k = 0; k < roughness.Length; k++)
        {
            if (roughness[k] > test.Threshold * Math.Max(typical, sizes[k]))
            {
                rough.Add(k);
            }
        }

        return (rough, typical);
    }

    private void AddCorrections(Subdivision subdivision, List<int> rough, double typical, double scale, double[] load)
    {
        var budget = PiecesInAll + (long)PiecesPerCell * roughness.Length;
        var pieces = (int)Math.Clamp(budget / rough.Count, FewestPiecesEach, MostPiecesEach);
        var corrections = new double[rough.Count][];
        team.For(rough.Count, 1, (start, end, _) =>
        {
            for (var k = start; k < end; k++)
            {
                corrections[k] = subdivision.Correction(Item(rough[k]), typical, pieces);
            }
        });
        for (var k = 0; k < rough.Count; k++)
        {
            Scatter(rough[k], corrections[k], scale, load);
        }
    }

    private Facet Item(int k) => facets?[k] ?? new(k, Subdivision.WholeCell);

    private void Scatter(int k, double[] local, double scale, double[] load)
    {
        var nodes = space.Numbering[Item(k).Cell];
        for (var i = 0; i < nodes.Length; i++)
        {
            load[nodes[i]] += scale * local[i];
        }
    }
}
