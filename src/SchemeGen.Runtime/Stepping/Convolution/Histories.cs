using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>Picks the history of a run, and says in its statistics which one it is.</summary>
internal static class Histories
{
    // Beside the history: the recent states, right-hand sides and the linear solver's work vectors.
    private const int WorkVectors = 12;

    // An exact history that nobody asked for is worth a warning only where it costs time or memory.
    private const int ManySteps = 4096, ManyValues = 1 << 20;

    // The share of the weights' magnitudes that their roundings add up to at most, as measured on oscillators.
    private const double Rounding = 6e-18, TolerableRounding = 1e-5;

    /// <summary>An empty history for <paramref name="size"/> of the run's unknowns.</summary>
    public static VectorHistory Create(Run run, WeightSequence weights, int size)
    {
        var (method, steps, rate) = (run.Options.History, run.Grid.Steps, run.Tempering * run.Grid.MeanStep);
        if (weights.Alpha > 1)
        {
            WarnOfRounding(run, weights);
        }

        if (method == HistoryMethod.Compressed)
        {
            if (Compressor.Compress(weights, steps, run.Options.HistoryTolerance) is { } compressed)
            {
                return Compressed(run, compressed.Tempered(rate), size);
            }

            method = HistoryMethod.Fft;
            if (steps > ManySteps || (double)steps * size > ManyValues)
            {
                run.Warn($"No sum of exponentials gives the weights of {run.Scheme} to "
                    + Invariant($"{run.Options.HistoryTolerance:G3}, so the history is exact: ")
                    + "it keeps every step and takes O(N log^2 N) time.");
            }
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

    // The weights are large and cancel. What rounding leaves of their sum acts as a source for the whole run.
    private static void WarnOfRounding(Run run, WeightSequence weights)
    {
        var (steps, grows) = (run.Grid.Steps, Array.Exists(weights.Branches, branch => branch.Exponent < 0));
        var first = weights.First(grows ? steps : Math.Min(steps, 64));
        var error = Rounding * first.Sum(Math.Abs) / first[0] * Math.Pow(steps, weights.Alpha);
        if (error > TolerableRounding)
        {
            run.Warn(Invariant($"Rounding errors grow with the number of steps, and with {steps} steps at order ")
                + Invariant($"{weights.Alpha} they may reach {error:0e+0} of the solution. Take fewer steps")
                + (grows ? ", or a scheme whose weights decay, such as Fbdf2." : ", with a scheme of higher order."));
        }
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
