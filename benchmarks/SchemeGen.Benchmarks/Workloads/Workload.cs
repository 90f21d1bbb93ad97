using System.Diagnostics;

namespace SchemeGen.Benchmarks;

/// <summary>A problem that the programs in <c>benchmarks/peers</c> also solve, reported as they report it.</summary>
internal abstract class Workload : Benchmark
{
    private const double WarmingSeconds = 4;

    /// <summary>Whether this process prints the result. Of several that share a run, only one does.</summary>
    protected bool Reports { get; set; } = true;

    /// <summary>
    /// Prints the result and the time from the first line of set-up to the answer. That includes the JIT, unless
    /// <c>--warm</c> has it solve the problem for some seconds first.
    /// </summary>
    public sealed override void Run(Arguments arguments)
    {
        var clock = Stopwatch.StartNew();
        while (arguments.Has("--warm") && clock.Elapsed.TotalSeconds < WarmingSeconds)
        {
            Solve(arguments, new());
        }

        clock.Restart();
        var (result, statistics) = Solve(arguments, new SolveOptions { Threads = arguments.Option("--threads") });
        var seconds = clock.Elapsed.TotalSeconds;
        if (Reports)
        {
            Console.WriteLine(Invariant($"result {result:G10} seconds {seconds:F3}"));
        }

        if (arguments.Has("--verbose"))
        {
            Console.Error.Write(Reports ? $"{statistics}\n" : "");
            Console.Error.WriteLine(Invariant($"peak {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB"));
        }
    }

    /// <summary>Sets the problem up and solves it, as a user would.</summary>
    protected abstract (double Result, SolveStatistics Statistics) Solve(Arguments arguments, SolveOptions options);
}
