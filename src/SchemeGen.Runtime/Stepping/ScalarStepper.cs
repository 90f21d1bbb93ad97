using System.Numerics;
using System.Runtime.CompilerServices;
using SchemeGen.CompilerServices;
using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// A <see cref="PointStepper"/> for one implicit equation on a uniform grid. It is a struct, so the JIT compiles the
/// generated loop and Newton's method for it with every call inlined. Where a step has no terms but a compressed
/// history, u0 and starting weights, it is <em>bare</em>: it then works on that history in place, and touches
/// nothing else.
/// </summary>
internal unsafe struct ScalarStepper : IStepper
{
    private readonly PointStepper general;
    private readonly ConvolutionMemory memory;
    private readonly StepObserver observer;
    private readonly NewtonPolicy policy;
    private readonly Newton newton;
    private readonly Func<double, double, double> f;
    private readonly ScalarHistory? bare;
    private readonly TimeBlock block;
    private readonly double shift, initial, start, tau, firstLag, acceptable;
    private readonly double[] past = new double[1];
    private ScalarEquation equation;

    // The last four values, u^n at n % 4. Those in the general stepper are updated only when something looks.
    private fixed double recent[4];
    private double known;

    // A bare step's past without the term of u^(n-1), which is added last so that the processor can overlap the steps.
    private double olderPast;

    /// <summary>Goes on from where a stepper is.</summary>
    public ScalarStepper(PointStepper general, ScalarReaction reaction, NewtonPolicy policy)
    {
        (this.general, this.policy, observer, Index) = (general, policy, general.Observer, general.Taken);
        memory = (ConvolutionMemory)general.Memory(0);
        (f, shift, initial) = (reaction.Value, memory.Leading, general.System.Initial[0]);
        (start, tau) = (general.Clock.Grid.Start, general.Clock.Grid.MeanStep);
        var derivative = memory.Group.Derivative;
        equation = new ScalarEquation(reaction, shift, derivative.RateOf(tau), isMonotone: derivative.Alpha <= 1);

        // A slope that served the last steps removes nine tenths of the error or more, so a change this small ends it.
        (newton, acceptable) = (policy.NewNewton(), 10 * policy.Tolerance);
        var hasTerms = !memory.Data.IsConstant || !general.Source.IsAlwaysEmpty;
        bare = hasTerms ? null : memory.History as ScalarHistory;
        (block, firstLag) = (bare?.Steps ?? default, bare?.FirstLag ?? 0);
        olderPast = bare is null ? 0 : block.Sum(Index % TimeBlock.Length);
        for (var n = 0; n < 4; n++)
        {
            recent[n] = general.States[n][0];
        }
    }

    /// <inheritdoc/>
    public int Index { get; private set; }

    /// <inheritdoc/>
    public readonly int Groups => 1;

    /// <inheritdoc/>
    public readonly StartTerms Start => general.Start;

    /// <inheritdoc/>
    public readonly ShiftedPoint Point => general.Point;

    /// <inheritdoc/>
    public readonly PointMemory Memory(int group) => memory;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Next()
    {
        if (observer.IsOver)
        {
            return false;
        }

        Index++;
        return bare is not null || general.Next();
    }

    /// <inheritdoc/>
    public readonly void Scale(double factor) => general.Scale(factor);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetKnown<TFormula>(int group, TFormula formula)
        where TFormula : struct, IRowFormula
    {
        var row = new Row(0, isSingle: true)
        {
            Past = Vector.CreateScalarUnsafe(bare is null ? Past() : olderPast),
        };
        formula.Apply(ref row);
        known = TFormula.AddsLoad ? row.Known.ToScalar() + row.Load.ToScalar() : row.Known.ToScalar();
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Solve()
    {
        if (bare is null)
        {
            SolveWithTerms();
            return;
        }

        var (guess, position) = (Guess(), (Index - 1) & (TimeBlock.Length - 1));
        var early = f(start + Index * tau, guess) + (known - (shift * guess - firstLag * initial));
        var residual = double.MultiplyAddEstimate(-firstLag, Before(1), early);
        var u = double.MultiplyAddEstimate(residual, equation.InverseSlope, guess);
        if (!(Math.Abs(u - guess) < acceptable * Math.Abs(guess)))
        {
            known -= firstLag * (Before(1) - initial);
            u = Iterate(start + Index * tau, 0, u);
        }

        recent[Index & 3] = u;

        // u adds nothing to the next sum, so that is read first and need not wait for it.
        olderPast = block.Sum(Index & (TimeBlock.Length - 1));
        block.Spread(position, u - initial);
        if (position == TimeBlock.Length - 1)
        {
            bare.CommitTo(Index);
            olderPast = block.Sum(0);
        }

        if (Index >= observer.NextWanted || (Index & (Index - 1)) == 0)
        {
            Observe();
        }
    }

    // The parabola leaves out u^(n-1), so that f can be evaluated before the last step is finished.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double Guess() => double.MultiplyAddEstimate(6, Before(2), 3 * Before(4) - 8 * Before(3));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double Before(int steps) => recent[(Index - steps) & 3];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly double Past()
    {
        memory.WriteNegativePast(0, past);
        return -past[0];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SolveWithTerms()
    {
        var (forcing, state) = (general.Source.Loads.At(0), general.States[Index]);
        known = (known + forcing) / general.Factor;
        recent[Index & 3] = state[0] = Iterate(general.Current.Time, forcing, Guess());
        general.Finish(state);
    }

    [MethodImpl(Compile.Kernel)]
    private double Iterate(double t, double forcing, double guess)
    {
        equation.Pose(t, known, forcing, double.IsNaN(guess) ? Before(1) : guess, Before(1));
        if (newton.Solve(ref equation, policy.Tolerance, policy.MayDamp(Index))
            is var outcome and not NewtonOutcome.Solved)
        {
            policy.Report(general.Clock.Grid.StepOf(Index), outcome);
        }

        return equation.Value;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly void Observe()
    {
        for (var n = 0; n < 4; n++)
        {
            general.States[n][0] = recent[n];
        }

        bare!.CommitTo(Index);
        general.Start.Correction?.Watch(Index, general.States[Index]);
        if (Index >= observer.NextWanted)
        {
            observer.Observe(Index, general.States[Index]);
        }
    }
}
