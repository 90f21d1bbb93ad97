namespace SchemeGen.Petsc;

/// <summary>One of PETSc's linear solvers. The user's PETSc options replace what is chosen here.</summary>
internal sealed unsafe class Krylov
{
    private const int MostIterations = 2000;

    // Members of KSPConvergedReason.
    private const int NegativeCurvature = 5, OutOfIterations = -3;

    private readonly Handle solver, preconditioner;
    private readonly Vector rightSide, solution;
    private readonly double relative, absolute, growth;
    private readonly int most;
    private readonly bool takesGuess;

    /// <summary>A solver for a matrix, of which this rank has <paramref name="size"/> rows.</summary>
    public Krylov(
        Communicator ranks,
        int size,
        Handle matrix,
        Handle preconditioner,
        string type,
        double tolerance,
        HandleScope scope)
    {
        Api.Check(Api.KSPCreate(ranks.World, out var address));
        (solver, this.preconditioner) = (scope.Own(address), preconditioner);
        (rightSide, solution) = (Vector.Shared(ranks, size, scope), Vector.Shared(ranks, size, scope));
        Api.Check(Api.KSPSetPC(solver, preconditioner));
        Api.Check(Api.KSPSetOperators(solver, matrix, matrix));
        Api.Check(Api.KSPSetType(solver, type));

        // The default test compares |B r| with |B b|, for the preconditioner B: the error with the solution, nearly.
        // No absolute size counts as small, and a guess may be far larger than the solution.
        Api.Check(Api.KSPSetTolerances(solver, tolerance, 0, 1e100, MostIterations));
        Api.Check(Api.KSPSetSkipPCSetFromOptions(solver, 1));
        Api.Check(Api.KSPSetFromOptions(solver));
        Api.Check(Api.KSPGetTolerances(solver, out relative, out absolute, out growth, out most));
        takesGuess = solver.Type != "preonly";
    }

    public string Name => $"PETSc {solver.Type} with {preconditioner.Type}";

    /// <summary>The iterations of the last solve.</summary>
    public int Iterations { get; private set; }

    /// <summary>Solves, and returns whether that succeeded. All ranks get the same answer.</summary>
    /// <param name="b">The right side.</param>
    /// <param name="x">A guess, then the solution.</param>
    /// <param name="hasGuess">False to start from zero.</param>
    /// <param name="effort">A tolerance and a number of iterations, either of which is enough, or null.</param>
    public bool TrySolve(double[] b, double[] x, bool hasGuess, (double Tolerance, int Iterations)? effort)
    {
        Api.Check(Api.KSPSetInitialGuessNonzero(solver, hasGuess && takesGuess ? 1 : 0));
        Api.Check(Api.KSPSetTolerances(
            solver, effort?.Tolerance ?? relative, absolute, growth, effort?.Iterations ?? most));
        fixed (double* given = b, wanted = x)
        {
            using var rightSideLoan = rightSide.Borrow(given, b.Length);
            using var solutionLoan = solution.Borrow(wanted, x.Length);
            Api.Check(Api.KSPSolve(solver, rightSide.Handle, solution.Handle));
        }

        Api.Check(Api.KSPGetIterationNumber(solver, out var iterations));
        Api.Check(Api.KSPGetConvergedReason(solver, out var reason));
        Iterations = iterations;
        return reason is > 0 and not NegativeCurvature || (reason == OutOfIterations && effort is not null);
    }

    /// <summary>The exception for a solve that did not succeed.</summary>
    public ConvergenceException Failure()
    {
        Api.Check(Api.KSPGetConvergedReasonString(solver, out var reason));
        return new(
            Invariant($"{Name} stopped after {Iterations} iterations with {Api.Text(reason)}. ")
            + "Try more steps, other PETSc options (-ksp_type, -pc_type, -ksp_max_it), or LinearSolver.Direct.");
    }
}
