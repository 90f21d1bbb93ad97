using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Turns the calls of a generated loop into multiples of stored vectors, so that a stepper can sum them in one pass.
/// Step n is Scale (W_0 M + K) u - Scale R(t, u) = M (nodal terms - memory) + load terms + source samples.
/// </summary>
internal sealed class StepTerms : IDisposable
{
    private readonly Run run;
    private readonly IReadOnlyList<SeparableLoad> sources;
    private readonly bool isIntegrated;
    private readonly StartingCorrection? starting;
    private readonly DirectAveraging? averaging;
    private PowerDefect[]? averagingDefects;
    private DifferencedSource? differenced;
    private int n;

    /// <summary>Builds the weights and histories of a run.</summary>
    public StepTerms(ConvolutionScheme scheme, Run run)
    {
        (this.run, sources) = (run, run.System.SeparableSources);
        isIntegrated = scheme.Has(SchemeTraits.IntegratedSource);
        averaging = DirectAveraging.Create(scheme, run);
        (Groups, Shifts) = (new GroupMemory[run.System.Groups.Count], new double[run.System.Groups.Count]);
        try
        {
            for (var g = 0; g < Groups.Length; g++)
            {
                Groups[g] = new GroupMemory(averaging?.Steps ?? scheme, run, run.System.Groups[g]);
                Shifts[g] = Groups[g].Shift;
                run.Statistics.Corrections = Math.Max(run.Statistics.Corrections, Groups[g].Starting?.Count ?? 0);
            }
        }
        catch
        {
            Dispose();
            throw;
        }

        starting = run.Statistics.Corrections > 0 ? new StartingCorrection(run, this) : null;
        IsBare = sources.Count == 0 && run.Statistics.Corrections == 0 && Groups[0].Baseline.IsConstant
            && !scheme.Has(SchemeTraits.Averaged | SchemeTraits.InitiallyCorrected | SchemeTraits.IntegratedSource);
        if (starting is null)
        {
            WarnOfSampledMass();
        }
    }

    /// <summary>The groups of unknowns.</summary>
    public GroupMemory[] Groups { get; }

    /// <summary>W_0 of each group.</summary>
    public double[] Shifts { get; }

    /// <summary>Whether the first group's only term, on every step, is W_0 u0.</summary>
    public bool IsBare { get; }

    /// <summary>The factor of u in this step's equation: 1 but in the first steps of an integrated source.</summary>
    public double Scale { get; private set; } = 1;

    /// <summary>Where and with what weights this step samples the part of the source that is not separable.</summary>
    public List<Sample> SourceSamples { get; } = [];

    /// <summary>The right-hand side near the start.</summary>
    public InitialDerivatives InitialDerivatives => field ??= new(run, Groups);

    /// <summary>Begins step n with the terms of the initial data.</summary>
    public void Begin(int step)
    {
        n = step;
        SourceSamples.Clear();
        foreach (var group in Groups)
        {
            group.Nodal.Clear();
            group.Load.Clear();
            if (!isIntegrated)
            {
                group.Baseline.Add(group.Shift, run.Grid.Elapsed(n), group.Nodal);
                group.Baseline.AddDerivative(-1, run.Grid.Elapsed(n), group.Nodal);
            }
        }
    }

    /// <inheritdoc cref="IStepper.AddStartingCorrection"/>
    public void AddStartingCorrection() => starting?.Add(n);

    /// <inheritdoc cref="IStepper.AddSource"/>
    public void AddSource()
    {
        for (var k = 0; k < sources.Count; k++)
        {
            AddLoad(sources[k].Forcing.At(run.Grid[n], run.Grid.Elapsed(n)), sources[k].Load);
        }

        if (run.System.HasGeneralSource)
        {
            SourceSamples.Add(new Sample(run.Grid[n], 1));
        }
    }

    /// <inheritdoc cref="IStepper.AddAveragingCorrection"/>
    public void AddAveragingCorrection()
    {
        averagingDefects ??= averaging is not null ? [] : Array.ConvertAll(
            Groups, group => new PowerDefect(group.Derivative, group.Derivative.Alpha, run.Grid.Steps));
        var start = InitialDerivatives[0];
        for (var g = 0; g < Groups.Length; g++)
        {
            // At first v = G(0) t^alpha / (c Gamma(1 + alpha)), and the convolution misses r_n of that power.
            var (coefficient, alpha) = Groups[g].Derivative.Terms[0];
            var leading = Math.Pow(run.Grid.MeanStep, alpha) * Special.ReciprocalGamma(1 + alpha) / coefficient;
            var defect = averaging?.Defect(g, n) ?? averagingDefects[g].At(n);
            Groups[g].Load.Add(-defect * leading * Groups[g].Baseline.Decay(run.Grid.Elapsed(n)), start);
            averaging?.AddPast(g, n, Groups[g]);
        }
    }

