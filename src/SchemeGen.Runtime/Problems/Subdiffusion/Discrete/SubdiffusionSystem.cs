using SchemeGen.Fem;
using SchemeGen.Linear;
using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen.Problems;

/// <summary>One process's rows of a <see cref="Subdiffusion"/> problem, as M D u + K u = R(t, u) + g(t).</summary>
internal sealed class SubdiffusionSystem<TField> : Semidiscrete<TField>
{
    private readonly Subdiffusion problem;
    private readonly Domain<TField> domain;
    private readonly double start;
    private readonly IPencilSolver solver;
    private readonly SourceTerms sources;
    private readonly Rehearsal? rehearsal;
    private readonly int[] fixedEntries;
    private readonly double[] wideState, wideLoad;

    // A reaction at the nodes that is all of R, and that M multiplies. It needs no matrix of its own.
    private readonly NodalReaction? nodal;

    // The last wide state at which a diffusivity that changes was taken, if advection must be compared with that.
    private readonly double[]? latest;
    private GrowthTest? growth;
    private LumpedSlopes? lumped;
    private double steepest;

    /// <summary>Sets the system up. It disposes of the domain when it is disposed of itself.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="domain">This process's part of it.</param>
    /// <param name="start">The time at which the run begins.</param>
    /// <param name="choice">The linear solver.</param>
    /// <param name="isCoupled">Whether other species drive this one.</param>
    public SubdiffusionSystem(
        Subdiffusion problem, Domain<TField> domain, double start, LinearSolver choice, bool isCoupled = false)
    {
        (this.problem, this.domain, this.start, Size) = (problem, domain, start, domain.Size);
        (Team, Spatial, rehearsal) = (domain.Team, new(problem, domain, start), Rehearsal.Of(domain.Team));
        (wideState, wideLoad) = (domain.NewRoom(), domain.NewRoom());
        fixedEntries = [.. Enumerable.Range(0, Size).Where(i => Spatial.Boundary.Fixed[domain.NodeOf(i)])];
        Groups = [new(0, Size, problem.Derivative)];
        Initial = domain.Narrow(Spatial.Initial(isCoupled));
        InitialRate = Spatial.InitialRate() is { } rate ? domain.Narrow(rate) : null;
        solver = domain.NewSolver(Spatial.Pencil, choice);
        sources = new(problem.Source, Spatial.Boundary.Natural, problem.SourceQuadrature, Spatial, domain);
        Loads = new(problem, Spatial, domain.Team);
        if (Loads.Count == 1 && problem is { Reaction: { } reaction, Storage.Constant: 1 }
            && problem.ReactionQuadrature == Quadrature.AtNodes)
        {
            nodal = new(reaction, OwnPoints, domain.Team);
        }

        Reaction = nodal is not null ? ReactionForm.Nodal : Loads.Count > 0 ? ReactionForm.Load : ReactionForm.None;
        latest = problem.Advection is not null && problem.Diffusivity.Changes
            ? new double[domain.Space.NodeCount]
            : null;
    }

    /// <summary>The matrices, on the wide space.</summary>
    public SpatialOperator Spatial { get; }

    /// <summary>R, on the wide space.</summary>
    public StateLoads Loads { get; }

    /// <summary>The entries of an own vector that have a Dirichlet value.</summary>
    public ReadOnlySpan<int> FixedEntries => fixedEntries;

    public override int Size { get; }

    public override IReadOnlyList<OrderGroup> Groups { get; }

    public override double[] Initial { get; }

    public override double[]? InitialRate { get; }

    public override IReadOnlyList<SeparableLoad> SeparableSources => sources.Separable;

    public override bool HasGeneralSource => sources.HasGeneral;

    public override bool HasMovingConstraints => Spatial.Boundary.Moves;

    public override ReactionForm Reaction { get; }

    public override bool ReactionDependsOnTime => Loads.Changing is not null || problem.Reaction?.DependsOnTime == true;

    public override int GuessDegree => solver.GuessDegree;

    public override string SolverName => solver.Name;

    public override long LinearIterations => solver.Iterations;

    public override Description Describe() => new SubdiffusionDescription(problem, Spatial).Of(this, sources);

    public override void WarnOfLostData(TimeGrid grid, int steps, Action<string> warn)
    {
        // Every run that completes comes here.
        rehearsal?.Finish();
        Spatial.Lost.Warn(grid, steps, domain.Sum, warn);
        problem.Space.Mesh.Notes.Warnings.ForEach(warn);
        if (problem.Diffusivity.Changes)
        {
            Spatial.Diffusion.Negative.Warn(domain, warn);
        }

        if (problem.Advection is { } advection)
        {
            new PecletCheck(advection, Spatial.Diffusion, domain)
                .Warn(grid, steps, latest ?? new double[domain.Space.NodeCount], warn);
        }
    }

