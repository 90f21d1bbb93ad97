using System.Runtime.CompilerServices;
using SchemeGen.CompilerServices;
using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Steps any system. One parallel pass sums the memory, the other terms, the guess and a nodal reaction.
/// </summary>
internal sealed class VectorStepper : IStepper
{
    private readonly Run run;
    private readonly StepTerms terms;
    private readonly StepEquation equation;
    private bool withMemory;

    /// <summary>A stepper at the start of a run, or where its checkpoint left it.</summary>
    public VectorStepper(Run run, StepTerms terms)
    {
        (this.run, this.terms, equation) = (run, terms, new StepEquation(run));
        Index = run.Resume((archive, n) =>
        {
            equation.States.Transfer(archive, n);
            terms.Transfer(archive, n);
        });
    }

    /// <inheritdoc/>
    public int Index { get; private set; }

    /// <inheritdoc/>
    public void SolveStartingBlock()
    {
        foreach (var u in Index < run.Statistics.Corrections ? terms.SolveStartingBlock() : [])
        {
            u.CopyTo(equation.States[++Index], 0);
            terms.Append(Index, u);
            run.Observe(Index, u);
        }
    }

    /// <inheritdoc/>
    public bool Next()
    {
        if (!run.IsOver)
        {
            terms.Begin(++Index);
        }

        return !run.IsOver;
    }

    /// <inheritdoc/>
    public void AddMemory() => withMemory = true;

    /// <inheritdoc/>
    public void AddStartingCorrection() => terms.AddStartingCorrection();

    /// <inheritdoc/>
    public void AddSource() => terms.AddSource();

    /// <inheritdoc/>
    public void AddAveragingCorrection() => terms.AddAveragingCorrection();

    /// <inheritdoc/>
    public void AddInitialDerivative(int order, double coefficient) => terms.AddInitialDerivative(order, coefficient);

    /// <inheritdoc/>
    public void AddDifferencedSource(int times, ReadOnlySpan<double> stencil) =>
        terms.AddDifferencedSource(times, stencil);

    /// <inheritdoc/>
    public void Solve()
    {
        equation.Begin(Index);
        var load = terms.Groups[0].Load.Count > 0 || terms.SourceSamples.Count > 0 ? equation.Load : null;
        foreach (var group in terms.Groups)
        {
            var job = new RightSideJob(group, equation, load, withMemory, terms.Scale);
            run.Team.For(group.Range.Length, VectorHistory.Grain, job);
        }

        foreach (var sample in terms.SourceSamples)
        {
            run.System.AddSource(sample.Time, sample.Weight / terms.Scale, equation.Load);
        }

        var u = equation.Solve(terms.Shifts, load is not null);
        if (withMemory)
        {
            terms.Append(Index, u);
        }

        run.Observe(Index, u);
    }

    private readonly struct RightSideJob(
        GroupMemory group, StepEquation equation, double[]? load, bool withMemory, double scale) : IRangeJob
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int start, int end, int worker)
        {
            for (var part = start; part < end; part += VectorHistory.Grain)
            {
                var (first, count) = (group.Range.Start + part, Math.Min(VectorHistory.Grain, end - part));
                var nodal = equation.Nodal.AsSpan(first, count);
                group.Nodal.Evaluate(first, nodal);
                if (withMemory)
                {
                    group.History.SubtractSum(part, nodal);
                }

                Unscale(nodal);
                if (load is not null)
                {
                    group.Load.Evaluate(first, load.AsSpan(first, count));
                    Unscale(load.AsSpan(first, count));
                }

                equation.Prepare(first, count);
            }
        }

        private void Unscale(Span<double> values)
        {
            for (var i = 0; scale != 1 && i < values.Length; i++)
            {
                values[i] /= scale;
            }
        }
    }
}
