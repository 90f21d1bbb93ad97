using System.Numerics.Tensors;
using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The memory of the piecewise linear interpolant, on any grid. Its baseline is the value before the step, and its
/// past comes from the slopes of the earlier steps.
/// </summary>
internal sealed class SlopeMemory : PointMemory
{
    private readonly SlopeKernel kernel;
    private readonly PieceHistory history;
    private readonly RecentStates states;
    private readonly double tempering;

    // The past while a step is open, and then its slope.
    private readonly double[][] work;

    /// <summary>The memory of a group, with an empty history.</summary>
    public SlopeMemory(OrderGroup group, RecentStates states, double tempering, Histories histories)
        : base(group, new double[states[0].Length])
    {
        (kernel, this.states, this.tempering) = (new SlopeKernel(group.Derivative), states, tempering);
        (history, work) = (histories.OfPieces(kernel, group), [new double[Baseline.Length]]);
    }

    /// <inheritdoc/>
    internal override void Evaluate(in TimeStep step)
    {
        Leading = kernel.LeadingWeight(step.Length);
        TensorPrimitives.Multiply(Own(states[step.Index - 1]), Math.Exp(-tempering * step.Length), Own(Baseline));
        history.Evaluate(step, work);
    }

    /// <inheritdoc/>
    internal override void WriteNegativePast(int first, Span<double> target) =>
        TensorPrimitives.Negate(work[0].AsSpan(Group.Start + first, target.Length), target);

    /// <inheritdoc/>
    internal override bool Commit(in TimeStep step, double[][] piece)
    {
        var slope = Own(work[0]);
        TensorPrimitives.Subtract(Own(piece[0]), Own(Baseline), slope);
        TensorPrimitives.Multiply(slope, 1 / step.Length, slope);
        return history.Commit(step, work);
    }

    /// <inheritdoc/>
    internal override void Transfer(Archive archive, int n) => history.Transfer(archive, n);

    private Span<double> Own(double[] vector) => vector.AsSpan(Group.Start, Group.Length);
}
