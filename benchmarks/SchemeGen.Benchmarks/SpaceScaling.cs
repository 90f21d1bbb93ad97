using System.Diagnostics;
using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Benchmarks;

/// <summary>Example 4.2 of Li, Liao, Sun, Wang and Zhang, with P2 elements and ten L1 steps, at two sizes.</summary>
internal sealed class SpaceScaling : Benchmark
{
    private const int Steps = 10;
    private const double Alpha = 0.5;

    public override string Usage => "space-scaling CELLS";

    public override string Summary => "Set-up, step time and peak memory in 3D, against a tenth of the unknowns.";

    public override void Run(Arguments arguments)
    {
        var cells = arguments.Count(0);
        Measure(Min(cells, 8));
        var (small, large) = (Measure(Max(1, (int)Round(cells / Cbrt(10)))), Measure(cells));
        Console.WriteLine($"{small}\n{large}");
        var (unknowns, setUp) = ((double)large.Unknowns / small.Unknowns, large.SetUp / small.SetUp);
        Console.WriteLine(
            Invariant($"ratios: unknowns {unknowns:0.0}, set-up {setUp:0.0}, step {large.Step / small.Step:0.0}"));
        Console.WriteLine(Invariant($"peak memory {Process.GetCurrentProcess().PeakWorkingSet64 / 1e9:0.00} GB"));
    }

    // The solver builds its hierarchy in the first step, so that step counts as set-up.
    private static Figures Measure(int cells)
    {
        var (clock, setUp) = (Stopwatch.StartNew(), 0.0);
        var space = new LagrangeSpace(Mesh.UnitCube(cells), degree: 2);
        var linear = 2 / Special.Gamma(3 - Alpha) * Forcing.Power(2 - Alpha) + (3 * PI * PI - 1) * Forcing.Power(2);
        var fisher = new Subdiffusion(space, Alpha)
        {
            Reaction = Reaction.From(u => u * (1 - u), u => 1 - 2 * u),
            Source = Source.Separable(linear, Shape) + Source.Separable(Forcing.Power(4), p => Pow(Shape(p), 2)),
        };
        var options = new SolveOptions { Linearisation = Linearisation.ExtrapolatedState, LagFirstStep = true };
        var solution = new L1 { CorrectionCount = 0 }.Solve(fisher, TimeGrid.Uniform(end: 1, Steps), options, step =>
        {
            setUp = step.Index <= 1 ? clock.Elapsed.TotalSeconds : setUp;
            return true;
        });
        var stepTime = (clock.Elapsed.TotalSeconds - setUp) / (Steps - 1);
        return new(space.NodeCount, setUp, stepTime, solution.Final.L2Error(Shape, quadratureDegree: 5));
    }

    private static double Shape(Point p) => Sin(PI * p.X) * Sin(PI * p.Y) * Sin(PI * p.Z);

    private sealed record Figures(int Unknowns, double SetUp, double Step, double Error)
    {
        public override string ToString() =>
            Invariant($"{Unknowns} unknowns: set-up {SetUp:0.000} s, step {Step:0.000} s, L2 error {Error:0.000e0}");
    }
}
