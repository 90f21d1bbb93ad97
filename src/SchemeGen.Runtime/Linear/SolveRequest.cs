namespace SchemeGen.Linear;

/// <summary>What a linear solve is for, which decides how hard an iterative solver works.</summary>
internal enum SolvePurpose
{
    /// <summary>
    /// The one solve of a time step, from an extrapolated guess. An incomplete iteration may stop early.
    /// </summary>
    Step,

    /// <summary>A solve to the solver's tolerance from the guess, even under an incomplete iteration.</summary>
    Accurate,

    /// <summary>
    /// A correction inside an outer iteration. One multigrid cycle from the guess, or a tenfold reduction of the
    /// residual, is enough. Falling short of that is no error.
    /// </summary>
    Precondition,
}

/// <summary>The circumstances of one solve with shift M + K, or with shift M + K - J.</summary>
/// <param name="Purpose">How accurate the answer must be.</param>
/// <param name="WithJacobian">Whether the matrix includes -J, the latest Jacobian of the reaction.</param>
/// <param name="Step">The number n of the time step, from 1.</param>
/// <param name="Elapsed">t_n less the start time.</param>
internal readonly record struct SolveRequest(SolvePurpose Purpose, bool WithJacobian, int Step, double Elapsed);
