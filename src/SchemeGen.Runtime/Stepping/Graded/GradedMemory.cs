using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>The histories of all groups of unknowns in a run on any grid.</summary>
internal sealed class GradedMemory : IDisposable
{
    private readonly List<PieceHistory> histories = [];

    /// <summary>Empty histories, given the kernel of each group.</summary>
    public GradedMemory(Run run, IReadOnlyList<PieceKernel> kernels)
    {
        if (run.StartingValue is not null)
        {
            run.Warn($"{run.Scheme} takes no starting weights here, so the problem's StartingValues are not used.");
        }

        try
        {
            for (var g = 0; g < kernels.Count; g++)
            {
                histories.Add(PieceHistory.Create(run, run.System.Groups[g], kernels[g]));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <inheritdoc cref="PieceHistory.Sum"/>
    public void Sum(int n, double[][] sums)
    {
        foreach (var history in histories)
        {
            history.Sum(n, sums);
        }
    }

    /// <inheritdoc cref="PieceHistory.Add"/>
    public void Add(double[][] piece)
    {
        foreach (var history in histories)
        {
            history.Add(piece);
        }
    }

    /// <inheritdoc cref="PieceHistory.Transfer"/>
    public void Transfer(Archive archive, int n) => histories.ForEach(history => history.Transfer(archive, n));

    /// <inheritdoc/>
    public void Dispose() => histories.ForEach(history => history.Dispose());
}
