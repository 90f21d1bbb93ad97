using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Newton's method for the step of any scheme. It judges corrections alone, never residuals, so it does not depend on
/// the units of the equations. It makes up to three attempts: from the guess, with the Jacobian of earlier steps; from
/// the value before the step, with new Jacobians; and through a chain of damped steps. None of them goes on where a
/// mode outgrows the step, because a solution there would turn growth into oscillation.
/// </summary>
/// <param name="statistics">Where iterations and Jacobians are counted.</param>
/// <param name="trustsRate">Whether a first correction may be judged by how earlier steps converged.</param>
internal sealed class Newton(SolveStatistics statistics, bool trustsRate = false)
{
    private const int MostIterations = 60, MostHalvings = 30, MostDampedSteps = 60, MostDampedIterations = 12;
    private const double SlowRate = 0.1, StalledRate = 0.5, LongMove = 0.1, DampedTolerance = 1e-3;
    private const double MostDamping = 1e15, NoticeableGrowth = 0.05, BestExpected = 1e-3, Waning = 1.2;

    // A stall below the first size is put down to rounding without a test, and one above the second is worth a warning.
    private const double PlainRounding = 1e-10, LoudRounding = 1e-4, HiddenRounding = 1e-3;

    // The size of correction that has proved to be rounding in this run.
    private double rounding;

    // The share of a first correction that is left as an error, as earlier steps have shown it.
    private double expected = 1;
    private double tolerance;

    /// <summary>Solves the equations, and leaves the solution as their iterate.</summary>
    /// <param name="equation">The equations.</param>
    /// <param name="goal">The relative error at which to stop.</param>
    /// <param name="mayDamp">
    /// Whether a damped step may stand in for one that overshoots. After a stiff transient, a scheme of high order
    /// swings past the solution for a few steps, where a term such as -u^2 or sqrt(u) leaves it no answer.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NewtonOutcome Solve<TEquation>(ref TEquation equation, double goal, bool mayDamp)
        where TEquation : INewtonEquation
    {
        // Trust wanes, so that a step soon takes a second correction and measures the rate again.
        (tolerance, expected) = (goal, Math.Min(1, Waning * expected));
        var outcome = Iterate(ref equation, tolerance, MostIterations, isCareful: false);
        outcome = outcome <= NewtonOutcome.Noisy ? outcome : Recover(ref equation, mayDamp);
        if (outcome <= NewtonOutcome.Damped && equation.RaisesBarrier())
        {
            outcome = Confine(ref equation, mayDamp);
        }

        return outcome == NewtonOutcome.Solved && equation.IsMarginal() ? NewtonOutcome.Leapt : outcome;
    }

    private NewtonOutcome Recover<TEquation>(ref TEquation equation, bool mayDamp)
        where TEquation : INewtonEquation
    {
        var outcome = Approach(ref equation);
        if (outcome is not (NewtonOutcome.Outgrown or NewtonOutcome.LeftDomain))
        {
            return outcome;
        }

        equation.ReleaseAnchor();
        equation.Restart(0);
        if (equation.GrowsAt(0, NoticeableGrowth))
        {
            return outcome;
        }

        return mayDamp && TryDamped(ref equation) ? NewtonOutcome.Damped
            : outcome == NewtonOutcome.Outgrown ? NewtonOutcome.Overshot
            : outcome;
    }

    // Looks for a solution on the near side of 0. A scheme of high order may have none there.
    private NewtonOutcome Confine<TEquation>(ref TEquation equation, bool mayDamp)
        where TEquation : INewtonEquation
    {
        equation.ReleaseAnchor();
        equation.Restart(0);
        if (Iterate(ref equation, tolerance, MostIterations, isCareful: true) == NewtonOutcome.Solved)
        {
            return NewtonOutcome.Solved;
        }

        if (mayDamp && TryDamped(ref equation))
        {
            return NewtonOutcome.Damped;
        }

        equation.LowerBarrier();
        return NewtonOutcome.Crossed;
    }

    // The least damping, of a few, that gives a solution where nothing grows.
    private bool TryDamped<TEquation>(ref TEquation equation)
        where TEquation : INewtonEquation
    {
        for (var damping = 1.0; damping < MostDamping; damping *= 4)
        {
            equation.Restart(damping);
            if (Iterate(ref equation, tolerance, MostIterations, isCareful: true) == NewtonOutcome.Solved
                && !equation.GrowsAt(1, NoticeableGrowth))
            {
                return true;
            }
        }

        return false;
    }

