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
    private readonly LostData lost;
    private readonly List<Part> parts = [];
    private readonly List<GeneralLoad> general = [];

    public SourceTerms(Subdiffusion problem, SpatialOperator spatial, AddProduct addMass, Team team)
    {
        (space, quadrature, this.addMass, this.team) = (spatial.Space, problem.SourceQuadrature, addMass, team);
        lost = spatial.Lost;
        Include(nameof(Source), new("the source", problem.Source ?? Source.Zero, null));
        foreach (var (condition, facets) in spatial.Boundary.Natural)
        {
            Include($"The flux {condition.Where}", new($"the flux {condition.Where}", condition.Flux!, facets));
        }
    }

    private delegate Doubt Integration(UserFunction function, double t, double scale, double[] load);

    public List<SeparableLoad> Separable { get; } = [];

    public bool HasGeneral => general.Count > 0;

    /// <summary>load += scale times the terms that are not separable.</summary>
    public void AddGeneral(double t, double scale, double[] load)
    {
        foreach (var term in general)
        {
            var doubt = term.Integrate(term.Function, t, scale * term.Coefficient, load);
            term.Doubt = doubt.Error == 0 ? term.Doubt
                : new(term.Doubt.Error + doubt.Error, term.Doubt.Magnitude + doubt.Magnitude, doubt.Where);
        }
    }

    /// <summary>Adds each term apart, given the loads of the separable ones as the system has them.</summary>
    public void Describe(Description description, IReadOnlyList<SeparableLoad> loads)
    {
        var next = 0;
        description.Add(nameof(Subdiffusion.SourceQuadrature), (object?)quadrature ?? "unset");
        foreach (var (name, source, facets) in parts)
        {
            description.Add($"the number of separable terms in {name}", source.SeparableTerms.Length);
            description.Add($"the number of other terms in {name}", source.GeneralTerms.Length);
            foreach (var (forcing, profile) in source.SeparableTerms)
            {
                // The load also holds what lies between the centres, but rounding may change how it is subdivided.
                var load = loads[next++].Load;
                description.Add(name, SamplePoints.Centres(space, facets).Fingerprint(profile));
                description.Add(name, Fingerprint.Of(load.Length, i => load[i], Description.Approximate));
                description.Add($"the forcing of {name}", forcing);
            }

            foreach (var (coefficient, function) in source.GeneralTerms)
            {
                var points = SamplePoints.Of(space, facets, quadrature);
                description.Signals.Add(
                    Signal.Of(name, points.Count, (k, t) => coefficient * function(points.At(k), t)));
            }
        }
    }

    private void Include(string title, Part part)
    {
        parts.Add(part);
        var (name, source, facets) = part;
        Integration? once = null, onEachStep = null;
        foreach (var (forcing, profile) in source.SeparableTerms)
        {
            var (function, load) = (new UserFunction(title, profile), new double[space.NodeCount]);
            once ??= Prepare(facets, quadrature ?? Quadrature.Adaptive, SearchEffort.Insistent);
            lost.Note(name, once(function, 0, 1, load));
            lost.ExpectValues(name, facets, load);
            if (quadrature is not null && quadrature != Quadrature.Adaptive)
            {
                lost.CheckSampled(name, function, facets, quadrature);
            }

            Separable.Add(new(forcing, load));
        }

        foreach (var (coefficient, function) in source.GeneralTerms)
        {
            onEachStep ??= Prepare(facets, quadrature, SearchEffort.None);
            var term = new GeneralLoad(coefficient, new(title, function), onEachStep);
            lost.Note(name, () => term.Doubt);
            lost.CheckMoving(name, term.Function, facets, quadrature, term.AddWhereDefined);
            general.Add(term);
        }
    }

    private Integration Prepare(Facet[]? facets, Quadrature? choice, SearchEffort effort)
    {
        if (choice != Quadrature.AtNodes || facets is not null)
        {
            var integrator = new LoadIntegrator(space, facets, choice, team);
            return (function, t, scale, load) => integrator.Add(function, t, scale, load, effort);
        }

        var values = new double[space.NodeCount];
        return (function, t, scale, load) =>
        {
            space.Sample(function, t, values, team);
            addMass(scale, values, load);
            return default;
        };
    }

    private sealed record Part(string Name, Source Source, Facet[]? Facets);

    private sealed record GeneralLoad(double Coefficient, UserFunction Function, Integration Integrate)
    {
        /// <summary>The sum of what adaptive integration has left in doubt on each step.</summary>
        public Doubt Doubt { get; set; }

        /// <summary>Adds the load at a time. Not all schemes use the times of the grid, so it may fail.</summary>
        public void AddWhereDefined(double t, double[] load)
        {
            try
            {
                Integrate(Function, t, 1, load);
            }
            catch (Exception)
            {
                Array.Fill(load, double.NaN);
            }
        }
    }
}
