using System.Runtime.ExceptionServices;
using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// A run to a tolerance. Local control does not bound the global error, so each <see cref="Pass"/> measures that, and
/// the next one tightens the control by as much as it was missed.
/// </summary>
internal sealed class Passes
{
    private const int MostPasses = 6, MostEarlyEnds = 20;
    private const double PilotTolerance = 1e-2, LeastLocalTolerance = 1e-14;

    // Shares of the tolerance: the local error at first, the estimate that will do, and the aim of a further pass.
    private const double FirstShare = 0.25, GoodShare = 0.8, AimedShare = 0.3;

    // A smooth problem has far fewer of its steps rejected.
    private const int ManyRejections = 1000;
    private const double ShareOfChatter = 0.25;

    // The longest step by default, as a share of the run.
    private const double LongestShare = 0.125;

    private readonly Team team;
    private readonly double tolerance, longest;
    private readonly Plan plan = new() { LocalTolerance = PilotTolerance };
    private readonly Audience audience;
    private readonly Landmarks landmarks;
    private RunSettings settings;
    private int taken;
    private bool hasMetLimit, chatters;

    /// <summary>A run on the caller's adaptive grid.</summary>
    public Passes(RunSettings given, Team team, StepCallback? onStep)
    {
        var (system, grid, options) = (given.System, given.Grid, given.Options);
        (this.team, tolerance) = (team, grid.Tolerance!.Value);

        // The shadow shares the errors of the history, so those must be out of the question.
        var margin = system.HasOwnScales ? 1e-6 : 1e-4;
        settings = given with
        {
            IsDense = options.KeepEveryStep || system.HasOwnScales,
            Options = options with
            {
                HistoryTolerance = Math.Clamp(margin * tolerance, 1e-14, options.HistoryTolerance),
            },
        };
        audience = new Audience(system, grid, plan, options.Progress, onStep);
        landmarks = new(system, grid, options, settings.IsDense || audience.IsPresent || given.StopWhen is not null);
        longest = Math.Min(options.LongestStep ?? LongestShare * grid.Span, system.Delays?.Lengths.Min() ?? grid.Span);
        RequireWithinLimit();
    }

    private bool IsExplicit => settings.Scheme is PointScheme { IsExplicit: true };

    // A further cause of a shortfall, as sentences after a space.
    private string Hindrance => IsExplicit
        ? $" {settings.Scheme} is explicit, so on a stiff problem it is stable only with very short steps. "
            + "Use an implicit scheme, such as Dg2."
        : chatters
        ? " Step after step was rejected, as happens where the right-hand side jumps with u and switches back and "
            + "forth. Smooth the jump, with tanh for example."
        : "";

    /// <summary>Takes the passes, and returns the run that is the result.</summary>
    public Run Solve()
    {
        if (Replay.Try(settings, team, landmarks) is { } replayed)
        {
            return replayed;
        }

        var best = Search();
        if (audience.HasMissedSteps)
        {
            (plan.LocalTolerance, audience.SeesAll) = (best.LocalTolerance, true);
            best = Survived(Take());
        }

        var (run, estimate) = (best.Leader, best.Error.Estimate);
        run.Conclude();
        (run.Log.ErrorEstimate, run.Log.Statistics.Passes) = (estimate, Math.Max(1, taken));
        if (best.IsCutShort)
        {
            run.Log.Warn(Invariant($"The run has used its StepLimit of {settings.Options.StepLimit} steps, ")
                + Invariant($"and ends at t = {run.Recorder.End:G6}. ")
                + "Raise the limit or the tolerance, or take an earlier end." + Hindrance);
        }

        if (!(estimate <= tolerance))
        {
            run.Log.Warn(Shortfall(best));
        }

        if (run.Observer.IsComplete)
        {
            audience.Complete();
        }

        return run;
    }

