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
    /// for PDEs on a fixed grid, and follows the tolerance on an adaptive one.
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

    /// <summary>
    /// Times at which the problem's functions jump or have a kink. An adaptive run ends a step at each, and begins
    /// again with short steps. Those outside the run are ignored, unless a delay reaches them.
    /// </summary>
    public IReadOnlyList<double> Breakpoints
    {
        get;
        init => field =
        [
            .. (value ?? throw new ArgumentNullException(nameof(Breakpoints)))
                .Select(time => Require.Finite(time, nameof(Breakpoints))),
        ];
    } = [];

    /// <summary>
    /// The longest step of an adaptive run; by default an eighth of the run. Set it to the width of the shortest pulse
    /// whose time you do not know.
    /// </summary>
    public double? LongestStep
    {
        get;
        init => field = value is { } length ? Require.Positive(length, nameof(LongestStep)) : null;
    }

    /// <summary>
    /// The most steps, accepted and rejected, in one pass of an adaptive run. The default is 200,000. A run that needs
    /// more warns, and gives a less accurate or a shorter solution.
    /// </summary>
    public int StepLimit
    {
        get;
        init => field = Require.Within(value, 1, 100_000_000, nameof(StepLimit));
    } = 200_000;

    /// <summary>
    /// Has a run on a fixed grid measure its error, by a second run with twice the steps. An adaptive run always does.
    /// </summary>
    public bool EstimateError { get; init; }

    /// <summary>Is told the fraction of the run that is done, at most about a thousand times.</summary>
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

    /// <summary>The steps of an earlier adaptive run, for this one to take again if they suit it.</summary>
    internal TimeGrid? EarlierSteps { get; init; }

    /// <summary>A clock in place of the one that follows the grid.</summary>
    internal Clock? GivenClock { get; init; }

    /// <summary>
    /// A history in place of the one that <see cref="History"/> picks, for measuring what that costs.
    /// </summary>
    internal VectorHistory? GivenHistory { get; init; }

    /// <summary>The same numerical choices, for a further run that keeps, saves and reports nothing.</summary>
    internal SolveOptions Unobserved() => this with
    {
        KeepEveryStep = false,
        OutputTimes = [],
        EstimateError = false,
        Progress = null,
        Checkpoint = null,
        ResumeFrom = null,
    };

    /// <summary>Whether a system has a reaction, and its steps take that from earlier values alone.</summary>
    internal bool IsExplicitOn(Semidiscrete system) =>
        Linearisation is not (Linearisation.Implicit or Linearisation.Newton) && system.Reaction != ReactionForm.None;
}
