using SchemeGen.Fem;
using SchemeGen.History;
using SchemeGen.Schemes;
using static SchemeGen.Tests.Galerkin.PaperExamples;

namespace SchemeGen.Tests.Galerkin;

public class GradedHistoryTests
{
    private static readonly SolveOptions Direct = EveryStep with { History = HistoryMethod.Direct };

    /// <summary>Steps whose lengths jump about over a number of decades, on (0, 1).</summary>
    internal static TimeGrid Erratic(int seed, int steps, double decades)
    {
        var (random, t) = (new Random(seed), 0.0);
        double[] times =
            [0, .. Enumerable.Range(0, steps).Select(_ => t += Math.Pow(10, -decades * random.NextDouble()))];
        return TimeGrid.From(times.Select(time => time / t));
    }

    private static double Gap(Solution<double[]> a, Solution<double[]> b) =>
        a.States.Zip(b.States).Max(pair => Math.Abs(pair.First[0] - pair.Second[0]));

    [Fact]
    public void FastAgreesWithDirectOnAStronglyGradedGrid()
    {
        var grid = TimeGrid.Graded(4, 512, 5);
        var (fast, direct) = (new Dg2().Solve(Ode(0.2), grid, EveryStep), new Dg2().Solve(Ode(0.2), grid, Direct));
        Assert.InRange(Gap(fast, direct), 0, 1e-9);
        Assert.InRange(fast.L2Error(t => Exact(0.2, t)), 0, 1e-7);
        Assert.Equal(
            (HistoryMethod.Compressed, HistoryMethod.Direct), (fast.Statistics.History, direct.Statistics.History));
        Assert.InRange(fast.Statistics.CompressionError, 1e-13, 1e-10);

        // The trapezoidal rule alone takes 152 exponentials here for 1e-8.
        Assert.InRange(fast.Statistics.Modes, 1, 110);
    }

    [Theory]
    [InlineData(1, 0.01), InlineData(2, 0.5), InlineData(3, 0.99), InlineData(4, 1)]
    public void AndOnGridsWhoseStepsJumpOrShrink(int seed, double alpha)
    {
        var shrinking = TimeGrid.From(Enumerable.Range(0, 41).Select(n => 1 - Math.Pow(1 - n / 40.0, 6)));
        TimeGrid[] grids = [Erratic(seed, 40, 10), shrinking, TimeGrid.From([0, 0.1, 1]), TimeGrid.Graded(1, 1, 2)];
        foreach (var grid in grids)
        {
            foreach (var scheme in new Scheme[] { new Dg0(), new Dg3(), new L1() })
            {
                var (fast, direct) =
                    (scheme.Solve(Ode(alpha), grid, EveryStep), scheme.Solve(Ode(alpha), grid, Direct));
                Assert.InRange(Gap(fast, direct), 0, 2e-9);
                Assert.Equal(3, fast.Final[0], scheme is Dg3 ? 0.01 : 1);
            }
        }
    }

    [Theory]
    [InlineData(1e-3), InlineData(1e-10), InlineData(1e-14)]
    public void TheExponentialsMeetTheirToleranceBetweenTheSamplesOfTheCheck(double tolerance)
    {
        var random = new Random(7);
        foreach (var exponent in new[] { 1e-9, 0.01, 0.5, 1, 1.2, 1.999 })
        {
            var modes = PowerModes.Fit([new(1, exponent)], 1e-20, 30, tolerance)!.Modes;
            for (var sample = 0; sample < 200; sample++)
            {
                var t = 30 * Math.Pow(10, -21.4 * random.NextDouble());
                Assert.Equal(1, Mode.Sum(modes, t) * Math.Pow(t, exponent), 1.2 * tolerance);
            }
        }
    }

    [Fact]
    public void AKernelThatCannotBeCompressedIsSummedDirectlyWithAWarning()
    {
        // The amplitudes of the fastest exponentials overflow.
        var terms = Derivative.Caputo(0.999) + 1e12 * Derivative.Caputo(0.998);
        var solution =
            new Dg1().Solve(new FractionalOde(terms, 1, (t, u) => -u), TimeGrid.From([0, 1e-149, 2e-149, 1, 2]));
        Assert.Equal(HistoryMethod.Direct, solution.Statistics.History);
        Assert.Contains("No sum of exponentials", Assert.Single(solution.Warnings));
    }

    [Theory]
    [InlineData(true), InlineData(false)]
    public void AStepAllocatesNothing(bool galerkin)
    {
        long Allocated<TState>(Problem<TState> problem)
        {
            var bytes = new long[81];
            (galerkin ? new Dg2() : (Scheme)new L1()).Solve(
                problem, TimeGrid.Graded(1, 80, 2), new() { Threads = 1 }, step =>
                (bytes[step.Index] = GC.GetAllocatedBytesForCurrentThread()) > 0);

            // Quadrature rules, Krylov vectors and factors are made when first needed.
            return Enumerable.Range(41, 40).Select(n => bytes[n] - bytes[n - 1]).Order().ElementAt(35);
        }

        Assert.Equal(0, Allocated(Ode(0.5)));
        Assert.Equal(
            0, Allocated(new FractionalOde([0.5, 0.7], [1, 2], (t, u, f) => (f[0], f[1]) = (-u[0] * u[1], -u[1]))));
        Assert.Equal(0, Allocated(new Subdiffusion(new LagrangeSpace(Mesh.UnitSquare(6), 1), 0.5)
        {
            Reaction = Reaction.From(u => u * (1 - u)),
            Source = Source.From((p, t) => p.X * t),
        }));
    }
}