    public override void Constrain(double t, double[] u)
    {
        var wide = wideState.Length == 0 ? u : wideState;
        Spatial.Boundary.Constrain(t, wide);
        foreach (var i in wide == u ? [] : fixedEntries)
        {
            u[i] = wide[domain.NodeOf(i)];
        }
    }

    public override void ClearFixed(double[] vector)
    {
        foreach (var i in fixedEntries)
        {
            vector[i] = 0;
        }
    }

    public override void AddMass(double scale, double[] u, double[] load) => solver.AddMass(scale, u, load);

    public override void AddStiffness(double scale, double[] u, double[] load) => solver.AddStiffness(scale, u, load);

    public override void AddSource(double t, double scale, double[] load) => sources.AddGeneral(t, scale, load);

    public override void AddReaction(double t, double scale, double[] u, double[] load)
    {
        if (nodal is not null)
        {
            solver.AddMass(scale, nodal.Values(t, u), load);
        }
        else if (Loads.Count > 0)
        {
            var (wide, basin) = (domain.Widen(u, wideState), domain.Basin(load, wideLoad));
            Loads.Add(t, scale, wide, basin);
            domain.Drain(basin, load);
            if (latest is not null)
            {
                wide.CopyTo(latest, 0);
            }
        }
    }

    public override (double Least, double Greatest)? WriteSlopes(double t, double[] u, double[] slopes) =>
        problem.Reaction is { } reaction && Loads.Changing is null
            ? (lumped ??= new(reaction, Spatial, domain)).Write(t, u, Largest(u), slopes)
            : null;

    public override void StayNear(int stage, double t, double[] u) =>
        Loads.Changing?.StayNear(stage, t, domain.Widen(u, wideState), Largest(u));

    public override void Roam() => Loads.Changing?.Roam();

    public override void EvaluateNodalReaction(double t, int first, ReadOnlySpan<double> u, Span<double> f) =>
        nodal!.Evaluate(t, first, u, f);

    public override bool Linearise(double t, double[] u)
    {
        var largest = Largest(u);
        if (nodal is not null)
        {
            // Values that never change need no slope, and theirs may be infinite, as that of the root is at 0.
            var slopes = nodal.Slopes(t, u, largest);
            if (!HasMovingConstraints)
            {
                ClearFixed(slopes);
            }

            solver.SetNodalJacobian(slopes);
            steepest = domain.Max(GrowthTest.Steepest(slopes));
        }
        else if (Loads.Count > 0)
        {
            steepest = domain.Max(Loads.Linearise(t, domain.Widen(u, wideState), largest));
            solver.SetJacobian(Loads.Jacobian!.Values, isGeneral: !Loads.IsSymmetric);
        }

        return double.IsFinite(steepest);
    }

    public override bool Outgrows(ReadOnlySpan<double> shifts) => (growth ??= new(this)).Outgrows(shifts[0], steepest);

    public override void AddJacobian(double scale, double[] u, double[] load) => solver.AddJacobian(scale, u, load);

    public override void Solve(
        ReadOnlySpan<double> shifts, in SolveRequest request, double[]? nodal, double[]? load, double[] u)
    {
        rehearsal?.ThrowIfFailed();
        solver.Solve(shifts[0], request, nodal, load, u);
    }

    public override OutflowAt OutflowThrough(string boundary, int group)
    {
        var (gauge, loads) = (Gauge(boundary, problem.Tempering), new double[Size]);
        return (t, elapsed, u, isStart) =>
        {
            Array.Clear(loads);
            AddLoads(t, elapsed, u, loads);
            return gauge.At(t, elapsed, u, loads, isStart);
        };
    }

    /// <summary>The gauge of a boundary, for a derivative with some tempering.</summary>
    public OutflowGauge Gauge(string boundary, double tempering) =>
        new(problem, Spatial, domain, boundary, new(problem.Derivative, start, tempering));

    public override double SumOverProcesses(double share) => domain.Sum(share);

    public override double MaxOverProcesses(double own) => domain.Max(own);

    public override string OwnFile(string path) => domain.OwnFile(path);

    public override TField ToState(double[] u) => domain.ToField(u);

    public override void FromState(TField state, double[] u) => domain.FromField(state, u);

    public override void Dispose()
    {
        domain.Dispose();
        base.Dispose();
    }

    private double Largest(double[] u) => domain.Max(Team.Largest(u, 0, u.Length));

    private Point[] OwnPoints() => wideState.Length == 0
        ? domain.Space.NodePoints
        : [.. Enumerable.Range(0, Size).Select(i => domain.Space.NodePoints[domain.NodeOf(i)])];
}
