using System.Collections.Concurrent;

namespace SchemeGen.Samples.Tables;

/// <summary>What the cells of one paper have in common: settings, and results that several of them need.</summary>
internal sealed record Workspace
{
    private readonly ConcurrentDictionary<object, Lazy<object>> shared = new();

    /// <summary>Which cells may be reduced.</summary>
    public Effort Effort { get; init; }

    /// <summary>The most steps of a reference solution. A quick check of large errors can lower it.</summary>
    public int MostReferenceSteps { get; init; } = int.MaxValue;

    /// <summary>What every run starts from: its share of the threads, and where its progress goes.</summary>
    public SolveOptions Options { get; init; } = new();

    /// <summary>The grid on [0, 1] of a reference solution for which the paper takes these steps.</summary>
    public TimeGrid ReferenceGrid(int steps) => TimeGrid.Uniform(end: 1, Math.Min(steps, MostReferenceSteps));

    /// <summary>The result for a key. The first cell to ask computes it, and the others wait.</summary>
    public T Shared<T>(object key, Func<T> compute)
        where T : notnull => (T)shared.GetOrAdd((typeof(T), key), new Lazy<object>(() => compute())).Value;
}