    private static Pass Survived(Pass pass)
    {
        if (pass.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return pass;
    }

    private static double LeastLocal(Pass pass) => Math.Max(LeastLocalTolerance, pass.Error.Unseen / 10);

    private Pass Search()
    {
        var pass = Take();
        var mayLoosen = !pass.IsCutShort;
        if (plan.IsPilot)
        {
            Prepare(pass, Math.Pow(FirstShare * tolerance, Sensitivity(pass)));
            pass = Take();
        }

        // The callback might have stopped the run before its failure, in steps that it was not shown.
        if (pass.Failure is not null && audience.HasMissedSteps)
        {
            audience.SeesAll = true;
            Prepare(pass, 0.01 * pass.LocalTolerance);
            pass = Take();
        }

        return !Survived(pass).IsCutShort ? Tighten(pass) : mayLoosen ? Loosen(pass) : pass;
    }

    // A less accurate solution that reaches the end is worth more than an accurate one that does not.
    private Pass Loosen(Pass pass)
    {
        var done = (pass.Leader.Recorder.End - settings.Grid.Start) / settings.Grid.Span;
        Prepare(pass, pass.LocalTolerance * Math.Pow(2 / done, pass.Leader.LocalError!.Order));
        var looser = Take(isSpare: true);
        hasMetLimit = true;
        return looser is { IsCutShort: false, Failure: null } ? looser : pass;
    }

    private Pass Tighten(Pass pass)
    {
        var best = pass;
        while (!(pass.Error.Estimate <= GoodShare * tolerance)
            && plan.Number < MostPasses
            && pass.LocalTolerance > LeastLocal(pass))
        {
            var (missed, wasStopped) = (pass.Error.Estimate, audience.StoppedAt is not null);
            plan.Grows |= missed > 1e3 * tolerance;
            var cut = Math.Clamp(AimedShare * tolerance / missed, 1e-4, 0.3);
            Prepare(pass, pass.LocalTolerance * Math.Pow(cut, Sensitivity(pass)));
            pass = Survived(Take(isSpare: true));
            if (pass.IsCutShort)
            {
                hasMetLimit = true;
                break;
            }

            // Only chaos leaves a large error as it is. Where a small one does not fall, it is rounding.
            var isNewEnd = !wasStopped && audience.StoppedAt is not null;
            best = isNewEnd || pass.Error.Estimate <= best.Error.Estimate ? pass : best;
            if (!isNewEnd && pass.Error.Estimate > missed / 1.5 && pass.Error.Estimate < 1e-9)
            {
                break;
            }
        }

        return best;
    }

    // The power of the global error to which the local one is proportional.
    private double Sensitivity(Pass pass) => pass.Leader.LocalError!.Order
        / settings.System.Groups.Min(group => settings.Scheme.OrderAt(group.Derivative.Alpha));

    private void Prepare(Pass last, double localTolerance)
    {
        plan.Number++;
        plan.LocalTolerance = Math.Min(Math.Max(localTolerance, LeastLocal(last)), PilotTolerance);
        plan.Expected = plan.Grows || last.Failure is not null ? null : last.Sizes.Reached;
    }

    private Pass Take(bool isSpare = false)
    {
        for (var attempt = 0; ; attempt++)
        {
            using var pass = new Pass(settings, team, plan, landmarks, longest, audience) { IsSpare = isSpare };
            pass.Execute();
            var many = Math.Max(ManyRejections, ShareOfChatter * settings.Options.StepLimit);
            chatters |= pass.IsCutShort && pass.Leader.Log.Statistics.RejectedSteps > many;
            taken = Math.Max(taken + (plan.IsPilot ? 0 : 1), plan.Number);
            settings = settings with { Options = settings.Options with { ResumeFrom = null } };
            if (audience.StoppedAt is { } stop)
            {
                // Further passes end there too, and the checkpoint of the stop stays as it is.
                var unsaved = settings.Options with { Checkpoint = null };
                settings = settings with { StopWhen = (t, _) => t - stop, Options = unsaved };
            }

            // A caller who waits for an event may give an end that is ages later.
            var endsEarly = pass is { Failure: null, IsCutShort: false, Leader.Observer.IsComplete: false };
            var end = pass.Leader.Recorder.End - settings.Grid.Start;
            if (!endsEarly || !landmarks.StopAt(end, pass.Origin) || attempt == MostEarlyEnds)
            {
                return pass;
            }

            plan.LocalTolerance = pass.LocalTolerance;
        }
    }

    private string Shortfall(Pass pass)
    {
        var (estimate, worst) = (pass.Error.Estimate, pass.Error.Worst);
        var reached = estimate < 1 ? Invariant($"its error is about {estimate:G2}") : "it may have no correct digit";
        var cause = pass.ShadowFailure is { Time: { } time } failure
            ? Invariant(
                $"Its check on halved steps failed at t = {time:G6}: {failure.Cause}. The solution may blow up ")
                + "there, or the right-hand side may jump with u, which you can smooth, with tanh for example."
            : pass.Error.Unseen > 0
            ? "A singular forcing makes a spike, and t is too coarse for its echo after a delay. Give a short pulse."
            : hasMetLimit || (pass.IsCutShort && IsExplicit)
            ? Invariant($"It would need more steps than its StepLimit of {settings.Options.StepLimit}.{Hindrance}")
            : estimate < 1e-9 ? "Rounding errors allow no better."
            : IsExplicit ? $"Either the scheme or the problem amplifies small errors.{Hindrance}"
            : "Shorter steps do not help: the problem amplifies small errors, as a chaotic one does, "
                + "or a component is nothing but rounding. An earlier end may be within reach.";
        return Invariant($"The run does not reach the tolerance {tolerance:G3}")
            + (worst is null || !double.IsFinite(estimate) ? "" : $" in {worst}") + $": {reached}. {cause}";
    }

    private void RequireWithinLimit()
    {
        var (least, limit) = (settings.Grid.Span / longest, settings.Options.StepLimit);
        if (least > Math.Max(limit, 1 / LongestShare) && settings.StopWhen is null && !audience.IsPresent)
        {
            var cause = longest == settings.Options.LongestStep
                ? Invariant($"LongestStep is {longest:G3}")
                : Invariant($"No step may be longer than the shortest delay, {longest:G3}");
            throw new ArgumentException(
                Invariant($"{cause}, so the run needs {least:G3} steps or more, but its StepLimit is {limit}. ")
                + "Raise the limit, or take an earlier end.");
        }
    }
}
