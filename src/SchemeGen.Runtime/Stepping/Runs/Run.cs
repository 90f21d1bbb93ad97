using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>One call of Solve: what every kind of stepper is given, and where it reports its steps.</summary>
internal sealed class Run
{
    private const int QuietDampedSteps = 16, MostDampedSteps = 64;
    private const double TolerableLoss = 0.002;
    private const string Overshoot =
        "The solution changes too much within a step. Try more steps, Fbdf1, or L1 or DG on a graded grid.";

    private readonly int progressStride;
    private Checkpointer? checkpointer;
    private bool? mayEndEarly;
    private int dampedSteps;
    private IStepWatch[]? watches;

    /// <summary>Begins a run, and records its initial state if that is wanted.</summary>
    public Run(Scheme scheme, Semidiscrete system, TimeGrid grid, SolveOptions options, Team team)
    {
        (Scheme, System, Grid, Options, Team) = (scheme, system, grid, options, team);
        Recorder = new Recorder(grid, options, system.Size, scheme.Order);
        Recorder.Offer(0, system.Initial);
        progressStride = options.Progress is null ? int.MaxValue : Math.Max(1, grid.Steps / 1000);
        NewtonTolerance = options.NewtonTolerance ?? (system.HasCheapJacobian ? 1e-14 : 1e-11);
    }

    /// <summary>The scheme.</summary>
    public Scheme Scheme { get; }

    /// <summary>The system in space.</summary>
    public Semidiscrete System { get; }

    /// <summary>The times.</summary>
    public TimeGrid Grid { get; }

    /// <summary>The caller's options.</summary>
    public SolveOptions Options { get; }

    /// <summary>The threads.</summary>
    public Team Team { get; }

    /// <summary>The relative error at which Newton's method stops.</summary>
    public double NewtonTolerance { get; }

    /// <summary>The rate of a tempered derivative.</summary>
    public double Tempering { get; init; }

    /// <summary>Writes the caller's starting value at a time into a vector, if the problem has any.</summary>
    public Action<double, double[]>? StartingValue { get; init; }

    /// <summary>The caller's callback for step n; false stops the run.</summary>
    public Func<int, double[], bool>? OnStep { get; init; }

    /// <summary>The states that are kept.</summary>
    public Recorder Recorder { get; }

    /// <summary>The solution at any time, if the run keeps enough for that.</summary>
    public Func<double, double[]>? DenseOutput { get; set; }

    /// <summary>The counts so far.</summary>
    public SolveStatistics Statistics { get; } = new();

    /// <summary>A further cause that any failure of this run may have, as a sentence after a space.</summary>
    public string Suspicion { get; set; } = "";

    /// <summary>The warnings so far.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The next step that <see cref="Observe"/> must see. A stepper may skip the call before it.</summary>
    public int NextObserved { get; private set; } = 1;

    /// <summary>Whether the last step has been taken, or the callback has stopped the run.</summary>
    public bool IsOver { get; private set; }

    /// <summary>
    /// A stepper calls this once it is set up, with the method that saves or restores its state after step n.
    /// It returns the number of steps already taken: 0, unless the run resumes from a checkpoint.
    /// </summary>
    public int Resume(Action<Archive, int> transfer) => Options is { Checkpoint: null, ResumeFrom: null }
        ? 0
        : (checkpointer = new Checkpointer(this, transfer)).Resume();

    /// <summary>Shows a watch the states that it asks for, from the next one that is observed.</summary>
    public void Watch(IStepWatch watch) => watches = [.. watches ?? [], watch];

    /// <summary>Adds a warning, once.</summary>
    public void Warn(string warning)
    {
        if (!Warnings.Contains(warning))
        {
            Warnings.Add(warning);
        }
    }

    /// <summary>Warns if a source has mass near the start that a scheme which samples its sources misses.</summary>
    /// <param name="isCorrected">Whether starting weights make the scheme exact for a source t^mu.</param>
    public void WarnOfSampledMass(Predicate<double> isCorrected)
    {
        foreach (var source in System.SeparableSources)
        {
            foreach (var (coefficient, mu) in source.Forcing.Powers)
            {
                // Navot's formula, less what sampling misses of a constant too, beside the integral over the run.
                var missed = mu is > -1 and < 0 && coefficient != 0 && !isCorrected(mu)
                    ? (-0.5 - Special.Zeta(-mu)) * (1 + mu) * Math.Pow(Grid.Step(1) / Grid.Elapsed(Grid.Steps), 1 + mu)
                    : 0;
                if (mu == -1)
                {
                    Warn($"{Scheme} samples the forcing, and so misses its Dirac mass. {SchemesForSingularSources()}");
                }
                else if (missed > TolerableLoss)
                {
                    Warn(Invariant($"{Scheme} samples the forcing t^{mu}, and so misses {100 * missed:G2}% of its ")
                        + $"integral. {SchemesForSingularSources()}");
                }
            }
        }
    }

    /// <summary>A sentence that names the schemes which integrate a source and serve this problem's orders.</summary>
    public string SchemesForSingularSources() => System.Groups.Any(group => group.Derivative.Alpha > 1)
        ? "Glbe and Fbdf22 integrate the source."
        : "Glbe and Fbdf22 integrate the source on a uniform grid, and DG does on any.";