    // Pseudo-transient continuation, which begins with no damping at all, and can end only on a stable solution.
    private NewtonOutcome Approach<TEquation>(ref TEquation equation)
        where TEquation : INewtonEquation
    {
        var (damping, failure) = (0.0, NewtonOutcome.Unconverged);
        for (var attempt = 0; attempt < MostDampedSteps && damping < MostDamping; attempt++)
        {
            equation.Restart(damping);
            var outcome = damping == 0
                ? Iterate(ref equation, tolerance, MostIterations, isCareful: true)
                : Iterate(ref equation, DampedTolerance, MostDampedIterations, isCareful: true);
            if (outcome > NewtonOutcome.Noisy)
            {
                failure = outcome < failure ? outcome : failure;
                damping = outcome == NewtonOutcome.NotFinite ? double.PositiveInfinity : Math.Max(8 * damping, 0.25);
            }
            else if (damping > 0)
            {
                equation.Anchor();
                damping = damping < 0.1 ? 0 : damping / 4;
            }
            else
            {
                // A slope that is steep only at one end, as that of a root is at 0, does not delay the solution.
                var leaps = failure == NewtonOutcome.Outgrown
                    && (equation.GrowsAt(0.25, 1) || equation.GrowsAt(0.5, 1));
                return leaps ? NewtonOutcome.Leapt : outcome;
            }
        }

        return failure;
    }

    [MethodImpl(Compile.Kernel)]
    private NewtonOutcome Iterate<TEquation>(ref TEquation equation, double goal, int most, bool isCareful)
        where TEquation : INewtonEquation
    {
        var (last, renew) = (double.PositiveInfinity, isCareful || equation.NeedsJacobian);
        var (failure, isRounded, setbacks) = (NewtonOutcome.Unconverged, false, 0);
        for (var iteration = 0; iteration < most; iteration++)
        {
            for (var halving = 0; !equation.Evaluate(); halving++)
            {
                if (iteration == 0 || halving == MostHalvings || !isCareful)
                {
                    return iteration == 0 ? NewtonOutcome.NotFinite : NewtonOutcome.LeftDomain;
                }

                equation.Retreat();
                (last, renew, failure) = (double.PositiveInfinity, true, NewtonOutcome.LeftDomain);
            }

            if (renew)
            {
                statistics.Jacobians++;
                equation.Linearise();
            }

            if (equation.Outgrows)
            {
                return NewtonOutcome.Outgrown;
            }

            statistics.NewtonIterations++;
            var (size, leastRate, isSpreading) = equation.Correct(goal);
            var rate = size / last;

            // The corrections still to come add up to a geometric series.
            var remaining = iteration == 0 && !isCareful ? expected
                : rate is > 0 and < StalledRate ? rate / (1 - rate)
                : 1;
            expected = isCareful || !trustsRate ? 1 : iteration == 1 ? Math.Max(2 * remaining, BestExpected) : expected;
            remaining = Math.Max(leastRate, remaining);
            if (size == 0 || size * remaining <= goal)
            {
                // A solution on the edge of the domain, as that of a root is at 0, must not be left beyond it.
                for (var k = 0; failure == NewtonOutcome.LeftDomain && k < most && !equation.Evaluate(); k++)
                {
                    equation.Retreat();
                }

                return NewtonOutcome.Solved;
            }

            var isStalled = rate > StalledRate && !isSpreading;
            if (isStalled && size <= (renew ? Math.Max(rounding, PlainRounding) : rounding))
            {
                rounding = Math.Max(rounding, Math.Min(2 * size, PlainRounding));
                return NewtonOutcome.Solved;
            }

            // A correction may be the last one needed, so only one that follows a residual of rounding is rounding.
            // Terms that cancel within f leave a rounding that no test shows, but small corrections that keep rising.
            setbacks += renew && rate >= 1 && size < HiddenRounding ? 1 : 0;
            if (isStalled && (isRounded || (setbacks >= 3 && size < HiddenRounding)))
            {
                rounding = size > LoudRounding ? rounding : Math.Max(rounding, 2 * size);
                return size > LoudRounding ? NewtonOutcome.Noisy : NewtonOutcome.Solved;
            }

            isRounded = isStalled && renew && equation.IsAtRoundingLevel();
            if (!double.IsFinite(size) || (isStalled && !isRounded && !isCareful && size > LoudRounding))
            {
                break;
            }

            (last, renew) = (size, (rate > SlowRate && !isSpreading) || (isCareful && size > LongMove));
        }

        return failure;
    }
}
