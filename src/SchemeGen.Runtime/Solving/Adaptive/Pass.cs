using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// One attempt at an adaptive run. The <em>leader</em> chooses its steps by their local error. After each, the
/// <em>shadow</em> takes the same step in two halves, and their distance measures the leader's global error. A
/// <em>pilot</em> pass has no shadow; it only finds out how large the solution becomes.
/// </summary>
internal sealed class Pass : IDisposable
{
    // Where a mode grows by e within this share of the run, an early error counts by the size of that moment.
    private const double ShareForGrowth = 0.3;

    // The share of a step's error that Newton's method may add to it. Those additions pile up, so after a few steps
    // the share falls. An ODE has many more steps, and cheaper digits.
    private const double NewtonShareOfField = 3e-3, FewSteps = 32, NewtonShareOfOde = 1e-6;

    private readonly RunSettings settings;
    private readonly Team team;
    private readonly Plan plan;
    private readonly Landmarks landmarks;
    private readonly Audience audience;
    private readonly AdaptiveClock clock;
    private readonly HalvingClock halves;
    private readonly double[] state, finer;
    private Run? shadow;

    /// <summary>A pass by the current plan, or by the one in a checkpoint that the settings resume from.</summary>
    public Pass(RunSettings settings, Team team, Plan plan, Landmarks landmarks, double longest, Audience audience)
    {
        var (system, grid) = (settings.System, settings.Grid.Unfilled());
        (state, finer, Sizes) = (new double[system.Size], new double[system.Size], new Sizes(system, grid.Span));
        Sizes.Expect(plan.Expected ?? []);
        var isNewtonCheap = system.HasCheapJacobian && settings.Scheme is PointScheme;
        settings = settings with
        {
            ExpectedSizes = Sizes.Expected,
            NewtonAllowance = settings.Options.NewtonTolerance is null && !isNewtonCheap ? NewtonAllowance : null,
        };
        (this.settings, this.team, this.plan, this.audience) = (settings, team, plan, audience);
        (this.landmarks, landmarks.IsRough) = (landmarks, plan.IsPilot);
        Error = new GlobalError(settings.Scheme, system, Sizes);
        clock = new AdaptiveClock(grid, landmarks, Sizes, longest) { Tolerance = plan.LocalTolerance };
        halves = new HalvingClock(settings.Grid.Unfilled());
        var options = settings.Options with { GivenClock = clock, Progress = null };
        Leader = new Run(settings with { Grid = grid, Options = options }, team, Show);
    }

    /// <summary>The run whose states are the result.</summary>
    public Run Leader { get; }

    /// <summary>The sizes of its quantities.</summary>
    public Sizes Sizes { get; }

    /// <summary>Its error.</summary>
    public GlobalError Error { get; }

    /// <summary>The error that it allowed each step.</summary>
    public double LocalTolerance => clock.Tolerance;

    /// <summary>Why it could not go on, if it could not.</summary>
    public ConvergenceException? Failure { get; private set; }

    /// <summary>Why the shadow could not, if it could not.</summary>
    public ConvergenceException? ShadowFailure { get; private set; }

    /// <summary>
    /// Whether it has used up its steps before its end, or was a further pass that could do no better.
    /// </summary>
    public bool IsCutShort { get; private set; }

    /// <summary>Whether an earlier pass can be the result in its place.</summary>
    public bool IsSpare { get; init; }

    /// <summary>The latest breakpoint, less the start.</summary>
    public double Origin => clock.Current.Origin;

    private bool HasShadow => !plan.IsPilot && double.IsFinite(Error.Forecast);

    private Run Shadow => shadow ??= NewShadow();

    /// <summary>Takes the steps.</summary>
    public void Execute()
    {
        Leader.Start();
        clock.LocalError = Leader.LocalError!;
        Leader.Resume(Transfer);
        while (!Leader.Observer.IsOver && TakeStep() is { } u)
        {
            Follow(clock.Current);
            plan.Grows = plan.Grows || (plan.IsPilot && GrowsAt(clock.Current.Time, u));
            Leader.Observer.Observe(clock.Current.Index, u);
        }

        Leader.Log.Statistics.RejectedSteps = clock.Rejected;
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        Leader.Dispose();
        shadow?.Dispose();
    }

