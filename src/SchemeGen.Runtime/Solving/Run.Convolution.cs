using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <content>The parts of a scheme whose steps have one stage.</content>
internal sealed partial class Run
{
    private void Execute(PointScheme scheme)
    {
        if (grid.IsAdaptive || (scheme.IsStable && !options.IsExplicitOn(system)))
        {
            TakeSteps(scheme);
        }
        else
        {
            TakeWatchedSteps(scheme);
        }
    }

    private void TakeWatchedSteps(PointScheme scheme)
    {
        var stability = new StabilityWatch(scheme, system, grid, options, Log.Statistics, tempering, mayStop, Log.Warn);
        observer.Watch(stability);
        if (OnsetWatch.Concerns(scheme, system))
        {
            observer.Watch(new OnsetWatch(system, grid, stability.FirstKeptStep, tempering, Log));
        }

        var swings = SwingWatch.Concerns(scheme, grid)
            ? new SwingWatch(scheme, system, grid, options, system.OnAnyProcess(mayStop), Log)
            : null;
        if (swings is not null)
        {
            observer.Watch(swings);
        }

        try
        {
            TakeSteps(scheme);
        }
        catch (ConvergenceException failure)
        {
            if (stability.Explain(failure, swings?.Cause()) is { } explained)
            {
                throw explained;
            }

            throw;
        }
    }

    private void TakeSteps(PointScheme scheme)
    {
        switch (scheme)
        {
            case SlopeScheme slopes:
                TakeSteps(slopes);
                break;
            case IntegralScheme integral:
                TakeSteps(integral);
                break;
            default:
                TakeSteps((ConvolutionScheme)scheme);
                break;
        }
    }

    private StepEquation NewEquation(SolveOptions chosen, int? guessDegree = null) =>
        new(system, chosen, new RecentStates(grid, system.Initial, guessDegree ?? system.GuessDegree), policy, Log);

    private ShiftedPoint? PointOf(PointScheme scheme, StepEquation equation) =>
        scheme.IsShifted ? new(scheme, system, equation.States, grid, tempering, Log) : null;

    // Gives a scheme that computes only the ends of its steps a curve between them, if the run needs one.
    private void FollowEnds(Scheme scheme)
    {
        if (grid.IsAdaptive || settings.StopWhen is not null || system.Delays is not null)
        {
            // An adaptive run judges a step by its curve, so that must not be better than the scheme.
            var order = system.Groups.Min(group => scheme.OrderAt(group.Derivative.Alpha));
            var degree = Math.Max(1, (int)Math.Ceiling(order) - (grid.IsUniform ? 0 : 1));
            var reach = ReachOfCurve(grid.IsAdaptive && settings.IsDense);
            var curve = new PointCurve(system, grid, degree, reach) { Tempering = tempering };
            (Curve, LocalError) = (curve, curve);
        }
    }

    private void DriveFromStart(PointStepper made, Action generated)
    {
        FollowEnds(settings.Scheme);
        Drive(made, () =>
        {
            if (made.Taken == 0)
            {
                made.TakeStart();
            }

            generated();
        });
    }

    private void TakeSteps(ConvolutionScheme scheme)
    {
        var hasWeights = grid.IsUniform && system.Groups.All(group => group.Derivative.Moving.Length == 0);
        var isPlain = hasWeights && options.Linearisation == Linearisation.Implicit && !scheme.IsShifted;
        var scalar = isPlain ? system.AsScalar : null;
        var equation = NewEquation(options, scalar is null ? null : 3);
        var made = hasWeights ? OnUniformGrid(scheme, equation) : OnAnyGrid(scheme, equation);
        DriveFromStart(made, () =>
        {
            if (scalar is null)
            {
                scheme.Drive(ref made);
            }
            else
            {
                var specialised = new ScalarStepper(made, scalar, policy);
                scheme.Drive(ref specialised);
            }
        });
    }

    private PointStepper OnUniformGrid(ConvolutionScheme scheme, StepEquation equation)
    {
        var averaging = scheme.Has(SchemeTraits.AveragingMayVanish)
            ? DirectAveraging.Create(scheme, system, grid, tempering)
            : null;
        var differences = scheme.Differences is var (times, stencil) ? Differences(scheme, times, stencil) : null;
        var memories = new ConvolutionMemory[system.Groups.Count];
        for (var g = 0; g < memories.Length; g++)
        {
            var group = system.Groups[g];
            var weights = DiscreteDerivative.OfSteps(averaging?.Steps ?? scheme, group.Derivative, grid);
            var baseline = new Baseline(system, group.Derivative, tempering, leavesLastDatum: differences is not null);
            memories[g] = new ConvolutionMemory(group, weights, baseline, histories, team);
        }

        var source = new StepSource(system, differences, averaging, Log) { Point = PointOf(scheme, equation) };
        var derivatives = new InitialDerivatives(system, grid, memories, scheme, tempering, Log);
        var correction = scheme.CorrectionCount == 0 ? null : Correction(scheme, memories, source, derivatives);
        var start = new StartTerms(grid, memories, derivatives, correction, differences, averaging)
        {
            Lists = [.. system.Groups.Select(
                group => ListedCorrection.Of(scheme, group.Derivative, grid.Steps, averaging is null))],
        };
        return new PointStepper(system, memories, source, start, equation, clock, observer, Log, team);
    }

    private StartingCorrection? Correction(
        ConvolutionScheme scheme, ConvolutionMemory[] memories, StepSource source, InitialDerivatives derivatives)
    {
        var weights = Array.ConvertAll(
            memories, memory => StartingWeights.Create(scheme, memory.Derivative, grid.Steps, Log.Warn));
        return Array.TrueForAll(weights, own => own is null) ? null : new StartingCorrection(
            system,
            grid,
            memories,
            weights,
            isDefault: scheme.CorrectionCount is null,
            new StartingBlock(system, grid, memories, source, policy, settings.StartingValue),
            derivatives,
            Log);
    }

    private DifferencedSource Differences(ConvolutionScheme scheme, int times, double[] stencil)
    {
        var differences = new DifferencedSource(grid, times, stencil);
        observer.Watch(new OffsetWatch(scheme, differences, system, grid, tempering, Log.Warn));
        Log.Suspicion = Norms.Squared(system, system.Initial) == 0 ? ""
            : $" {scheme} also has an error in proportion to the initial value, which may be the cause: "
                + "solve for u - u(0), or use Fbdf2.";
        return differences;
    }

    private PointStepper OnAnyGrid(ConvolutionScheme scheme, StepEquation equation)
    {
        if (scheme.Stencils is null)
        {
            throw NeedsUniformGrid();
        }

        if (scheme.CorrectionCount is > 0 and var count)
        {
            throw new ArgumentException(
                Invariant(
                    $"Starting weights need a uniform grid and a constant order, but CorrectionCount is {count}. ")
                + "Leave it unset: on a graded grid the short first steps do their work.");
        }

        if (system.Groups.Max(group => group.Derivative.Alpha) is > 1 and var alpha)
        {
            throw Require.Refusal("alpha", $"at most 1 for {scheme} on a grid that is not uniform", alpha);
        }

        return OfSlopes(scheme, equation);
    }

    private ArgumentException NeedsUniformGrid() => new(
        $"{Log.Scheme} needs a uniform grid. L1 and the DG schemes, Dg0 to Dg3, take any grid, as do L21Sigma, L12, "
        + "L2, ProductTrapezoidal and Pece"
        + (grid.IsAdaptive ? ", and so can adapt; problem.Solve(end, tolerance) picks one for you." : "."));
}
