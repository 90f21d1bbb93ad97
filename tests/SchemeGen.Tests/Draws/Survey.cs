using System.Collections.Concurrent;

namespace SchemeGen.Tests.Draws;

/// <summary>The outcomes of a range of seeds.</summary>
internal sealed class Survey
{
    /// <summary>The least share of well-resolved draws that must be right with no warning.</summary>
    private const double QuietShare = 0.95;

    private readonly Outcome[] outcomes;

    public Survey(int first, int last, int threads)
    {
        var seeds = Partitioner.Create(
            Enumerable.Range(first, last - first + 1), EnumerablePartitionerOptions.NoBuffering);
        outcomes = [.. seeds.AsParallel().AsOrdered().WithDegreeOfParallelism(threads).Select(Run)];
    }

    public bool Passes => !outcomes.Any(outcome => outcome.IsFailure) && Quiet >= QuietShare * WellResolved.Count();

    private IEnumerable<Outcome> WellResolved => outcomes.Where(outcome => outcome.IsWellResolved);

    private int Quiet => WellResolved.Count(outcome => outcome.Verdict is Verdict.Right);

    /// <summary>Runs seeds on every core, prints the report, and returns an exit code.</summary>
    public static int Print(int first, int last)
    {
        var survey = new Survey(first, last, Environment.ProcessorCount);
        Console.WriteLine(first == last ? survey.outcomes[0] : survey);
        return survey.Passes ? 0 : 1;
    }

    public override string ToString() => string.Join(Environment.NewLine, (IEnumerable<object>)
    [
        "Failures:",
        .. outcomes.Where(outcome => outcome.IsFailure),
        "",
        "Well resolved, but warned or threw:",
        .. WellResolved.Where(outcome => outcome.Verdict is Verdict.Warned or Verdict.Threw),
        "",
        Row("", ["draws", "right", "warned", "threw", "wrong", "crashed", "resolved", "and right"]),
        .. outcomes.GroupBy(outcome => outcome.Kind).OrderBy(kind => kind.Key, StringComparer.Ordinal)
            .Select(kind => Counts(kind.Key, [.. kind])),
        Counts("all", outcomes),
        "",
        $"{Quiet} of {WellResolved.Count()} well-resolved draws are right and quiet; {QuietShare:P0} must be.",
    ]);

    private static Outcome Run(int seed) => Draw.From(seed).Run();

    private static string Counts(string name, Outcome[] some) => Row(name,
    [
        some.Length,
        .. Enum.GetValues<Verdict>().Select(verdict => some.Count(outcome => outcome.Verdict == verdict)),
        some.Count(outcome => outcome.IsWellResolved),
        some.Count(outcome => outcome is { IsWellResolved: true, Verdict: Verdict.Right }),
    ]);

    private static string Row(string name, object[] cells) =>
        $"{name,-22}{string.Concat(cells.Select(cell => $"{cell,10}"))}";
}