    /// <inheritdoc cref="IStepper.AddInitialDerivative"/>
    public void AddInitialDerivative(int order, double coefficient) =>
        AddLoad(coefficient, InitialDerivatives[order]);

    /// <inheritdoc cref="IStepper.AddDifferencedSource"/>
    public void AddDifferencedSource(int times, ReadOnlySpan<double> stencil)
    {
        if (differenced is null)
        {
            differenced = new DifferencedSource(run.Grid, times, stencil.ToArray());
            run.Suspicion = Norms.Squared(run.System, run.System.Initial) == 0 ? ""
                : $" {run.Scheme} also has an error in proportion to the initial value, which may be the cause: "
                    + "solve for u - u(0), or use Fbdf2.";
            run.Watch(new OffsetWatch(
                (ConvolutionScheme)run.Scheme, differenced, run.System, run.Grid, run.Tempering, run.Warn));
        }

        for (var k = 0; k < sources.Count; k++)
        {
            AddLoad(differenced.Of(sources[k].Forcing, n), sources[k].Load);
        }

        if (run.System.HasGeneralSource)
        {
            SourceSamples.AddRange(differenced.Samples(n));
        }

        // The scheme sees u switch on at the start, and its first values carry the overshoot of a differenced jump.
        // Dividing that out changes nothing for a linear problem, and gives R and the boundary the true u.
        Scale = differenced.Jump(n);
        foreach (var group in Groups)
        {
            var (terms, decay) = (group.Derivative.Terms, group.Baseline.Decay(run.Grid.Elapsed(n)));
            if (group.Derivative.Alpha <= 1)
            {
                group.Nodal.Add(differenced.OfInitialValue(terms, n) * decay, run.System.Initial);
                continue;
            }

            // Above order 1 the term of u0 is not integrable, so the scheme acts on u - u0.
            var ofRate = differenced.OfInitialRate(terms, n) * decay;
            group.Baseline.Add(Scale * group.Shift, run.Grid.Elapsed(n), group.Nodal);
            group.Nodal.Add(ofRate, run.System.InitialRate!);
            group.Nodal.Add(ofRate * run.Tempering, run.System.Initial);
        }
    }

    /// <summary>Solves for u^1 to u^m together, and returns them. The stepper then takes them one by one.</summary>
    public double[][] SolveStartingBlock()
    {
        var values = starting!.SolveBlock();
        WarnOfSampledMass();
        return values;
    }

    /// <summary>Appends u^step to the histories, and throws unless it is finite.</summary>
    public void Append(int step, double[] u)
    {
        averaging?.Append(step, u);
        var check = 0.0;
        foreach (var group in Groups)
        {
            check += group.Append(Scale, u, run.Grid.Elapsed(step), run.Team);
        }

        if (!double.IsFinite(run.System.SumOverProcesses(check)))
        {
            throw run.NotFinite(step, "The solution");
        }

        starting?.Watch(step, u);
    }

    /// <summary>Saves the starting values and the histories after a step, or restores them.</summary>
    public void Transfer(Archive archive, int step)
    {
        averaging?.Transfer(archive, step);
        starting?.Transfer(archive, step);
        foreach (var group in Groups)
        {
            group.Transfer(archive, step);
        }
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        foreach (var group in Groups)
        {
            group?.Dispose();
        }
    }

    private void WarnOfSampledMass()
    {
        if (!isIntegrated && sources.Count > 0)
        {
            run.WarnOfSampledMass(mu => run.Statistics.Corrections > 0 && Groups.All(group =>
                group.Starting?.Exponents.Any(s => Math.Abs(s - group.Derivative.Alpha - mu) < 1e-6) == true));
        }
    }

    private void AddLoad(double coefficient, double[] load)
    {
        if (!double.IsFinite(coefficient))
        {
            throw run.NotFinite(n, "The forcing");
        }

        foreach (var group in Groups)
        {
            group.Load.Add(coefficient, load);
        }
    }
}

/// <summary>A node of a quadrature in time.</summary>
internal readonly record struct Sample(double Time, double Weight);
