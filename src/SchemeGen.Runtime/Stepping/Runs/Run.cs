using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>One call of Solve: what every kind of stepper is given, and where it reports its steps.</summary>
internal sealed class Run
{
    private readonly int progressStride;
    private Checkpointer? checkpointer;
    private bool? mayEndEarly;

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

    /// <summary>Adds a warning, once.</summary>
    public void Warn(string warning)
    {
        if (!Warnings.Contains(warning))
        {
            Warnings.Add(warning);
        }
    }

    /// <summary>Warns if a source has a mass at the start: for a scheme that only samples its sources.</summary>
    public void WarnOfSampledMass()
    {
        foreach (var source in System.SeparableSources)
        {
            if (Array.Exists(source.Forcing.Powers, power => power.IsDirac))
            {
                Warn($"{Scheme} samples the forcing, and so misses its Dirac mass. Glbe, Fbdf22 and DG keep it.");
            }
        }
    }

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
        NextObserved = (int)Math.Min(Math.Min(Grid.Steps, Recorder.NextWanted(n)), (n / stride + 1L) * stride);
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
        new(Invariant($"{what} at step {n} (t = {Grid[n]:G6}). {advice}"), inner) { Step = n, Time = Grid[n] };

    /// <summary>The exception for a nonlinear equation that has no solution within reach.</summary>
    public ConvergenceException NewtonFailure(int n, double residual) => Failure(
        n,
        "Newton's method did not converge",
        Invariant($"The residual is {residual:G2}. The solution may blow up here; try more steps or an earlier end."));

    /// <summary>The exception for an implicit step whose solution has the wrong sign of growth.</summary>
    public ConvergenceException StepTooLong(int n) => Failure(
        n,
        "The step is too long",
        "df/du exceeds the scheme's leading weight. The solution may blow up here; try more steps or an earlier end.");

    /// <summary>The exception for a function of the caller's that is NaN or infinite.</summary>
    public ConvergenceException NotFinite(int n, string what) => Failure(
        n,
        $"{what} is not a finite number",
        "Check the problem's functions there. The solution may also blow up; try more steps or an earlier end.");
}
