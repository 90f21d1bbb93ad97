using SchemeGen.History;
using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen;

/// <summary>How a run is computed and what it keeps. The defaults suit most problems.</summary>
public sealed record SolveOptions
{
    /// <summary>How the sum over earlier steps is taken.</summary>
    public HistoryMethod History
    {
        get;
        init => field = value is >= HistoryMethod.Compressed and <= HistoryMethod.Fft
            ? value
            : throw Require.Refusal(nameof(History), "a member of HistoryMethod", (int)value);
    }

    /// <summary>
    /// The relative error allowed in each compressed weight, from 1e-14 to 1e-3. The default is 1e-10.
    /// </summary>
    public double HistoryTolerance
    {
        get;
        init => field = Require.Within(value, 1e-14, 1e-3, nameof(HistoryTolerance));
    } = 1e-10;

    /// <summary>Where a step evaluates the nonlinear term.</summary>
    public Linearisation Linearisation
    {
        get;
        init => field = value is >= Linearisation.Implicit and <= Linearisation.ExtrapolatedReaction
            ? value
            : throw Require.Refusal(nameof(Linearisation), "a member of Linearisation", (int)value);
    }

    /// <summary>
    /// How the extrapolating linearisations take step 1, which has one value behind it. By default
    /// <see cref="Linearisation.ExtrapolatedState"/> evaluates f at a Newton-linearised predictor and
    /// <see cref="Linearisation.ExtrapolatedReaction"/> is implicit; if this is set, both use f(u^0).
    /// </summary>
    public bool LagFirstStep { get; init; }

    /// <summary>
    /// The error, relative to the solution, at which Newton's method stops. Unset, it is 1e-14 for ODEs and 1e-11
    /// for PDEs.
    /// </summary>
    public double? NewtonTolerance
    {
        get;
        init => field = value is { } tolerance ? Require.Within(tolerance, 1e-15, 1e-2, nameof(NewtonTolerance)) : null;
    }

    /// <summary>How a PDE's sparse systems are solved.</summary>
    public LinearSolver LinearSolver
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(LinearSolver));
    } = LinearSolver.Automatic;

    /// <summary>
    /// The most threads to use; by default, one for each core. Results do not depend on it. A PDE's functions may be
    /// called from several threads at once unless it is 1.
    /// </summary>
    public int? Threads
    {
        get;
        init => field = value is { } count ? Require.AtLeast(count, 1, nameof(Threads)) : null;
    }

    /// <summary>Keeps the state at the start and after every step. By default only the final one is kept.</summary>
    public bool KeepEveryStep { get; init; }

    /// <summary>Times, within the grid, at which to keep the state. Between steps it is interpolated.</summary>
    public IReadOnlyList<double> OutputTimes
    {
        get;
        init => field = [.. value ?? throw new ArgumentNullException(nameof(OutputTimes))];
    } = [];

    /// <summary>Is told the fraction of the steps that is done, at most about a thousand times.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Ends the run with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Where and how often to save the state of the run. By default it is not saved.</summary>
    public Checkpoint? Checkpoint { get; init; }

    /// <summary>
    /// A checkpoint to go on from, saved by a run of the same scheme, problem and grid. One that is damaged or belongs
    /// to another run is refused with an <see cref="InvalidDataException"/>.
    /// </summary>
    public string? ResumeFrom { get; init; }

    /// <summary>A clock in place of the one that follows the grid.</summary>
    internal Clock? GivenClock { get; init; }

    /// <summary>
    /// A history in place of the one that <see cref="History"/> picks, for measuring what that costs.
    /// </summary>
    internal VectorHistory? GivenHistory { get; init; }

    /// <summary>Whether a system has a reaction, and its steps take that from earlier values alone.</summary>
    internal bool IsExplicitOn(Semidiscrete system) =>
        Linearisation is not (Linearisation.Implicit or Linearisation.Newton) && system.Reaction != ReactionForm.None;
}
