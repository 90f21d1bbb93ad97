using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The pieces of one group of unknowns on any grid. Under tempering, pieces and sums are those of
/// exp(lambda (t - t_n)) u, where t_n ends their own step.
/// </summary>
internal abstract class PieceHistory(OrderGroup group)
{
    /// <summary>Writes what the earlier steps give to the sums of a step, in the group's part of each vector.</summary>
    public abstract void Evaluate(in TimeStep step, double[][] sums);

    /// <summary>Takes the group's part of the piece of the step last evaluated; returns whether it is finite.</summary>
    public bool Commit(in TimeStep step, double[][] piece)
    {
        Add(step, piece);
        return Blas.IsFinite(Own(piece[0]));
    }

    /// <summary>Replaces the newest piece, before the next is committed.</summary>
    public abstract void Revise(double[][] piece);

    /// <summary>Saves the history after step n, or restores it.</summary>
    public abstract void Transfer(Archive archive, int n);

    /// <summary>The first unknown.</summary>
    protected int Start => group.Start;

    /// <summary>The number of unknowns.</summary>
    protected int Size => group.Length;

    /// <summary>The group's part of a vector.</summary>
    protected Span<double> Own(double[] vector) => vector.AsSpan(group.Start, group.Length);

    /// <summary>Takes the piece.</summary>
    protected abstract void Add(in TimeStep step, double[][] piece);
}
