using System.Runtime.CompilerServices;
using SchemeGen.CompilerServices;
using SchemeGen.History;

namespace SchemeGen.Stepping;

/// <summary>
/// Steps a single equation. It is a struct, so a generated loop is compiled for it with every call inlined. Where a
/// step has no terms but the memory and u0, it touches nothing else.
/// </summary>
internal struct ScalarStepper : IStepper
{
    private readonly Run run;
    private readonly StepTerms terms;
    private readonly GroupMemory group;
    private readonly Newton newton;
    private readonly Func<double, double, double> f;
    private readonly ScalarHistory? bare;
    private readonly TimeBlock block;
    private readonly double shift, initial, start, tau, constant, firstLag, acceptable;
    private readonly double[] state = new double[1];

    // The last four values. The ring of four in recent is brought up to date only when the run looks.
    private readonly RecentStates recent;
    private ScalarEquation equation;
    private double u1, u2, u3, u4, given;

    /// <summary>A stepper at the start of a run, or where its checkpoint left it.</summary>
    public ScalarStepper(Run run, StepTerms terms, ScalarReaction reaction)
    {
        (this.run, this.terms, group) = (run, terms, terms.Groups[0]);
        (initial, start, tau) = (run.System.Initial[0], run.Grid.Start, run.Grid.MeanStep);
        (f, shift) = (reaction.Value, group.Shift);
        equation = new ScalarEquation(reaction, shift, group.Range.Derivative.RateOf(tau));

        // A slope that served the last steps removes nine tenths of the error or more, so a change this small ends it.
        (newton, acceptable) = (run.NewNewton(), 10 * run.NewtonTolerance);
        var states = recent = new RecentStates(run.Grid, run.System.Initial, degree: 3);
        Index = run.Resume((archive, n) =>
        {
            states.Transfer(archive, n);
            terms.Transfer(archive, n);
        });
        bare = terms.IsBare ? group.History as ScalarHistory : null;
        (block, firstLag) = (bare?.Steps ?? default, bare?.FirstLag ?? 0);
        constant = (shift + firstLag) * initial;
        (u1, u2, u3, u4) = (recent[Index][0], recent[Index + 3][0], recent[Index + 2][0], recent[Index + 1][0]);
    }

    /// <inheritdoc/>
    public int Index { get; private set; }

    /// <inheritdoc/>
    public void SolveStartingBlock()
    {
        foreach (var u in Index < run.Statistics.Corrections ? terms.SolveStartingBlock() : [])
        {
            terms.Append(++Index, u);
            Report(u[0]);
        }
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Next()
    {
        if (run.IsOver)
        {
            return false;
        }

        Index++;
        if (bare is null)
        {
            terms.Begin(Index);
        }

        return true;
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddMemory()
    {
        if (bare is null)
        {
            given = -Memory();
        }
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddStartingCorrection()
    {
        if (bare is null)
        {
            terms.AddStartingCorrection();
        }
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddSource()
    {
        if (bare is null)
        {
            terms.AddSource();
        }
    }

    /// <inheritdoc/>
    public readonly void AddAveragingCorrection() => terms.AddAveragingCorrection();

    /// <inheritdoc/>
    public readonly void AddInitialDerivative(int order, double coefficient) =>
        terms.AddInitialDerivative(order, coefficient);

    /// <inheritdoc/>
    public readonly void AddDifferencedSource(int times, ReadOnlySpan<double> stencil) =>
        terms.AddDifferencedSource(times, stencil);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Solve()
    {
        if (bare is null)
        {
            SolveWithTerms();
            return;
        }

        // What depends on the last step comes last, so that the processor can overlap the steps.
        var (guess, position) = (Guess(), (Index - 1) & (TimeBlock.Length - 1));
        var early = f(start + Index * tau, guess) + (constant - shift * guess);
        var residual = double.MultiplyAddEstimate(-firstLag, u1, early - block.Sum(position));
        var u = double.MultiplyAddEstimate(residual, equation.InverseSlope, guess);
        if (!(Math.Abs(u - guess) < acceptable * Math.Abs(guess)))
        {
            u = Iterate(start + Index * tau, constant - block.Sum(position) - firstLag * u1, u);
        }

        block.Spread(position, u - initial);
        if (position == TimeBlock.Length - 1)
        {
            bare.CommitTo(Index);
        }

        Report(u);
    }

    // The parabola leaves out u^(n-1), so that f can be evaluated before the last step is finished.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double Guess() => double.MultiplyAddEstimate(6, u2, 3 * u4 - 8 * u3);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly double Memory()
    {
        state[0] = 0;
        group.History.SubtractSum(0, state);
        return -state[0];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SolveWithTerms()
    {
        var rightSide = (given + group.Nodal.At(0) + group.Load.At(0)) / terms.Scale;
        state[0] = Iterate(run.Grid[Index], rightSide, Guess());
        terms.Append(Index, state);
        Report(state[0]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Iterate(double t, double known, double guess)
    {
        equation.Pose(t, known, double.IsNaN(guess) ? u1 : guess, u1);
        run.Conclude(Index, newton.Solve(ref equation, run.MayDamp(Index)));
        return equation.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Report(double u)
    {
        (u4, u3, u2, u1) = (u3, u2, u1, u);
        if (Index >= run.NextObserved)
        {
            Observe();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly void Observe()
    {
        (recent[Index][0], recent[Index + 3][0], recent[Index + 2][0], recent[Index + 1][0]) = (u1, u2, u3, u4);
        bare?.CommitTo(Index);
        run.Observe(Index, recent[Index]);
    }
}
