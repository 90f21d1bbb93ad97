using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// An adaptive run on the steps that a neighbouring problem has chosen, with no pilot and no shadow. Its result is a
/// smooth function of the problem's coefficients, so it can be differenced. It has no error estimate.
/// </summary>
internal static class Replay
{
    // What Newton's method leaves is not smooth, so it must be far below the differences that are taken.
    private const double NewtonShare = 1e-5;

    /// <summary>The run on <see cref="SolveOptions.EarlierSteps"/>, or null if there are none or they fail.</summary>
    public static Run? Try(RunSettings settings, Team team, Landmarks landmarks)
    {
        var delay = settings.System.Delays?.Lengths.Min() ?? double.PositiveInfinity;
        if (settings.Options.EarlierSteps is not { } earlier
            || ReplayClock.For(settings.Grid.Unfilled(), earlier, landmarks, delay) is not { } clock)
        {
            return null;
        }

        var options = settings.Options with { GivenClock = clock, Progress = null };
        if (!settings.System.HasCheapJacobian)
        {
            options = options with
            {
                NewtonTolerance = options.NewtonTolerance
                    ?? Math.Clamp(NewtonShare * settings.Grid.Tolerance!.Value, 1e-14, 1e-9),
            };
        }

        using var run = new Run(settings with { Grid = clock.Grid, Options = options }, team, null);
        try
        {
            run.Start();
            for (var n = 1; !run.Observer.IsOver; n++)
            {
                run.Observer.Observe(n, run.TakeStep());
            }
        }
        catch (ConvergenceException)
        {
            return null;
        }

        run.Conclude();
        return run;
    }
}
