using System.Globalization;

namespace SchemeGen.Benchmarks;

/// <summary>Runs <c>fisher-3d --petsc</c> on one rank and on two, each bound to a core of this machine.</summary>
internal sealed class RankScaling : Benchmark
{
    public override string Usage => "rank-scaling CELLS STEPS [PETSC OPTIONS]";

    public override string Summary => "Time and peak memory of fisher-3d with PETSc on two ranks, against one.";

    public override void Run(Arguments arguments)
    {
        Console.WriteLine(Invariant($"{Math.Pow(2 * arguments.Count(0) + 1, 3)} unknowns, {arguments.Count(1)} steps"));
        if (!Mpirun.IsInstalled)
        {
            throw new ArgumentException("This needs mpirun, from the package openmpi-bin.");
        }

        var (one, two) = (Measure(1, arguments), Measure(2, arguments));
        Console.WriteLine(Invariant(
            $"ratios: {one.Seconds / two.Seconds:F2} times as fast, {two.Peak / one.Peak:F2} of the memory per rank"));
    }

    private static (double Seconds, double Peak) Measure(int ranks, Arguments arguments)
    {
        string[] workload = ["fisher-3d", .. arguments.Words, "--petsc", "--verbose"];
        var job = Mpirun.Run(ranks, TimeSpan.FromHours(1), ["--bind-to", "hwthread"], workload);
        if (job.ExitCode != 0)
        {
            throw new InvalidOperationException($"The job failed.\n{job.Errors}");
        }

        var (seconds, peak) = (After("seconds", job.Output).Single(), After("peak", job.Errors).Max());
        Console.WriteLine(Invariant($"{ranks} ranks: {job.Output.Trim()}, largest peak {peak} MB"));
        return (seconds, peak);
    }

    private static IEnumerable<double> After(string label, string text) => text.Split().Zip(text.Split().Skip(1))
        .Where(pair => pair.First == label)
        .Select(pair => double.Parse(pair.Second, CultureInfo.InvariantCulture));
}
