using System.Collections.Concurrent;

namespace SchemeGen.Samples.Tables;

/// <summary>A cell beside what was computed for it.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Error">The computed error, or null if the run failed.</param>
/// <param name="Note">The reduction that was used, or the cause of the failure.</param>
internal sealed record Comparison(Cell Cell, double? Error, string? Note)
{
    /// <summary>The relative distance from the target, with its sign.</summary>
    public double? Deviation => Error / Cell.Target - 1;
}

/// <summary>A table of a paper, computed again.</summary>
internal sealed record Reproduction(PaperTable Table, IReadOnlyList<Comparison> Rows)
{
    /// <summary>The cells that are not within the table's tolerance.</summary>
    public IEnumerable<Comparison> Misses => Rows.Where(IsMiss);

    /// <summary>Computes cells of a table, and reports the fraction that is done.</summary>
    /// <remarks>
    /// A series is the unit of work. Its cells usually share a reference, so workers seldom wait for each other, and
    /// separate runs use the cores better than the threads of one run do.
    /// </remarks>
    public static Reproduction Of(
        PaperTable table, IReadOnlyList<Cell> cells, Workspace workspace, Action<double> report)
    {
        var allSeries = cells.Index().GroupBy(entry => entry.Item.Series).ToArray();
        var fitInMemory = (int)(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (2e9 * table.Gigabytes));
        var workers = Math.Max(1, Math.Min(fitInMemory, Math.Min(allSeries.Length, Environment.ProcessorCount)));
        var options = workspace.Options with { Threads = Environment.ProcessorCount / workers };

        var rows = new Comparison[cells.Count];
        var done = new double[cells.Count];
        Parallel.ForEach(
            Partitioner.Create(allSeries, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = workers },
            series =>
            {
                foreach (var (i, cell) in series)
                {
                    var progress = new Listener(fraction =>
                    {
                        done[i] = Math.Max(done[i], fraction);
                        report(done.Average());
                    });
                    rows[i] = Compare(table, cell, workspace with { Options = options with { Progress = progress } });
                    progress.Report(1);
                }
            });
        return new(table, rows);
    }

    /// <summary>Whether a cell failed, or is not within the table's tolerance.</summary>
    public bool IsMiss(Comparison row) => !(row.Deviation is { } deviation && Math.Abs(deviation) <= Table.Tolerance);

    private static Comparison Compare(PaperTable table, Cell cell, Workspace workspace)
    {
        try
        {
            var computed = table.Compute(cell, workspace);
            return new(cell, computed.Error, computed.Reduction);
        }
        catch (Exception failure) when (failure is ConvergenceException or InsufficientMemoryException)
        {
            return new(cell, null, failure.Message);
        }
    }

    // Progress<T> would report later, on another thread.
    private sealed class Listener(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
