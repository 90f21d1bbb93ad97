using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>Picks the histories of a run, says in its log which they are, and frees them in the end.</summary>
/// <param name="grid">The times.</param>
/// <param name="options">The method and the tolerance.</param>
/// <param name="tempering">The rate of a tempered derivative.</param>
/// <param name="unknowns">The size of the whole system.</param>
/// <param name="log">Where the choice and its warnings go.</param>
/// <param name="team">The threads.</param>
internal sealed class Histories(
    TimeGrid grid, SolveOptions options, double tempering, double unknowns, RunLog log, Team team) : IDisposable
{
    // Beside a history: the recent states, right-hand sides and work vectors of a step, or of each stage of a block.
    private const int WorkVectors = 12, WorkVectorsOfStage = 20;

    // An exact history that nobody asked for is worth a warning only where it costs time or memory.
    private const int ManySteps = 4096, ManyValues = 1 << 20;

    // The share of the weights' magnitudes that their roundings add up to at most, as measured on oscillators.
    private const double Rounding = 6e-18, TolerableRounding = 1e-5;

    // The share of an adaptive run down to which the exponentials reach at first.
    private const double FirstFit = 1e-3;

    private readonly List<IDisposable> owned = [];

    /// <summary>The most exponentials that a history for pieces has by now.</summary>
    public int Modes => owned.OfType<CompressedPieces>().Select(history => history.Modes).DefaultIfEmpty().Max();

    /// <summary>An empty history for weights on a uniform grid, and a number of the unknowns.</summary>
    public VectorHistory OfWeights(WeightSequence weights, int size)
    {
        var (method, steps, rate) = (options.History, grid.Steps, tempering * grid.MeanStep);
        if (weights.Alpha > 1)
        {
            WarnOfRounding(weights);
        }

        if (options.GivenHistory is { } given)
        {
            return given;
        }

        var found = method != HistoryMethod.Compressed ? null
            : Compressor.ListIfShort(weights, steps, unknowns)
                ?? Compressor.Compress(weights, steps, options.HistoryTolerance);
        if (found?.Tempered(rate) is { } compressed)
        {
            NoteCompressed(compressed.Window, compressed.Modes.Length, compressed.Error);
            DemandCompressed(CompressedHistory.Rows(compressed), WorkVectors, "several machines with SchemeGen.Petsc");
            return Own(BlockedHistory.Create(compressed, size));
        }

        return Exact(weights, size, rate, method == HistoryMethod.Compressed ? HistoryMethod.Fft : method);
    }

    /// <summary>An empty history for the pieces of a group on any grid.</summary>
    public PieceHistory OfPieces(PieceKernel kernel, OrderGroup group)
    {
        if (options.History == HistoryMethod.Fft)
        {
            log.Warn($"HistoryMethod.Fft serves convolutions on uniform grids, so {log.Scheme} sums directly here.");
        }
        else if (options.History == HistoryMethod.Compressed)
        {
            // The newest piece is summed exactly, so a whole step lies between the modes and the step that they act on.
            var longest = grid.Elapsed(grid.Steps);
            var shortest = grid.IsAdaptive ? FirstFit * longest : grid.ShortestStep(2, grid.Steps - 1);
            if (kernel.Fit(shortest, longest, options.HistoryTolerance) is { } fit)
            {
                NoteCompressed(2, fit.Modes.Length, fit.Error);
                DemandCompressed(fit.Modes.Length, WorkVectorsOfStage * kernel.Width, "a lower degree");
                return Own(new CompressedPieces(grid, tempering, group, kernel, fit, options.HistoryTolerance, team));
            }

            log.Warn(Invariant($"No sum of exponentials gives the kernel to {options.HistoryTolerance:G3} ")
                + "on this grid, so the history is direct: it keeps every step and takes O(N^2) time.");
        }

        log.Statistics.History = HistoryMethod.Direct;
        MemoryBudget.Demand(
            (grid.Steps + (double)WorkVectorsOfStage) * (kernel.Width * unknowns + 4),
            Invariant($"A direct history of {grid.Steps} steps on {unknowns} unknowns"),
            "HistoryMethod.Compressed keeps about a hundred vectors.");
        return new DirectPieces(grid, tempering, group, kernel);
    }

    /// <summary>Returns a history that a checkpoint has restored, and frees the one whose place it takes.</summary>
    public VectorHistory Replace(VectorHistory old, VectorHistory restored)
    {
        if (restored != old && owned.Remove(old))
        {
            old.Dispose();
            Own(restored);
        }

        return restored;
    }

    /// <inheritdoc/>
    public void Dispose() => owned.ForEach(history => history.Dispose());

    private T Own<T>(T history)
        where T : IDisposable
    {
        owned.Add(history);
        return history;
    }

    private ExactHistory Exact(WeightSequence weights, int size, double rate, HistoryMethod method)
    {
        var (steps, isAskedFor) = (grid.Steps, method == options.History);
        if (!isAskedFor && (steps > ManySteps || (double)steps * size > ManyValues))
        {
            log.Warn($"No sum of exponentials gives the weights of {log.Scheme} to "
                + Invariant($"{options.HistoryTolerance:G3}, so the history is exact: ")
                + "it keeps every step and takes O(N log^2 N) time.");
        }

        log.Statistics.History = method;
        MemoryBudget.Demand(
            (steps + (double)WorkVectors) * unknowns + (method == HistoryMethod.Fft ? 24.0 : 3.0) * steps,
            Invariant($"An exact history of {steps} steps on {unknowns} unknowns"),
            isAskedFor
                ? "The default, HistoryMethod.Compressed, keeps about sixty steps' worth."
                : "Choose a scheme whose weights can be compressed, or a larger HistoryTolerance.");
        var exact = weights.First(steps + 1);
        for (var n = 1; n < exact.Length && rate > 0; n++)
        {
            exact[n] *= Math.Exp(-rate * n);
        }

        return new ExactHistory(exact, size, method == HistoryMethod.Fft);
    }

    private void NoteCompressed(int window, int modes, double error)
    {
        var statistics = log.Statistics;
        statistics.Window = Math.Max(statistics.Window, window);
        statistics.Modes = Math.Max(statistics.Modes, modes);
        statistics.CompressionError = Math.Max(statistics.CompressionError, error);
    }

    private void DemandCompressed(int rows, int workVectors, string wayOut) => MemoryBudget.Demand(
        (rows + workVectors) * unknowns,
        Invariant($"A compressed history on {unknowns} unknowns"),
        $"Use a coarser mesh, or {wayOut}.",
        native: rows * unknowns);

    // The weights are large and cancel. What rounding leaves of their sum acts as a source for the whole run.
    private void WarnOfRounding(WeightSequence weights)
    {
        var (steps, grows) = (grid.Steps, Array.Exists(weights.Branches, branch => branch.Exponent < 0));
        var first = weights.First(grows ? steps : Math.Min(steps, 64));
        var error = Rounding * first.Sum(Math.Abs) / first[0] * Math.Pow(steps, weights.Alpha);
        if (error > TolerableRounding)
        {
            log.Warn(Invariant($"Rounding errors grow with the number of steps, and with {steps} steps at order ")
                + Invariant($"{weights.Alpha} they may reach {error:0e+0} of the solution. Take fewer steps")
                + (grows ? ", or a scheme whose weights decay, such as Fbdf2." : ", with a scheme of higher order."));
        }
    }
}
