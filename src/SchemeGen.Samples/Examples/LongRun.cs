using System.Diagnostics;
using SchemeGen.Numerics;
using SchemeGen.Plots;
using SchemeGen.Schemes;

namespace SchemeGen.Samples.Examples;

/// <summary>
/// D^0.5 u = -u with steps of 0.01. The direct sum over the past costs N^2; the default history, N log N.
/// </summary>
internal static class LongRun
{
    public static void Run(string folder)
    {
        Solve(steps: 50_000, HistoryMethod.Direct);
        Solve(steps: 50_000, HistoryMethod.Compressed);
        var solution = Solve(steps: 1_000_000, HistoryMethod.Compressed);

        var times = solution.Times;
        var tail = times.Select(t => 1 / Math.Sqrt(Math.PI * t));
        var decay = Picture.Curves(
            [("u", times, solution.States.Select(u => u[0])), ("1 / √(πt)", times, tail)], logX: true, logY: true);
        (decay with { XLabel = "t", YLabel = "u" }).Save(Path.Combine(folder, "long-run.png"));
    }

    private static Solution<double[]> Solve(int steps, HistoryMethod history)
    {
        var relaxation = new FractionalOde(alpha: 0.5, initial: 1.0, (t, u) => -u);
        var grid = TimeGrid.Uniform(end: steps / 100.0, steps);
        double[] times = [.. Enumerable.Range(0, 60).Select(i => grid[(int)Math.Pow(steps, i / 60.0)]).Distinct()];

        var clock = Stopwatch.StartNew();
        var solution = new Fbdf2().Solve(relaxation, grid, new SolveOptions { History = history, OutputTimes = times });
        var seconds = clock.Elapsed.TotalSeconds;

        var (u, exact) = (solution.Final[0], MittagLeffler.Evaluate(alpha: 0.5, z: -Math.Sqrt(grid.End)));
        Console.WriteLine(
            $"{history,-10} {steps,7} steps: u = {u:F14}, error {Math.Abs(u - exact):0.0e0}, {seconds:F2} s");
        return solution;
    }
}
