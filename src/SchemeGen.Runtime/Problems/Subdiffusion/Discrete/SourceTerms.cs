using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen.Problems;

/// <summary>load += scale times a matrix times u.</summary>
internal delegate void AddProduct(double scale, double[] u, double[] load);

/// <summary>The load g(t) of a problem: its source and its boundary fluxes.</summary>
internal sealed class SourceTerms
{
    private readonly LagrangeSpace space;
    private readonly Quadrature? quadrature;
    private readonly AddProduct addMass;
    private readonly Team team;
    private readonly List<GeneralLoad> general = [];

    public SourceTerms(Subdiffusion problem, SpatialOperator spatial, AddProduct addMass, Team team)
    {
        (space, quadrature, this.addMass, this.team) = (spatial.Space, problem.SourceQuadrature, addMass, team);
        if (problem.Source is { } source)
        {
            Include(nameof(Source), source, null);
        }

        foreach (var (condition, facets) in spatial.Boundary.Natural)
        {
            Include($"The flux {condition.Where}", condition.Flux!, facets);
        }
    }

    private delegate void Integration(UserFunction function, double t, double scale, double[] load);

    public List<SeparableLoad> Separable { get; } = [];

    public bool HasGeneral => general.Count > 0;

    /// <summary>load += scale times the terms that are not separable.</summary>
    public void AddGeneral(double t, double scale, double[] load)
    {
        foreach (var term in general)
        {
            term.Integrate(term.Function, t, scale * term.Coefficient, load);
        }
    }

    private void Include(string name, Source source, Facet[]? facets)
    {
        Integration? once = null, onEachStep = null;
        foreach (var (forcing, profile) in source.SeparableTerms)
        {
            var load = new double[space.NodeCount];
            (once ??= Prepare(facets, quadrature ?? Quadrature.Adaptive))(new(name, profile), 0, 1, load);
            Separable.Add(new(forcing, load));
        }

        foreach (var (coefficient, function) in source.GeneralTerms)
        {
            general.Add(new(coefficient, new(name, function), onEachStep ??= Prepare(facets, quadrature)));
        }
    }

    private Integration Prepare(Facet[]? facets, Quadrature? choice)
    {
        if (choice != Quadrature.AtNodes || facets is not null)
        {
            return new LoadIntegrator(space, facets, choice, team).Add;
        }

        var values = new double[space.NodeCount];
        return (function, t, scale, load) =>
        {
            space.Sample(function, t, values, team);
            addMass(scale, values, load);
        };
    }

    private sealed record GeneralLoad(double Coefficient, UserFunction Function, Integration Integrate);
}
