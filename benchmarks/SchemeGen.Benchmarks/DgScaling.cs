using System.Diagnostics;
using SchemeGen.Numerics;
using SchemeGen.Schemes;

namespace SchemeGen.Benchmarks;

/// <summary>
/// Figure 1 of Zhang, Zeng, Jiang and Zhang: their Example 4.1 with alpha = 0.8, degree 1 and grading 2.
/// </summary>
internal sealed class DgScaling : Benchmark
{
    private const double Alpha = 0.8, End = 4;
    private const int MostDirectSteps = 1000, Rounds = 3;

    public override string Usage => "dg-scaling STEPS";

    public override string Summary =>
        "Time and memory of fast DG as the steps grow tenfold, beside the direct history.";

    public override void Run(Arguments arguments)
    {
        var (most, sizes) = (arguments.Count(0), new List<int>());
        for (var steps = most; steps >= Math.Min(most, 100); steps /= 10)
        {
            sizes.Insert(0, steps);
        }

        // Runs until the JIT has optimised the loop.
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 1;)
        {
            Measure(1000, HistoryMethod.Compressed);
        }

        // Every size is timed over the same number of steps, in turn, so that all meet the same noise.
        var rounds = Enumerable.Range(0, Rounds).Select(_ => sizes.ConvertAll(n => Mean(n, most / n))).ToList();
        var best = sizes.Select((_, i) => rounds.Select(round => round[i]).MinBy(run => run.Seconds)!).ToList();
        Console.WriteLine("   steps   seconds  ratio  modes  allocated kB  error at the end  direct seconds  gap");
        for (var i = 0; i < sizes.Count; i++)
        {
            Print(sizes[i], best[i], i == 0 ? "" : Invariant($"{best[i].Seconds / best[i - 1].Seconds:0.0}"));
        }
    }

    private static void Print(int steps, Figures fast, string ratio)
    {
        var error = Math.Abs(fast.Final - (1 + Math.Pow(End, Alpha) + Math.Pow(End, 2 * Alpha)));
        var direct = steps <= MostDirectSteps && Measure(steps, HistoryMethod.Direct) is var exact
            ? Invariant($"{exact.Seconds,16:0.0000}  {Math.Abs(exact.Final - fast.Final):0.0e0}")
            : "";
        Console.WriteLine(Invariant($"{steps,8}{fast.Seconds,10:0.0000}{ratio,7}{fast.Modes,7}")
            + Invariant($"{fast.Bytes / 1e3,14:0.0}{error,18:0.0e0}{direct}"));
    }

    private static Figures Mean(int steps, int repeats)
    {
        var runs = Enumerable.Range(0, repeats).Select(_ => Measure(steps, HistoryMethod.Compressed)).ToList();
        return runs[^1] with { Seconds = runs.Average(run => run.Seconds) };
    }

    // All that the grid and the run allocate on the managed heap bounds what they hold there at any moment.
    private static Figures Measure(int steps, HistoryMethod history)
    {
        var (first, second) = (Special.Gamma(1 + Alpha), Special.Gamma(1 + 2 * Alpha));
        var ode = new FractionalOde(Alpha, initial: 1, (t, u) => -u)
        {
            Forcing =
                (1 + first) * Forcing.Power(0) + (1 + second / first) * Forcing.Power(Alpha) + Forcing.Power(2 * Alpha),
        };
        var (bytes, clock) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.StartNew());
        var solution =
            new Dg1().Solve(ode, TimeGrid.Graded(End, steps, grading: 2), new SolveOptions { History = history });
        bytes = GC.GetAllocatedBytesForCurrentThread() - bytes;
        return new(clock.Elapsed.TotalSeconds, bytes, solution.Statistics.Modes, solution.Final[0]);
    }

    private sealed record Figures(double Seconds, long Bytes, int Modes, double Final);
}
