using SchemeGen.Fem;
using SchemeGen.Linear;
using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen.Problems;

/// <summary>
/// The matrices and the initial data of a <see cref="Subdiffusion"/> problem, on its own space or on the same elements
/// over a part of its mesh. It knows no solver.
/// </summary>
internal sealed class SpatialOperator
{
    private readonly Subdiffusion problem;
    private readonly Team team;
    private readonly Stiffness diffusion;

    public SpatialOperator(Subdiffusion problem, LagrangeSpace space, Team team)
    {
        (this.problem, Space, this.team) = (problem, space, team);
        var pattern = Sparsity.Of(space, team);
        (Boundary, diffusion) = (new(problem.Boundary, space), problem.Diffusivity.On(space));
        var (mass, stiffness) = (MassMatrix.Consistent(space, pattern, team), diffusion.Assemble(pattern, team));
        foreach (var (facets, coefficient) in RobinParts())
        {
            facets.AddMatrix(coefficient, stiffness);
        }

        Lost = new(space, team);
        mass = problem.LumpedMass ? MassMatrix.Lumped(space, mass) : mass;
        Pencil = new(mass, stiffness, Boundary.Fixed, space.Mesh.Dimension)
        {
            Coarsenings = Hierarchy.Below(space, Boundary.Fixed),
        };
    }

    /// <summary>
    /// Solves (shift M + K) u = load at the free nodes, as <see cref="PencilSolver.SolveOnce"/> does.
    /// </summary>
    public delegate void Solver(Pencil pencil, double shift, double[] load, double[] u, Team team);

    public LagrangeSpace Space { get; }

    public BoundaryParts Boundary { get; }

    public Pencil Pencil { get; }

    /// <summary>What the mesh may have missed of the data.</summary>
    public LostData Lost { get; }

    /// <summary>Turns a number that each part of a mesh estimates for itself into one that all parts use.</summary>
    public Func<double, double>? Agree { get; init; }

    private SparseMatrix ConsistentMass =>
        problem.LumpedMass ? MassMatrix.Consistent(Space, Pencil.Mass, team) : Pencil.Mass;

    /// <summary>u at the start, with the Dirichlet values of that time.</summary>
    public double[] Initial(double start, Solver solve)
    {
        var u = new double[Space.NodeCount];
        Boundary.Constrain(start, u);
        if (problem.Initial is not null)
        {
            Project("the initial value", new(nameof(problem.Initial), problem.Initial), u, solve);
        }

        if (problem.Initial is not null && problem.InitialRate is null && !IsDriven(start))
        {
            Lost.ExpectValues("the initial value", null, u);
        }

        return u;
    }

    /// <summary>u' at the start, if the problem gives it.</summary>
    public double[]? InitialRate(Solver solve)
    {
        if (problem.InitialRate is null)
        {
            return null;
        }

        var rate = new UserFunction(nameof(problem.InitialRate), problem.InitialRate);
        var u = new double[Space.NodeCount];
        Boundary.ConstrainRate(rate, u);
        Project("the initial rate", rate, u, solve);
        return u;
    }

    // An initial value of 0 is an ordinary one, unless nothing else would move u.
    private bool IsDriven(double start)
    {
        if (problem.Source is not null || Boundary.HasValues || problem.Reaction is { DependsOnPosition: true }
            || Boundary.Natural.Exists(part => part.Condition.Flux != Source.Zero))
        {
            return true;
        }

        return problem.Reaction is { } reaction && Description.OrNaN(AtRest, reaction) != 0;

        double AtRest(Reaction f)
        {
            Span<double> value = [0];
            f.Values(start, [], [0], value);
            return value[0];
        }
    }

    // Fills the free entries of u.
    private void Project(string name, UserFunction function, double[] u, Solver solve)
    {
        if (problem.InitialProjection != Projection.L2)
        {
            Space.Sample(function, 0, u, team, skipped: Boundary.Fixed);
            Lost.CheckInterpolated(name, function, u, Boundary.Fixed);
        }

        if (problem.InitialProjection == Projection.L2)
        {
            var (mass, load) = (ConsistentMass, new double[u.Length]);
            Lost.Note(name, new LoadIntegrator(Space, null, Quadrature.Adaptive, team).Add(function, 0, 1, load));
            solve(Pencil with { Mass = mass, Stiffness = mass, Coarsenings = [] }, 0, load, u, team);
        }
        else if (problem.InitialProjection == Projection.Ritz)
        {
            ProjectInEnergy(function, u, solve);
        }
    }

    // The form a(u, v) alone does not see constants where no Dirichlet value holds. A small multiple of (u, v) settles
    // them, by keeping the mean.
    private void ProjectInEnergy(UserFunction function, double[] u, Solver solve)
    {
        var (mass, load) = (ConsistentMass, new double[u.Length]);
        var shift = EnergyShift(mass);
        shift = Agree?.Invoke(shift) ?? shift;
        diffusion.AddLoad(function, load, team);
        var accurate = Quadrature.OfDegree(LoadIntegrator.DefaultDegree(Space) + 2);
        new LoadIntegrator(Space, null, accurate, team).Add(function, 0, shift, load);
        foreach (var (facets, coefficient) in RobinParts())
        {
            facets.AddLoad(new(nameof(problem.Initial), p => coefficient.At(p) * function.At(p)), 0, 1, load);
        }

        solve(Pencil with { Mass = mass }, shift, load, u, team);
    }

    // About 1e-4 of the first positive eigenvalue, which moves the projection by that share of its own error and keeps
    // the matrix far from singular. Without diffusion, any shift gives the L2 projection.
    private double EnergyShift(SparseMatrix mass)
    {
        var largest = MassMatrix.Trace(Pencil.Stiffness) / MassMatrix.Trace(mass);
        return largest > 0 ? 1e-4 * largest / Math.Pow(problem.Space.NodeCount, 2.0 / Space.Mesh.Dimension) : 1;
    }

    private IEnumerable<(FacetIntegrator Facets, UserFunction Coefficient)> RobinParts()
    {
        foreach (var (condition, facets) in Boundary.Natural)
        {
            if (condition.Coefficient is { } coefficient)
            {
                yield return (
                    new(Space, facets, LoadIntegrator.DefaultDegree(Space) + 1),
                    new($"The Robin coefficient {condition.Where}", coefficient));
            }
        }
    }
}
