using System.Diagnostics;
using SchemeGen.Fem;

namespace SchemeGen.Benchmarks;

/// <summary>
/// <c>allen-cahn</c> against the same run whose loop leaves the memory term out. That run solves another equation,
/// so the linear solver's iterations are printed too.
/// </summary>
internal sealed class MemoryCost : Benchmark
{
    /// <inheritdoc/>
    public override string Usage => "memory-cost CELLS STEPS [--threads N]";

    /// <inheritdoc/>
    public override string Summary => "allen-cahn with and without its history, after the JIT has warmed up.";

    /// <inheritdoc/>
    public override void Run(Arguments arguments)
    {
        var options = AllenCahn.Extrapolated(new SolveOptions { Threads = arguments.Option("--threads") });
        var grid = TimeGrid.Uniform(end: 1, steps: arguments.Count(1));
        (double Seconds, long Iterations) Measure(Scheme scheme)
        {
            var clock = Stopwatch.StartNew();
            var solution = scheme.Solve(AllenCahn.Problem(Mesh.UnitSquare(arguments.Count(0))), grid, options);
            return (clock.Elapsed.TotalSeconds, solution.Statistics.LinearIterations);
        }

        var rounds = Enumerable.Range(0, 4).Select(_ => (With: Measure(new Bdf2()), Without: Measure(new Forgetful()))).ToList();
        var (with, without) = (rounds.Min(round => round.With), rounds.Min(round => round.Without));
        Console.WriteLine(Invariant($"with history {with.Seconds:F3} s, {with.Iterations} linear iterations"));
        Console.WriteLine(Invariant($"without      {without.Seconds:F3} s, {without.Iterations} linear iterations"));
        Console.WriteLine(Invariant($"ratio {with.Seconds / without.Seconds:F2}"));
    }

    private sealed class Forgetful : Bdf2
    {
        protected override void Advance<TStepper>(ref TStepper step)
        {
            while (step.Next())
            {
                step.AddSource();
                step.Solve();
            }
        }
    }
}

/// <summary>FBDF-2 without corrections, open to a subclass.</summary>
[GeneratingFunction("(3/2 - 2z + z^2/2)^alpha")]
internal partial class Bdf2;
