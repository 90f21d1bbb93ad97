using System.Numerics.Tensors;

namespace SchemeGen.Petsc;

/// <summary>
/// One of PETSc's linear solvers. The user's PETSc options replace what is chosen here, so its word that a solve has
/// converged is never enough: the true residual decides.
/// </summary>
internal sealed unsafe class Krylov
{
    private const int MostIterations = 2000;

    // Richardson's method may hand a whole solve to the preconditioner, which then reports success after any number
    // of cycles. It keeps nothing from one cycle to the next, so it loses nothing by running this many at a time.
    private const int CyclesAtATime = 4;

    // How often a Krylov method may start again from the true residual.
    private const int MostCorrections = 8;

    // Once PETSc's own test is met, the true residual need not be smaller than this: it overstates a rough error.
    private const double Confirmation = 1e-7;

    // Members of KSPConvergedReason.
    private const int MetTolerance = 2, NegativeCurvature = 5, OutOfIterations = -3;

    // A member of KSPNormType.
    private const int NoNorm = 0;

    private readonly Handle solver, preconditioner;
    private readonly Vector rightSide, solution;
    private readonly double relative, absolute, growth;
    private readonly int most;
    private readonly bool takesGuess, isStationary, isFactored, hasUsersTolerance;
    private readonly double[] defect;
    private double[]? correction;
    private Residual? last;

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
        takesGuess = solver.Type is not ("preonly" or "none");
        isStationary = solver.Type is "richardson" or "chebyshev";
        if (solver.Type == "chebyshev")
        {
            // If it runs out of iterations while it computes norms, PETSc 3.18 later frees one vector twice.
            Api.Check(Api.KSPSetNormType(solver, NoNorm));
        }

        (isFactored, hasUsersTolerance) = (preconditioner.Type is "lu" or "cholesky", Api.HasOption("-ksp_rtol"));
        defect = new double[size];
    }

    /// <summary>Writes b - A x to <paramref name="defect"/>, and measures it over all ranks.</summary>
    public delegate Residual Measure(double[] x, double[] defect);

    public string Name => $"PETSc {solver.Type} with {preconditioner.Type}";

    /// <summary>The iterations of the last solve.</summary>
    public int Iterations { get; private set; }

    private int Allowance => Math.Min(most - Iterations, isStationary ? CyclesAtATime : most);

    /// <summary>Solves, and returns whether that succeeded. All ranks get the same answer.</summary>
    /// <param name="b">The right side.</param>
    /// <param name="x">A guess, then the solution.</param>
    /// <param name="ceiling">A bound on the tolerance, unless the user's options set that.</param>
    /// <param name="measure">Finds the true residual.</param>
    public bool TrySolve(double[] b, double[] x, double ceiling, Measure measure)
    {
        var tolerance = hasUsersTolerance ? relative : Math.Min(relative, ceiling);
        b.CopyTo(defect, 0);
        (Iterations, last) = (0, null);
        var reason = Run(defect, x, hasGuess: true, tolerance, Allowance);
        var isConfirming = isFactored || (reason == MetTolerance && !isStationary);
        var goal = isConfirming ? Math.Max(tolerance, Confirmation) : tolerance;
        for (var pass = 0; ; pass++)
        {
            var (previous, residual) = (last?.Norm ?? double.PositiveInfinity, measure(x, defect));
            last = residual;
            if (residual.IsSmall(goal, previous, isFactored) || residual.Norm <= absolute)
            {
                return true;
            }

            if (HasBrokenDown(reason) || !double.IsFinite(residual.Norm) || Iterations >= most
                || pass >= (isStationary ? most : MostCorrections))
            {
                return false;
            }

            // PETSc's test has overstated the progress so far, so it is asked for more than is missing.
            var missing = Math.Max(goal * residual.Reference, residual.Rounding) / residual.Norm;
            var reduction = Math.Max(tolerance, Math.Min(missing, 1) * Math.Pow(0.1, isStationary ? 1 : pass + 1));
            reason = Run(defect, correction ??= new double[x.Length], hasGuess: false, reduction, Allowance);
            TensorPrimitives.Add<double>(x, correction, x);
        }
    }

    /// <summary>Improves x with no check of the result, and returns false only if the method broke down.</summary>
    /// <param name="b">The right side.</param>
    /// <param name="x">A guess, then the result.</param>
    /// <param name="hasGuess">False to start from zero.</param>
    /// <param name="effort">A tolerance and a number of iterations, either of which is enough.</param>
    public bool TryImprove(double[] b, double[] x, bool hasGuess, (double Tolerance, int Iterations) effort)
    {
        (Iterations, last) = (0, null);
        return !HasBrokenDown(Run(b, x, hasGuess, effort.Tolerance, effort.Iterations));
    }

    /// <summary>The exception for a solve that did not succeed.</summary>
    public ConvergenceException Failure()
    {
        Api.Check(Api.KSPGetConvergedReasonString(solver, out var reason));
        var residual = last is { Relative: var size } ? Invariant($", at a relative residual of {size:0e+0}") : "";
        return new(
            Invariant($"{Name} did not converge: it stopped after {Iterations} iterations with {Api.Text(reason)}")
            + $"{residual}. Try more steps, other PETSc options (-ksp_type, -pc_type, -ksp_max_it), "
            + (isStationary ? "LinearSolver.Automatic or Direct." : "or LinearSolver.Direct."));
    }

    private static bool HasBrokenDown(int reason) => reason is <= 0 and not OutOfIterations or NegativeCurvature;

    // One call of PETSc. Returns its reason for stopping.
    private int Run(double[] b, double[] x, bool hasGuess, double tolerance, int mostIterations)
    {
        Api.Check(Api.KSPSetInitialGuessNonzero(solver, hasGuess && takesGuess ? 1 : 0));
        Api.Check(Api.KSPSetTolerances(solver, tolerance, absolute, growth, mostIterations));
        fixed (double* given = b, wanted = x)
        {
            using var rightSideLoan = rightSide.Borrow(given, b.Length);
            using var solutionLoan = solution.Borrow(wanted, x.Length);
            Api.Check(Api.KSPSolve(solver, rightSide.Handle, solution.Handle));
        }

        Api.Check(Api.KSPGetIterationNumber(solver, out var iterations));
        Api.Check(Api.KSPGetConvergedReason(solver, out var reason));
        Iterations += iterations;
        return reason;
    }
}
