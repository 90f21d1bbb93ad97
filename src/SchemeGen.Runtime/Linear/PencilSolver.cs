using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>
/// Products and solves with the matrices shift M + K - J of one <see cref="Pencil"/>, for one run. Only the
/// product with M includes the rows of fixed unknowns, so that the entries of a load add up to an integral.
/// </summary>
internal sealed class PencilSolver : IPencilSolver
{
    private const double ProjectionTolerance = 1e-14;
    private const int MostCycles = 2000, CyclesBeforeFactoring = 150;

    private const int IterationGuessDegree = 5;

    // An automatic choice gives up factoring if it has to factor for more than one solve in this many.
    private const int SolvesPerFactorisation = 10;

    private readonly PackedPencil pencil;
    private readonly LinearSolver choice;
    private readonly Team team;
    private readonly Jacobian jacobian;
    private DirectSolver? direct;
    private IterativeSolver? iterative;
    private bool factoring, iterationFailed, factorsAreTooLarge;
    private long solves;

    private PencilSolver(Pencil source, LinearSolver choice, Team team)
    {
        (pencil, this.choice, this.team) = (new(source), choice, team);
        jacobian = new(pencil, team);
        factoring = choice.Method == LinearMethod.Direct || (IsAutomatic && FactoringIsQuicker);
        GuessDegree =
            factoring || choice.Method == LinearMethod.IncompleteIteration ? 1 : IterationGuessDegree;
    }

    /// <inheritdoc/>
    public string Name => factoring ? direct?.Name ?? DirectSolver.Cholesky
        : iterative?.Name ?? IterativeSolver.NameOf(choice, pencil);

    /// <summary>The degree of the extrapolation in time that makes the best guess.</summary>
    public int GuessDegree { get; }

    /// <summary>The multigrid cycles taken so far, alone or inside a Krylov method.</summary>
    public long Iterations => iterative?.Cycles ?? 0;

    private bool IsAutomatic => choice.Method == LinearMethod.Automatic;

    private bool FactoringIsQuicker =>
        pencil.FreeCount <= pencil.Source.Dimension switch { 1 => int.MaxValue, 2 => 1000, _ => 500 };

    private bool FactoringIsFeasible =>
        pencil.FreeCount <= pencil.Source.Dimension switch { 1 => int.MaxValue, 2 => 1_200_000, _ => 30_000 };

    /// <summary>A solver for one run. It is not safe for use by several threads at once.</summary>
    public static PencilSolver Create(Pencil pencil, LinearSolver choice, Team team) => new(pencil, choice, team);

    /// <summary>
    /// Solves (shift M + K) u = load once, to rounding, at the free unknowns; u holds the fixed values and a guess.
    /// An L2 projection passes K = M and shift 0, a Ritz projection shift 0.
    /// </summary>
    public static void SolveOnce(Pencil pencil, double shift, double[] load, double[] u, Team team)
    {
        if (pencil.Stiffness.Values == pencil.Mass.Values)
        {
            // Told that the matrix is all mass, the solver sees that it needs no coarse levels.
            pencil = pencil with { Stiffness = pencil.Mass.WithValues(new double[pencil.Mass.Values.Length]) };
            shift++;
        }

        Create(pencil, LinearSolver.AutomaticTo(ProjectionTolerance), team)
            .Solve(shift, new(SolvePurpose.Accurate, WithJacobian: false, Step: 0, Elapsed: 0), null, load, u);
    }

    /// <summary>load += scale M u.</summary>
    public void AddMass(double scale, double[] u, double[] load)
    {
        pencil.AddProduct(pencil.Mass, scale, u, load, team);
        pencil.AddFixedMassRows(scale, u, load);
    }

    /// <summary>load += scale K u.</summary>
    public void AddStiffness(double scale, double[] u, double[] load) =>
        pencil.AddProduct(pencil.Stiffness, scale, u, load, team);

    /// <summary>load += scale J u.</summary>
    public void AddJacobian(double scale, double[] u, double[] load) => jacobian.AddProduct(scale, u, load);

    /// <inheritdoc/>
    public void SetJacobian(double[] values, bool isGeneral = false) => jacobian.SetValues(values, isGeneral);

    /// <inheritdoc/>
    public void SetNodalJacobian(double[] derivatives) => jacobian.SetDerivatives(derivatives);

    /// <inheritdoc/>
    public void Solve(double shift, in SolveRequest request, double[]? nodal, double[]? load, double[] u)
    {
        if (pencil.FreeCount == 0)
        {
            return;
        }

        var reaction = request.WithJacobian && jacobian.Version > 0 ? jacobian : null;
        var system = new LinearSystem(shift, reaction, nodal, load);
        if (reaction is { Range: var (least, greatest) } && !double.IsFinite(greatest - least))
        {
            throw LinearSystem.NotFinite();
        }

        if ((factoring || !TryIterate(system, request, u)) && !TryFactor(system, u))
        {
            TryIterate(system, request, u);
        }
    }

    // An automatic choice whose factors do not fit in memory iterates from then on, to the end or to an exception.
    private bool TryFactor(in LinearSystem system, double[] u)
    {
        try
        {
            (direct ??= new(pencil, team)).Solve(system, u);
        }
        catch (OutOfMemoryException) when (IsAutomatic)
        {
            (direct, factoring, factorsAreTooLarge) = (null, false, true);
            return false;
        }

        var affordable = direct.Factorisations <= SolvesPerFactorisation + ++solves / SolvesPerFactorisation;
        factoring = !IsAutomatic || iterationFailed || affordable;
        return true;
    }

    private bool TryIterate(in LinearSystem system, in SolveRequest request, double[] u)
    {
        var mayFactor = IsAutomatic && FactoringIsFeasible && !factorsAreTooLarge;
        var before = Iterations;
        iterative ??= new(pencil, choice, team);
        var error = iterative.Solve(system, request, u, mayFactor ? CyclesBeforeFactoring : MostCycles);
        if (error != 0 && !mayFactor)
        {
            throw Unconverged(error, Iterations - before);
        }

        // A hard Jacobian passes, but a pencil that defeats the iteration will do so again.
        iterationFailed = error != 0 && system.Jacobian is null;
        return error == 0;
    }

    private ConvergenceException Unconverged(double error, long cycles)
    {
        var outcome = double.IsFinite(error)
            ? Invariant($"missed its tolerance: the relative error is about {error:0e+0} after {cycles} cycles")
            : Invariant($"diverged after {cycles} cycles");
        return new($"The linear solver ({Name}) {outcome}. "
            + (choice.Method is LinearMethod.Multigrid or LinearMethod.IncompleteIteration
                ? "Try LinearSolver.Automatic or Direct, more steps, or a stronger or more damped smoother."
                : "Try more steps, a stronger or more damped smoother, or LinearSolver.Direct."));
    }
}