    private double NewtonAllowance()
    {
        var share = settings.System.HasOwnScales
            ? NewtonShareOfOde
            : NewtonShareOfField * Math.Min(1, FewSteps / clock.Current.Index);
        return share * (plan.IsPilot ? clock.Tolerance : Math.Min(clock.Tolerance, settings.Grid.Tolerance!.Value));
    }

    private double[]? TakeStep()
    {
        try
        {
            return RetryUntilSolved();
        }
        catch (ConvergenceException error)
        {
            Failure = error;
            return null;
        }
    }

    private double[] RetryUntilSolved()
    {
        while (true)
        {
            try
            {
                return Leader.TakeStep();
            }
            catch (ConvergenceException error)
            {
                // Not a filter, which would swallow the exception by which the clock gives up.
                if (!clock.Retry(error))
                {
                    throw;
                }
            }
        }
    }

    // The error of a polynomial is largest at the ends of its step, and that of an interpolant between them.
    private void Follow(in TimeStep step)
    {
        halves.Whole = step;
        var hasShadow = HasShadow;
        for (var quarter = 0; quarter <= 4; quarter++)
        {
            var x = quarter / 4.0;
            hasShadow = hasShadow && (quarter is not (0 or 3) || TryHalfStep());
            Leader.Curve!.Evaluate(step, x, state);
            if (quarter > 0)
            {
                Sizes.Include(state, step.Since + x * step.Length, clock.IsJudged);
            }

            if (hasShadow && clock.IsJudged)
            {
                var half = quarter < 3 ? 0 : 1;
                Shadow.Curve!.Evaluate(halves.Grid.StepOf(2 * step.Index - 1 + half), 2 * x - half, finer);
                Error.Compare(state, finer);
            }
        }
    }

    private bool GrowsAt(double t, double[] u)
    {
        var (system, time) = (settings.System, ShareForGrowth * settings.Grid.Span);
        return system.Reaction != ReactionForm.None
            && system.Linearise(t, u)
            && system.Outgrows([.. system.Groups.Select(group => group.Derivative.At(t).RateOf(time))]);
    }

    private bool TryHalfStep()
    {
        try
        {
            Shadow.TakeStep();
            return true;
        }
        catch (ConvergenceException error)
        {
            ShadowFailure = error;
            Error.Lose();
            return false;
        }
    }

    private bool Show(int n, double t, double[] u)
    {
        var goesOn = audience.Show(t, u, isAccurate: !plan.IsPilot && Error.Forecast <= settings.Grid.Tolerance);
        var isHopeless = IsSpare && ShadowFailure?.Cause == NewtonPolicy.Unconverged;
        IsCutShort =
            goesOn && n < Leader.Grid.Steps && (isHopeless || n + clock.Rejected >= settings.Options.StepLimit);
        return goesOn && !IsCutShort;
    }

    private Run NewShadow()
    {
        var options = settings.Options.Unobserved() with { GivenClock = halves };
        var run = new Run(
            settings with { Grid = halves.Grid, Options = options, StopWhen = null, IsDense = false }, team, null);
        shadow = run;
        run.Start();
        run.GuessBy((x, u) => Leader.Curve!.Evaluate(halves.Whole, halves.PlaceInWhole(x), u));
        return run;
    }

    private void Transfer(Archive archive, int n)
    {
        plan.Transfer(archive);
        landmarks.IsRough = plan.IsPilot;
        audience.Transfer(archive);
        clock.Transfer(archive);
        Sizes.Transfer(archive);
        Error.Transfer(archive);
        if (HasShadow)
        {
            var run = Shadow;
            halves.Grid.Transfer(archive);
            run.Transfer(archive, 2 * n);
        }
    }
}
