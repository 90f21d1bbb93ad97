using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// One way from the start to the end. It makes the parts, gives each what it needs, and starts the generated loop. No
/// part is given the run itself.
/// </summary>
internal sealed partial class Run : IDisposable
{
    private readonly Semidiscrete system;
    private readonly TimeGrid grid;
    private readonly SolveOptions options;
    private readonly RunSettings settings;
    private readonly double tempering;
    private readonly bool mayStop;
    private readonly Team team;
    private readonly Clock clock;
    private readonly RunObserver observer;
    private readonly NewtonPolicy policy;
    private readonly Histories histories;
    private Stepper stepper = null!;
    private Action loop = null!;

    /// <summary>Begins a run, and records its initial state if that is wanted.</summary>
    /// <param name="settings">All that decides the numbers.</param>
    /// <param name="team">The threads.</param>
    /// <param name="onStep">The caller's callback.</param>
    public Run(RunSettings settings, Team team, StepCallback? onStep)
    {
        (system, grid, options, tempering) = (settings.System, settings.Grid, settings.Options, settings.Tempering);
        (this.settings, this.team, Log) = (settings, team, new(settings.Scheme.Name));
        mayStop = onStep is not null || settings.StopWhen is not null;
        Recorder = new Recorder(grid, options, system.Size, settings.Scheme.Order);
        Recorder.Offer(0, system.Initial);
        (clock, observer) = (options.GivenClock ?? new Clock(grid), new(system, grid, options, Recorder, onStep));
        var tolerance = options.NewtonTolerance ?? (system.HasCheapJacobian || grid.IsAdaptive ? 1e-14 : 1e-11);
        policy = new NewtonPolicy(Log, tolerance, grid.Steps, settings.Scheme.Order)
        {
            IsStrict = clock.Retries,
            Allowance = settings.NewtonAllowance,
            ExpectedSizes = settings.ExpectedSizes ?? Sizes.ExpectedAtStart(system, grid.Span),
        };
        var ofPieces = grid.IsAdaptive && settings.Scheme is GalerkinScheme ? 0 : tempering;
        histories = new Histories(grid, options, ofPieces, system.Size, Log, team);
    }

    /// <summary>The counts and the warnings.</summary>
    public RunLog Log { get; }

    /// <summary>The times.</summary>
    public TimeGrid Grid => grid;

    /// <summary>The states that are kept.</summary>
    public Recorder Recorder { get; }

    /// <summary>Sees the steps, and knows how the run has ended.</summary>
    public RunObserver Observer => observer;

    /// <summary>The solution within the steps, where the scheme or the run needs that.</summary>
    public StepCurve? Curve { get; private set; }

    /// <summary>The error of a step, on an adaptive grid.</summary>
    public ILocalError? LocalError { get; private set; }

    /// <summary>The solution at any time, if the run keeps enough for that.</summary>
    public Func<double, double[]>? DenseOutput =>
        !settings.IsDense ? null : Recorder.WithinStep ?? Recorder.Interpolate;

    /// <summary>
    /// Makes the parts. On a fixed grid it also takes all steps; on an adaptive one, <see cref="TakeStep"/> does.
    /// </summary>
    public void Start()
    {
        if (system.SeparableSources.Count > 0 && settings.Scheme.SamplesSource)
        {
            SampledDelays.Warn(system, grid, Log);
        }

        if (settings.Scheme is PointScheme points)
        {
            Execute(points);
        }
        else if (settings.Scheme is RungeKuttaScheme rungeKutta)
        {
            Execute(rungeKutta);
        }
        else
        {
            Execute((GalerkinScheme)settings.Scheme);
        }
    }

    /// <summary>
    /// Takes one step that the clock accepts, and returns u at its end. The observer has not seen it.
    /// </summary>
    public double[] TakeStep()
    {
        var pause = (PausingObserver)stepper.Observer;
        pause.Release();
        system.Delays?.Follow(Curve!.Before);
        loop();
        return pause.State;
    }

    /// <summary>Offers guesses within each step, to a scheme that has stages there.</summary>
    public void GuessBy(Action<double, double[]> guide) => (stepper as GalerkinStepper)?.Guide = guide;

    /// <summary>Lets the run be saved, and restores it if its options say so.</summary>
    /// <param name="transferMore">Transfers what else belongs to the run after a given step.</param>
    public void Resume(Action<Archive, int>? transferMore = null)
    {
        if (options is not { Checkpoint: null, ResumeFrom: null })
        {
            var identity = settings with { Corrections = Log.Statistics.Corrections };
            (observer.Checkpointer = new Checkpointer(identity, Log, Recorder, Transfer + transferMore)).Resume();
        }
    }

    /// <summary>Saves the stepper after step n, or restores it.</summary>
    public void Transfer(Archive archive, int n)
    {
        stepper.Transfer(archive, n);
        (Curve as PointCurve)?.Transfer(archive, n);
        (LocalError as GalerkinError)?.Transfer(archive);
        observer.Events?.Transfer(archive);
    }

    /// <summary>Adds what the system knows to the log of a run that is over.</summary>
    public void Conclude()
    {
        var statistics = Log.Statistics;
        (statistics.Steps, statistics.Unknowns) = (observer.Steps, (long)system.SumOverProcesses(system.Size));
        (statistics.LinearSolver, statistics.LinearIterations) = (system.SolverName, system.LinearIterations);
        statistics.Modes = grid.IsAdaptive ? histories.Modes : statistics.Modes;
        system.WarnOfLostData(grid, statistics.Steps, Log.Warn);
    }

    /// <inheritdoc/>
    public void Dispose() => histories.Dispose();

    // The loop may be entered again after any step.
    private void Drive(Stepper made, Action generated)
    {
        (stepper, loop) = (made, generated);
        if (settings.StopWhen is { } function)
        {
            observer.Events = new EventLocator(function, grid, Curve!, system.Initial);
        }

        if (grid.IsAdaptive)
        {
            (stepper.Observer, Recorder.WithinStep) = (new PausingObserver(Curve!), Curve!.At);
            return;
        }

        system.Delays?.Follow(Curve!.Before);
        observer.Curve = Curve as PointCurve;
        Resume();
        loop();
    }

    private double ReachOfCurve(bool isDense) => isDense ? double.PositiveInfinity : system.Delays?.Lengths.Max() ?? 0;

    private void WarnOfUnusedStartingValues()
    {
        if (settings.StartingValue is not null)
        {
            Log.Warn($"{Log.Scheme} takes no starting weights here, so the problem's StartingValues are not used.");
        }
    }
}
