using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>
/// A compressed history that moves values from its window into its modes a block of steps at a time. Mode q holds
/// the sum of exp(-rate_q age) v over the values that it has absorbed, where the newest of them has age 0.
/// </summary>
/// <param name="weights">The weights.</param>
/// <param name="block">The steps in a block.</param>
/// <param name="window">The values that are not absorbed when a block begins.</param>
internal abstract class BlockedHistory(CompressedWeights weights, int block, int window) : VectorHistory
{
    /// <summary>An empty history of the kind that suits the number of unknowns.</summary>
    public static BlockedHistory Create(CompressedWeights weights, int size) =>
        size == 1 ? new ScalarHistory(weights) : new CompressedHistory(weights, size);

    /// <inheritdoc/>
    public override VectorHistory Transfer(Archive archive, int size, int count)
    {
        // A restored history goes on with the weights that its modes were built with.
        var stored = weights.Transfer(archive);
        var history = archive.IsReading ? Create(stored, size) : this;
        try
        {
            history.TransferVectors(archive, size, count);
            return history;
        }
        catch when (archive.IsReading)
        {
            history.Dispose();
            throw;
        }
    }

    /// <summary>Copies mode q out of the history, or into it.</summary>
    protected abstract void CopyMode(int q, Span<double> vector, bool inwards);

    /// <summary>Copies v^j, which is not yet absorbed, out of the history, or into its window.</summary>
    protected abstract void CopyValue(int j, Span<double> vector, bool inwards);

    /// <summary>Computes what the window and the modes give to the sums of the block that begins.</summary>
    protected abstract void BeginBlock();

    private void TransferVectors(Archive archive, int size, int count)
    {
        var (vector, blockStart) = (new double[size], count / block * block);
        var absorbed = Math.Max(0, blockStart - window);
        archive.Expect(absorbed, "absorbed steps");
        Count = archive.IsReading ? blockStart : Count;
        for (var q = 0; q < weights.Modes.Length; q++)
        {
            Pass(archive, vector, inwards => CopyMode(q, vector, inwards));
        }

        for (var j = absorbed + 1; j <= (archive.IsReading ? blockStart : count); j++)
        {
            Pass(archive, vector, inwards => CopyValue(j, vector, inwards));
        }

        if (archive.IsReading)
        {
            BeginBlock();
            Replay(archive, vector, count);
        }
    }

    private static void Pass(Archive archive, double[] vector, Action<bool> copy)
    {
        if (!archive.IsReading)
        {
            copy(false);
        }

        archive.Transfer(vector);
        if (archive.IsReading)
        {
            copy(true);
        }
    }
}
