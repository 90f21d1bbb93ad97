using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen.Problems;

/// <summary>The load g(t) of a problem, on own vectors: its source and its boundary fluxes.</summary>
internal sealed class SourceTerms
{
    private readonly LagrangeSpace space;
    private readonly Quadrature? quadrature;
    private readonly SpatialOperator spatial;
    private readonly Domain domain;
    private readonly Team team;
    private readonly LostData lost;
    private readonly double[] room;
    private readonly List<Part> parts = [];
    private readonly List<GeneralLoad> general = [];
    private readonly double[] firstValues;

    public SourceTerms(
        Source? source, List<BoundaryPart> fluxes, Quadrature? quadrature, SpatialOperator spatial, Domain domain)
    {
        (space, this.quadrature, this.spatial, this.domain) = (domain.Space, quadrature, spatial, domain);
        (team, lost, room) = (domain.Team, spatial.Lost, domain.NewRoom());
        Include(nameof(Source), new("the source", source ?? Source.Zero, null));
        foreach (var (condition, facets) in fluxes)
        {
            Include($"The flux {condition.Where}", new($"the flux {condition.Where}", condition.Flux!, facets));
        }

        firstValues = new double[HasGeneral ? space.NodeCount : 0];
    }

    private delegate Doubt Integration(UserFunction function, double t, double scale, double[] load);

    public List<SeparableLoad> Separable { get; } = [];

    public bool HasGeneral => general.Count > 0;

    /// <summary>load += scale times the terms that are not separable.</summary>
    public void AddGeneral(double t, double scale, double[] load)
    {
        var basin = domain.Basin(load, room);
        foreach (var term in general)
        {
            if (term.HasHadValues)
            {
                term.Add(t, scale, basin);
                continue;
            }

            // A callback may switch the function off, so it cannot be asked afterwards whether it ever had a value.
            term.Add(t, scale, firstValues);
            term.HasHadValues = team.Largest(firstValues, 0, firstValues.Length) > 0;
            team.Add(1, firstValues, basin);
            team.Clear(firstValues);
        }

        domain.Drain(basin, load);
    }

    /// <summary>Adds each term apart.</summary>
    public void Describe(Description description)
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
                var load = Separable[next++].Load;
                description.Add(name, SamplePoints.Centres(space, facets).Fingerprint(profile));
                description.Add(name, Fingerprint.Of(load.Length, i => load[i], Description.Approximate));
                description.Add($"the forcing of {name}", forcing);
            }

            description.Add($"the number of points in {name}", source.PointTerms.Length);
            next += source.PointTerms.Length;
            foreach (var (forcing, (x, y, z)) in source.PointTerms)
            {
                description.Add($"a point of {name}", Fingerprint.OfEach([x, y, z]));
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

            Separable.Add(new(forcing, domain.Narrow(load)));
        }

        Separable.AddRange(source.PointTerms.Select(term => new SeparableLoad(term.Forcing, BasisAt(term.Place))));
        foreach (var (coefficient, function) in source.GeneralTerms)
        {
            onEachStep ??= Prepare(facets, quadrature, SearchEffort.None);
            var term = new GeneralLoad(coefficient, new(title, function), onEachStep);
            if (facets is null && quadrature != Quadrature.Adaptive)
            {
                Accelerate(term, title, function);
            }

            lost.Note(name, () => term.Doubt);
            lost.CheckMoving(name, term.Function, facets, quadrature, term.AddWhereDefined, () => term.HasHadValues);
            general.Add(term);
        }
    }

    private void Accelerate(GeneralLoad term, string title, Func<Point, double, double> function)
    {
        var points = (double)space.Mesh.CellCount * QuadratureRule.On(
            space.Mesh.Reference, quadrature?.Degree ?? LoadIntegrator.DefaultDegree(space)).Count;
        term.Separated = points >= FunctionLoop.LeastPoints ? SeparatedLoad.Of(function, LoadOf, team) : null;
        term.Function.Loop.Expect(points);

        double[] LoadOf(Func<Point, double> profile)
        {
            var load = new double[space.NodeCount];
            term.Integrate(new(title, profile), 0, 1, load);
            return load;
        }
    }

    // A point outside this process's cells is outside the supports of its basis functions.
    private double[] BasisAt(Point place)
    {
        var (load, basis) = (new double[space.NodeCount], new double[space.Element.Count]);
        if (space.Mesh.Locator.Find(place) is var (cell, reference))
        {
            space.Element.Evaluate(reference, basis);
            for (var i = 0; i < basis.Length; i++)
            {
                load[space.Numbering[cell][i]] += basis[i];
            }
        }

        return domain.Narrow(load);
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
            spatial.PlainMass.AddProduct(scale, values, load, team);
            return default;
        };
    }

    private sealed record Part(string Name, Source Source, Facet[]? Facets);

    private sealed record GeneralLoad(double Coefficient, UserFunction Function, Integration Integrate)
    {
        /// <summary>The sum of what adaptive integration has left in doubt on each step.</summary>
        public Doubt Doubt { get; private set; }

        /// <summary>Whether a step has had a load from it that is not 0.</summary>
        public bool HasHadValues { get; set; }

        /// <summary>A quicker way to its load, if there is one.</summary>
        public SeparatedLoad? Separated { get; set; }

        /// <summary>Adds a multiple of its load for a step.</summary>
        public void Add(double t, double scale, double[] load)
        {
            if (Separated?.TryAdd(t, scale * Coefficient, load) != true
                && Integrate(Function, t, scale * Coefficient, load) is { Error: not 0 } doubt)
            {
                Doubt = new(Doubt.Error + doubt.Error, Doubt.Magnitude + doubt.Magnitude, doubt.Where);
            }
        }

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