    /// <summary>Reports u^n, whose entries are finite, to the caller and the recorder.</summary>
    public void Observe(int n, double[] u)
    {
        if (n < NextObserved || IsOver)
        {
            return;
        }

        Recorder.Offer(n, u);

        // Processes that share a run end together, even if only one of them has a callback or a token.
        var mayEnd = mayEndEarly ??= System.OnAnyProcess(OnStep is not null || Options.Cancellation.CanBeCanceled);
        IsOver = (mayEnd && System.OnAnyProcess(OnStep?.Invoke(n, u) == false)) || n == Grid.Steps;
        if (n % progressStride == 0 || IsOver)
        {
            Options.Progress?.Report((double)n / Grid.Steps);
        }

        var isCancelled = mayEnd && System.OnAnyProcess(Options.Cancellation.IsCancellationRequested);
        checkpointer?.AfterStep(n, u, IsOver || isCancelled);
        var nextWatched = watches is null ? Grid.Steps : ShowWatches(n, u);
        if (IsOver)
        {
            Statistics.Steps = n;
            Recorder.Finish(n, u);
            return;
        }

        if (isCancelled)
        {
            throw new OperationCanceledException(
                Invariant($"The run was cancelled after step {n} (t = {Grid[n]:G6})."), Options.Cancellation);
        }

        var stride = mayEnd || checkpointer is not null ? 1 : progressStride;
        NextObserved = (int)Math.Min(Math.Min(nextWatched, Recorder.NextWanted(n)), (n / stride + 1L) * stride);
    }

    /// <summary>Adds what the system knows to the statistics and the warnings, once the steps are taken.</summary>
    public void Complete()
    {
        Statistics.Unknowns = (long)System.SumOverProcesses(System.Size);
        (Statistics.LinearSolver, Statistics.LinearIterations) = (System.SolverName, System.LinearIterations);
        System.WarnOfLostData(Grid, Statistics.Steps, Warn);
        if (Options.KeepEveryStep)
        {
            DenseOutput ??= Recorder.Interpolate;
        }
    }

    /// <summary>The exception for a step that cannot be taken.</summary>
    /// <param name="n">The step.</param>
    /// <param name="what">What went wrong, as a clause.</param>
    /// <param name="advice">The likely cause and the way out, in sentences.</param>
    /// <param name="inner">The failure behind this one.</param>
    public ConvergenceException Failure(int n, string what, string advice, Exception? inner = null) =>
        new(Invariant($"{what} at step {n} (t = {Grid[n]:G6}). {advice}{Suspicion}"), inner) { Step = n, Time = Grid[n] };

    /// <summary>A new instance of Newton's method with the run's tolerance.</summary>
    public Newton NewNewton() => new(NewtonTolerance, Statistics);

    /// <summary>
    /// Whether a damped step may stand in for step n. The first step has no past to swing from, and the last one no
    /// later step that would fail if the solution had really ceased to exist.
    /// </summary>
    public bool MayDamp(int n) => n > 1 && n < Grid.Steps && dampedSteps < MostDampedSteps;

    /// <summary>Warns or throws, unless Newton's method has plainly solved step n.</summary>
    /// <param name="n">The step.</param>
    /// <param name="outcome">How the method ended.</param>
    /// <param name="linear">A failure of the linear solver on the way.</param>
    public void Conclude(int n, NewtonOutcome outcome, ConvergenceException? linear = null)
    {
        if (outcome == NewtonOutcome.Solved)
        {
            return;
        }

        switch (outcome)
        {
            case NewtonOutcome.Noisy:
                WarnOnce(n, "Rounding errors leave fewer than four digits of a component",
                    "Its terms nearly cancel, or rates or coefficients differ by too many orders of magnitude.");
                break;
            case NewtonOutcome.Leapt:
                WarnOnce(n, "The step is too long to follow the growth",
                    "A mode grows several times over within it; try more steps.");
                break;
            case NewtonOutcome.Damped:
                if (++dampedSteps > QuietDampedSteps || (Scheme.Order > 2 && n > MostDampedSteps))
                {
                    WarnOnce(n, "The scheme keeps overshooting, and was damped again", Overshoot);
                }

                break;
            case NewtonOutcome.Overshot:
            case NewtonOutcome.Outgrown when dampedSteps > 0:
                throw Failure(n, "The scheme overshoots, and its equation has no stable solution", Overshoot);
            case NewtonOutcome.Outgrown:
                throw StepTooLong(n);
            case NewtonOutcome.NotFinite:
                throw Failure(n, "The right-hand side is not a finite number", "Check the problem's functions there.");
            case NewtonOutcome.LeftDomain:
                throw Failure(n, "The right-hand side is not a finite number", "Newton's method leads from the last "
                    + "value to where it is undefined or overflows. Try more steps, or extend its domain.");
            default:
                throw linear is not null
                    ? Failure(n, "The linear solver failed", linear.Message, linear)
                    : Failure(n, "Newton's method did not converge", "The step may have no solution, as happens where "
                        + "the right-hand side jumps with u. Try more steps, and check a Jacobian that you gave.");
        }
    }

    /// <summary>The exception for an implicit step whose solution has the wrong sign of growth.</summary>
    public ConvergenceException StepTooLong(int n) => Failure(
        n,
        "The step is too long",
        "A mode grows faster than the scheme's leading weight. The solution may blow up here; "
        + "try more steps or an earlier end.");

    /// <summary>The exception for a function of the caller's that is NaN or infinite.</summary>
    public ConvergenceException NotFinite(int n, string what) => Failure(
        n,
        $"{what} is not a finite number",
        "Check the problem's functions there. The solution may also blow up; try more steps or an earlier end.");

    private void WarnOnce(int n, string what, string advice)
    {
        if (!Warnings.Exists(warning => warning.StartsWith(what, StringComparison.Ordinal)))
        {
            Warnings.Add(Invariant($"{what} at step {n} (t = {Grid[n]:G6}). {advice}"));
        }
    }

    private int ShowWatches(int n, double[] u)
    {
        var next = Grid.Steps;
        foreach (var watch in watches!)
        {
            next = Math.Min(next, watch.Offer(n, u, IsOver));
        }

        return next;
    }
}
