using System.Numerics.Tensors;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>The histories of all groups of unknowns in a run on any grid.</summary>
internal sealed class GradedMemory : IDisposable
{
    private readonly List<PieceHistory> histories = [];
    private readonly Run run;

    /// <summary>Empty histories, given the kernel of each group.</summary>
    public GradedMemory(Run run, IReadOnlyList<PieceKernel> kernels)
    {
        this.run = run;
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

    /// <summary>Takes the piece of step n, or throws if it is not finite.</summary>
    public void Add(int n, double[][] piece)
    {
        if (!double.IsFinite(run.System.SumOverProcesses(TensorPrimitives.SumOfMagnitudes<double>(piece[0]))))
        {
            throw run.NotFinite(n, "The solution");
        }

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
