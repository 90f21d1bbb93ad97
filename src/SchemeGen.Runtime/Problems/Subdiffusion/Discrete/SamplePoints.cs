using SchemeGen.Fem;
using SchemeGen.Stepping;

namespace SchemeGen.Problems;

/// <summary>Points of the domain, or of some facets, at which a checkpoint samples a caller's function.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="At">Each of them.</param>
internal sealed record SamplePoints(int Count, Func<int, Point> At)
{
    /// <summary>The points at which a quadrature evaluates; for an adaptive one, those of the default rule.</summary>
    public static SamplePoints Of(LagrangeSpace space, Facet[]? facets, Quadrature? quadrature)
    {
        var degree = quadrature?.Degree ?? LoadIntegrator.DefaultDegree(space);
        if (facets is not null)
        {
            var points = new FacetIntegrator(space, facets, degree).Points;
            return new(points.Length, k => points[k]);
        }

        if (quadrature == Quadrature.AtNodes)
        {
            return new(space.NodeCount, k => space.NodePoints[k]);
        }

        var (mesh, rule) = (space.Mesh, QuadratureRule.On(space.Mesh.Reference, degree));
        var each = Math.Min(rule.Count, int.MaxValue / mesh.CellCount);
        return new(mesh.CellCount * each, k => mesh.MapOf(k / each).At(rule.Points[k % each]));
    }

    /// <summary>One point in each cell or facet.</summary>
    public static SamplePoints Centres(LagrangeSpace space, Facet[]? facets) =>
        Of(space, facets, Quadrature.OfDegree(1));

    /// <summary>The values of a function, which need not be defined at these points.</summary>
    public Fingerprint Fingerprint(Func<Point, double> function) =>
        Stepping.Fingerprint.Of(Count, k => Description.OrNaN(function, At((int)k)));
}
