using System.Numerics.Tensors;
using SchemeGen.Fem;
using SchemeGen.Linear;
using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen.Problems;

/// <summary>A <see cref="Subdiffusion"/> problem as the system M D u + K u = R(t, u) + g(t), in one process.</summary>
internal sealed class SubdiffusionSystem : Semidiscrete<Field>
{
    private readonly Subdiffusion problem;
    private readonly LagrangeSpace space;
    private readonly BoundaryParts boundary;
    private readonly PencilSolver solver;
    private readonly SourceTerms sources;
    private readonly LostData lost;
    private readonly NodalReaction? nodal;
    private readonly IntegratedReaction? integrated;
    private readonly Rehearsal? rehearsal;
    private GrowthTest? growth;
    private double steepest;

    public SubdiffusionSystem(Subdiffusion problem, double start, LinearSolver choice, Team team)
    {
        var spatial = new SpatialOperator(problem, problem.Space, team);
        (space, boundary, Size) = (problem.Space, spatial.Boundary, problem.Space.NodeCount);
        (this.problem, lost, rehearsal) = (problem, spatial.Lost, Rehearsal.Of(team));
        Groups = [new(0, Size, problem.Derivative)];
        Initial = spatial.Initial(start, PencilSolver.SolveOnce);
        InitialRate = spatial.InitialRate(PencilSolver.SolveOnce);
        solver = PencilSolver.Create(spatial.Pencil, choice, team);
        sources = new(problem, spatial, solver.AddMass, team);
        if (problem.Reaction is not null && problem.ReactionQuadrature == Quadrature.AtNodes)
        {
            (Reaction, nodal) = (ReactionForm.Nodal, new(problem.Reaction, () => space.NodePoints, team));
        }
        else if (problem.Reaction is not null)
        {
            (Reaction, integrated) =
                (ReactionForm.Load, new(problem.Reaction, problem.ReactionQuadrature, spatial, team));
        }
    }

    public override int Size { get; }

    public override IReadOnlyList<OrderGroup> Groups { get; }

    public override double[] Initial { get; }

    public override double[]? InitialRate { get; }

    public override IReadOnlyList<SeparableLoad> SeparableSources => sources.Separable;

    public override bool HasGeneralSource => sources.HasGeneral;

    public override bool HasMovingConstraints => boundary.Moves;

    public override ReactionForm Reaction { get; }

    public override int GuessDegree => solver.GuessDegree;

    public override string SolverName => solver.Name;

    public override long LinearIterations => solver.Iterations;

    public override Description Describe() => new SubdiffusionDescription(problem, space, boundary).Of(this, sources);

    public override void WarnOfLostData(TimeGrid grid, int steps, Action<string> warn)
    {
        // Every run that completes comes here.
        rehearsal?.Finish();
        lost.Warn(grid, steps, SumOverProcesses, warn);
    }

    public override void Constrain(double t, double[] u) => boundary.Constrain(t, u);

    public override void ClearFixed(double[] vector) => boundary.ClearFixed(vector);

    public override void AddMass(double scale, double[] u, double[] load) => solver.AddMass(scale, u, load);

    public override void AddStiffness(double scale, double[] u, double[] load) => solver.AddStiffness(scale, u, load);

    public override void AddSource(double t, double scale, double[] load) => sources.AddGeneral(t, scale, load);

    public override void AddReaction(double t, double scale, double[] u, double[] load)
    {
        integrated?.Add(t, scale, u, load);
        if (nodal is not null)
        {
            solver.AddMass(scale, nodal.Values(t, u), load);
        }
    }

    public override void EvaluateNodalReaction(double t, int first, ReadOnlySpan<double> u, Span<double> f) =>
        nodal!.Evaluate(t, first, u, f);

    public override bool Linearise(double t, double[] u)
    {
        var largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(u));
        if (integrated is not null)
        {
            solver.SetJacobian(integrated.Jacobian(t, u, largest).Values);
            steepest = integrated.Steepest;
        }
        else if (nodal is not null)
        {
            // Values that never change need no slope, and theirs may be infinite, as that of the root is at 0.
            var slopes = nodal.Slopes(t, u, largest);
            if (!boundary.Moves)
            {
                boundary.ClearFixed(slopes);
            }

            solver.SetNodalJacobian(slopes);
            steepest = GrowthTest.Steepest(slopes);
        }

        return double.IsFinite(steepest);
    }

    public override bool Outgrows(ReadOnlySpan<double> shifts) => (growth ??= new(this)).Outgrows(shifts[0], steepest);

    public override void AddJacobian(double scale, double[] u, double[] load)
    {
        if (Reaction != ReactionForm.None)
        {
            solver.AddJacobian(scale, u, load);
        }
    }

    public override void Solve(
        ReadOnlySpan<double> shifts, in SolveRequest request, double[]? nodal, double[]? load, double[] u)
    {
        rehearsal?.ThrowIfFailed();
        var withJacobian = request.WithJacobian && Reaction != ReactionForm.None;
        solver.Solve(shifts[0], request with { WithJacobian = withJacobian }, nodal, load, u);
    }

    public override Field ToState(double[] u) => Field.Owning(space, [.. u]);

    public override void FromState(Field state, double[] u)
    {
        space.RequireHolds(state);
        state.Values.CopyTo(u);
    }
}
