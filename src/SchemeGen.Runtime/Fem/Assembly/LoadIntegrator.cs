using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>The integrals of a caller's function against the basis, over the domain or over some facets.</summary>
internal sealed class LoadIntegrator
{
    private readonly AdaptiveLoad? adaptive;
    private readonly CellIntegrator? overCells;
    private readonly FacetIntegrator? overFacets;
    private readonly Action<CellBatch> sample;

    // The call in progress.
    private UserFunction function = null!;
    private double time;

    /// <summary>Prepares the integration.</summary>
    /// <param name="space">The space.</param>
    /// <param name="facets">The facets, or null for the domain.</param>
    /// <param name="quadrature">
    /// Adaptive, or a degree. Anything else gives a rule that keeps the order of the space.
    /// </param>
    /// <param name="team">The threads.</param>
    public LoadIntegrator(LagrangeSpace space, Facet[]? facets, Quadrature? quadrature, Team team)
    {
        sample = batch => batch.Sample(function, time);
        var degree = quadrature?.Degree ?? DefaultDegree(space);

        // The facets of an interval are points, where there is nothing to subdivide.
        if (quadrature == Quadrature.Adaptive && (facets is null || space.Mesh.Dimension > 1))
        {
            adaptive = new(space, facets, team);
        }
        else if (facets is null)
        {
            overCells = new(space, QuadratureRule.On(space.Mesh.Reference, degree), team);
        }
        else
        {
            overFacets = new(space, facets, degree);
        }
    }

    /// <summary>The degree of a rule whose error is of a higher order than that of the space.</summary>
    public static int DefaultDegree(LagrangeSpace space) => MassMatrix.ExactDegree(space) + 1;

    /// <summary>load[i] += scale (f(t), phi_i). Only adaptive integration allocates.</summary>
    /// <returns>What adaptive integration, with its search for spots, leaves in doubt.</returns>
    public Doubt Add(UserFunction f, double t, double scale, double[] load, SearchEffort effort = SearchEffort.Usual)
    {
        (function, time) = (f, t);
        overCells?.AddLoad(sample, scale, load);
        overFacets?.AddLoad(f, t, scale, load);
        return adaptive?.Add(f, t, scale, load, effort) ?? default;
    }
}
