using SchemeGen.CompilerServices;

namespace SchemeGen.Stepping;

/// <content>The parts of a discontinuous Galerkin scheme.</content>
internal sealed partial class Run
{
    // Limits of lambda tau: a polynomial stands for exp(lambda t) u.
    private const double CoarseTempering = 2, StrongestTempering = 20;

    private void Execute(GalerkinScheme scheme)
    {
        CheckOptions(scheme);
        var stages = new Stages(scheme, grid, tempering);
        var past = system.Scratch(ScratchList.Past, stages.Count);
        var polynomials = new Polynomials(scheme, system, grid, stages.Tempering, ReachOfCurve(settings.IsDense));
        var equation = new GalerkinEquation(system, stages, policy);
        GalerkinMemory[] memories =
        [
            .. system.Groups.Select(group => new GalerkinMemory(scheme, group, stages, past, histories)),
        ];
        var rates = system.Groups.Any(group => group.Derivative.Alpha > 1)
            ? new Rates(scheme, system, stages, equation, memories, tempering, histories)
            : null;
        var source = new SourceMoments(scheme, system, stages, Log);
        var made = new GalerkinStepper(
            system, memories, past, stages, source, equation, polynomials, rates, clock, observer, Log, team);
        (Curve, Recorder.WithinStep) = (polynomials, polynomials.At);
        LocalError = clock.Retries ? new GalerkinError(system, stages, polynomials, equation, made.Values, past) : null;
        Drive(made, () => scheme.Drive(made));
    }

    private void CheckOptions(Scheme scheme)
    {
        WarnOfUnusedStartingValues();
        if (options.Linearisation != Linearisation.Implicit && system.Reaction != ReactionForm.None)
        {
            Log.Warn($"{scheme} is always implicit, so Linearisation.{options.Linearisation} is not used.");
        }

        var strongest = tempering == 0 || grid.IsAdaptive
            ? 0
            : tempering * Enumerable.Range(1, grid.Steps).Max(grid.Step);
        if (strongest > CoarseTempering)
        {
            var message = Invariant($"Tempering times the longest step is {strongest:G3}. {scheme} follows ")
                + Invariant($"exp(lambda t) u with polynomials, which need about {CoarseTempering} or less. ")
                + "Take shorter steps.";
            Log.Warn(strongest <= StrongestTempering ? message : throw new ArgumentException(message));
        }
    }
}
