using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>Picks the history of a run, and says in its statistics which one it is.</summary>
internal static class Histories
{
    // Beside the history: the recent states, right-hand sides and the linear solver's work vectors.
    private const int WorkVectors = 12;

    /// <summary>An empty history for <paramref name="size"/> of the run's unknowns.</summary>
    public static VectorHistory Create(Run run, WeightSequence weights, int size)
    {
        var (method, steps, rate) = (run.Options.History, run.Grid.Steps, run.Tempering * run.Grid.MeanStep);
        if (method == HistoryMethod.Compressed)
        {
            if (Compressor.Compress(weights, steps, run.Options.HistoryTolerance) is { } compressed)
            {
                return Compressed(run, compressed.Tempered(rate), size);
            }

            method = HistoryMethod.Fft;
            run.Warn($"No sum of exponentials gives the weights of {run.Scheme} to "
                + Invariant($"{run.Options.HistoryTolerance:G3}, so the history is exact: ")
                + "it keeps every step and takes O(N log^2 N) time.");
        }

        run.Statistics.History = method;
        MemoryBudget.Demand(
            (steps + (double)WorkVectors) * run.System.Size + (method == HistoryMethod.Fft ? 24.0 : 3.0) * steps,
            Invariant($"An exact history of {steps} steps on {run.System.Size} unknowns"),
            method == run.Options.History
                ? "The default, HistoryMethod.Compressed, keeps about sixty steps' worth."
                : "Choose a scheme whose weights can be compressed, or a larger HistoryTolerance.");
        var exact = weights.First(steps + 1);
        for (var n = 1; n < exact.Length && rate > 0; n++)
        {
            exact[n] *= Math.Exp(-rate * n);
        }

        return new ExactHistory(exact, size, method == HistoryMethod.Fft);
    }

    private static BlockedHistory Compressed(Run run, CompressedWeights weights, int size)
    {
        var statistics = run.Statistics;
        statistics.Window = Math.Max(statistics.Window, weights.Window);
        statistics.Modes = Math.Max(statistics.Modes, weights.Modes.Length);
        statistics.CompressionError = Math.Max(statistics.CompressionError, weights.Error);
        MemoryBudget.Demand(
            (CompressedHistory.Rows(weights) + (double)WorkVectors) * run.System.Size,
            Invariant($"A compressed history on {run.System.Size} unknowns"),
            "Use a coarser mesh, or several machines with SchemeGen.Petsc.",
            native: (double)CompressedHistory.Rows(weights) * run.System.Size);
        return BlockedHistory.Create(weights, size);
    }
}
