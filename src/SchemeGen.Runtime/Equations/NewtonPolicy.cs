namespace SchemeGen.Stepping;

/// <summary>What one run asks of Newton's method, and what it makes of each outcome.</summary>
/// <param name="log">Where warnings go.</param>
/// <param name="tolerance">The relative error at which the method stops.</param>
/// <param name="steps">The number of steps in the run.</param>
/// <param name="order">The order of the scheme.</param>
internal sealed class NewtonPolicy(RunLog log, double tolerance, int steps, int order)
{
    /// <summary>The cause of a failure for which the method has found no reason.</summary>
    public const string Unconverged = "Newton's method did not converge";

    private const int QuietDampedSteps = 16, MostDampedSteps = 64;
    private const string Overshoot =
        "The solution changes too much within a step. Try more steps, Fbdf1, or L1 or DG on a graded grid.";

    // Those of the latest spell, which ends with 16 ordinary steps.
    private int dampedSteps, lastDamped;

    /// <summary>The relative error at which the method stops.</summary>
    public double Tolerance => Math.Max(tolerance, Allowance?.Invoke() ?? 0);

    /// <summary>A larger error that will do at present, if a clock judges the steps.</summary>
    public Func<double>? Allowance { get; init; }

    /// <summary>Whether a doubtful step fails, because a shorter one will be tried.</summary>
    public bool IsStrict { get; init; }

    /// <summary>The size that each component or field is known to reach, or 0; empty if none is known.</summary>
    public double[] ExpectedSizes { get; init; } = [];

    /// <summary>A new instance of the method.</summary>
    public Newton NewNewton(bool trustsRate = false) => new(log.Statistics, trustsRate);

    /// <summary>
    /// Whether a damped step may stand in for step n. The first step has no past to swing from, and the last one no
    /// later step that would fail if the solution had really ceased to exist.
    /// </summary>
    public bool MayDamp(int n) => n > 1 && n < steps && dampedSteps < MostDampedSteps;

    /// <summary>Warns or throws, for any outcome but <see cref="NewtonOutcome.Solved"/>.</summary>
    /// <param name="step">The step.</param>
    /// <param name="outcome">How the method ended.</param>
    /// <param name="linear">A failure of the linear solver on the way.</param>
    public void Report(in TimeStep step, NewtonOutcome outcome, ConvergenceException? linear = null)
    {
        const string Crossed = "The solution leaps over 0, which the equation cannot cross,";
        const string NotFinite = "The right-hand side is not a finite number";
        switch (outcome)
        {
            case NewtonOutcome.Noisy when IsStrict:
                break;
            case NewtonOutcome.Leapt when IsStrict:
                throw log.TooLong(step);
            case NewtonOutcome.Crossed when IsStrict:
                throw log.Failure(step, Crossed, Overshoot);
            case NewtonOutcome.Noisy:
                log.Warn(step, "Rounding errors leave fewer than four digits of a component",
                    "Its terms nearly cancel, or rates or coefficients differ by too many orders of magnitude.");
                break;
            case NewtonOutcome.Leapt:
                log.Warn(step, "The step is too long to follow the growth",
                    "A mode grows several times over within it; try more steps.");
                break;
            case NewtonOutcome.Crossed:
                log.Warn(step, Crossed, Overshoot);
                break;
            case NewtonOutcome.Damped:
                dampedSteps = step.Index - lastDamped > MostDampedSteps / 4 ? 0 : dampedSteps;
                lastDamped = step.Index;

                // Long after the start, a scheme of high order that overshoots may be unstable.
                if (++dampedSteps > QuietDampedSteps || (order > 2 && step.Index > MostDampedSteps))
                {
                    log.Warn(step, "The scheme keeps overshooting, and was damped again", Overshoot);
                }

                break;
            case NewtonOutcome.Overshot:
            case NewtonOutcome.Outgrown when lastDamped > 0:
                throw log.Failure(step, "The scheme overshoots, and its equation has no stable solution", Overshoot);
            case NewtonOutcome.Outgrown:
                throw log.TooLong(step);
            case NewtonOutcome.NotFinite:
                throw log.Failure(step, NotFinite, "It is evaluated at the value before the step. Check the "
                    + "problem's functions there; if the scheme has left their domain, take more steps.");
            case NewtonOutcome.LeftDomain:
                throw log.Failure(step, NotFinite, "Newton's method leads from the last value to where it is "
                    + "undefined or overflows. Try more steps, or extend its domain.");
            default:
                throw linear is not null
                    ? log.Failure(step, "The linear solver failed", linear.Message, linear)
                    : log.Failure(
                        step,
                        Unconverged,
                        "The step may have no solution, as happens where the right-hand side jumps with u. "
                        + "Try more steps, and check a Jacobian that you gave.");
        }
    }
}
