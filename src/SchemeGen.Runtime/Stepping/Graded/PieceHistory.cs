using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The memory of one group of unknowns on any grid. A step calls <see cref="Sum"/> and then <see cref="Add"/>.
/// Under tempering, pieces and sums are those of exp(lambda (t - t_n)) u, where t_n ends their own step.
/// </summary>
internal abstract class PieceHistory : IDisposable
{
    // Beside the history, for each coefficient of a piece: stages, loads and the Krylov vectors of a block.
    private const int WorkVectors = 20;

    /// <summary>The history that the run's options ask for. It is noted in the run's statistics.</summary>
    public static PieceHistory Create(Run run, OrderGroup group, PieceKernel kernel)
    {
        var (options, statistics, grid) = (run.Options, run.Statistics, run.Grid);
        var size = (double)run.System.Size;
        if (options.History == HistoryMethod.Fft)
        {
            run.Warn($"HistoryMethod.Fft serves convolutions on uniform grids, so {run.Scheme} sums directly here.");
        }
        else if (options.History == HistoryMethod.Compressed)
        {
            // The newest piece is summed exactly, so a whole step lies between the modes and the step that they act on.
            var (shortest, longest) = (grid.ShortestStep(2, grid.Steps - 1), grid.Elapsed(grid.Steps));
            if (PowerModes.Fit(kernel.Powers, shortest, longest, options.HistoryTolerance) is { } fit)
            {
                (statistics.Window, statistics.Modes) = (2, Math.Max(statistics.Modes, fit.Modes.Length));
                statistics.CompressionError = Math.Max(statistics.CompressionError, fit.Error);
                MemoryBudget.Demand(
                    (fit.Modes.Length + WorkVectors * kernel.Width) * size,
                    Invariant($"A compressed history on {size} unknowns"),
                    "Use a coarser mesh or a lower degree.",
                    native: (double)fit.Modes.Length * size);
                return new CompressedPieces(run, group, kernel, fit);
            }

            run.Warn(Invariant($"No sum of exponentials gives the kernel to {options.HistoryTolerance:G3} ")
                + "on this grid, so the history is direct: it keeps every step and takes O(N^2) time.");
        }

        statistics.History = HistoryMethod.Direct;
        MemoryBudget.Demand(
            (grid.Steps + (double)WorkVectors) * (kernel.Width * size + 4),
            Invariant($"A direct history of {grid.Steps} steps on {size} unknowns"),
            "HistoryMethod.Compressed keeps about a hundred vectors.");
        return new DirectPieces(run, group, kernel);
    }

    /// <summary>Writes what the steps before n give to its sums, in the group's part of each vector.</summary>
    public abstract void Sum(int n, double[][] sums);

    /// <summary>Takes the group's part of the piece of the step that has just been solved.</summary>
    public abstract void Add(double[][] piece);

    /// <summary>Saves the history after step n, or restores it.</summary>
    public abstract void Transfer(Archive archive, int n);

    /// <inheritdoc/>
    public virtual void Dispose()
    {
    }
}
