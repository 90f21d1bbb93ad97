using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>
/// The load of a function that may jump or have a pole. One rule goes over all cells, or facets. Those where the
/// function looks rough, and those near a spot that a search finds, are then subdivided, the worst piece first, within
/// a budget that they share.
/// </summary>
internal sealed class AdaptiveLoad
{
    // The budget grows with the mesh, as the accuracy that is worth having does.
    private const int PiecesInAll = 1 << 16;
    private const int PiecesPerCell = 4;
    private const int FewestPiecesEach = 32;
    private const int MostPiecesEach = 1 << 15;

    private readonly LagrangeSpace space;
    private readonly IntegrationDomain domain;
    private readonly Team team;
    private readonly SmoothnessTest test;
    private readonly CellIntegrator? integrator;

    // By cell or facet.
    private readonly double[] roughness;
    private readonly double[] sizes;

    public AdaptiveLoad(LagrangeSpace space, Facet[]? facets, Team team)
    {
        (this.space, domain, this.team) = (space, new(space, facets), team);
        test = new(domain.Shape, space.Degree);
        integrator = facets is null ? new(space, test.Rule, team) : null;
        roughness = new double[domain.Count];
        sizes = new double[roughness.Length];
    }

    /// <summary>load[i] += scale (f(t), phi_i). Returns what is in doubt, for a scale of 1.</summary>
    public Doubt Add(UserFunction f, double t, double scale, double[] load, SearchEffort effort)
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
        var search = new SpotSearch(domain, f, t, team);
        search.Among(rough, test.Rule.Points.AsSpan(0, test.InnerCount));
        search.Everywhere(effort);
        var findings = search.Find(samplesAlongEdge: 2);
        if (rough.Count == 0 && findings.Spots.Count == 0)
        {
            return findings.Streaks == 0 ? default : Assess(rough, [], findings);
        }

        var subdivision = new Subdivision(domain, test, f, t);
        if (findings.Spots.Count > 0)
        {
            IncludeNear(findings.Spots, subdivision, rough);
        }

        var refinements = rough.Count == 0 ? [] : Refine(subdivision, rough, typical, findings.Spots);
        for (var k = 0; k < rough.Count; k++)
        {
            Scatter(rough[k], refinements[k].Correction, scale, load);
        }

        return Assess(rough, refinements, findings);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(CellBatch batch, UserFunction f, double t)
    {
        var points = batch.Locate();
        Span<double> values = batch.Values, rest = batch.Scratch;
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = test.Sample(f, i / Table.Lanes, points[i], t);
        }

        test.NullRules.Apply(values, rest);
        for (var lane = 0; lane < batch.Count; lane++)
        {
            var cell = batch.CellIn(lane);
            (roughness[cell], sizes[cell]) = test.Measure(rest, values, lane, Table.Lanes);
        }
    }

    private void AddFacets(UserFunction f, double t, double scale, double[] load)
    {
        var subdivision = new Subdivision(domain, test, f, t);
        for (var k = 0; k < roughness.Length; k++)
        {
            var whole = subdivision.Whole(domain[k]);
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

    private void IncludeNear(List<Spot> spots, Subdivision subdivision, List<int> rough)
    {
        var known = rough.ToHashSet();
        for (var k = 0; k < domain.Count; k++)
        {
            var item = domain[k];
            if (subdivision.TooCoarseFor(spots, space.Mesh.MapOf(item.Cell), domain.PatchOf(item)) is not null
                && !known.Contains(k))
            {
                rough.Add(k);
            }
        }
    }

    private Subdivision.Refinement[] Refine(Subdivision subdivision, List<int> rough, double typical, List<Spot> spots)
    {
        var budget = PiecesInAll + (long)PiecesPerCell * roughness.Length;
        var pieces = (int)Math.Clamp(budget / rough.Count, FewestPiecesEach, MostPiecesEach);
        var refinements = new Subdivision.Refinement[rough.Count];
        team.For(rough.Count, 1, (start, end, _) =>
        {
            for (var k = start; k < end; k++)
            {
                refinements[k] = subdivision.Refine(domain[rough[k]], typical, pieces, spots);
            }
        });
        return refinements;
    }

    private Doubt Assess(List<int> rough, Subdivision.Refinement[] refinements, Findings findings)
    {
        rough.ForEach(k => sizes[k] = 0);
        var (magnitude, drift, variance, worst) = (0.0, 0.0, 0.0, 0);
        for (var k = 0; k < sizes.Length; k++)
        {
            magnitude += sizes[k] == 0 ? 0 : sizes[k] * domain.MeasureOf(k);
        }

        for (var k = 0; k < refinements.Length; k++)
        {
            (magnitude, drift) = (magnitude + refinements[k].Magnitude, drift + refinements[k].Drift);
            variance += refinements[k].Variance;
            worst = refinements[k].Variance > refinements[worst].Variance ? k : worst;
        }

        var error = Math.Abs(drift) + Math.Sqrt(variance);
        var where = error > findings.Streaks ? domain.CentreOf(rough[worst]) : findings.Where;
        return new(error + findings.Streaks, magnitude, where);
    }

    private void Scatter(int k, double[] local, double scale, double[] load)
    {
        var nodes = space.Numbering[domain[k].Cell];
        for (var i = 0; i < nodes.Length; i++)
        {
            load[nodes[i]] += scale * local[i];
        }
    }
}
