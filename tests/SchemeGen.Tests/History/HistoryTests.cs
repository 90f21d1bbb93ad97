using CsCheck;
using SchemeGen.CompilerServices;
using SchemeGen.History;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using SchemeGen.Stepping;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.History;

public class HistoryTests
{
    private static readonly SolveOptions Direct = new() { History = HistoryMethod.Direct };

    public static TheoryData<string> Compressible => [.. Catalogue.Keys.Except(["Trapezoidal", "CrankNicolsonPower"])];

    [Fact]
    public void FastAndDirectAgreeOverRandomRuns()
    {
        var runs = Gen.Select(Gen.Double[0.02, 1.98], Gen.Double[0, 0.5], Gen.Int[1, 3000], Gen.Int[1, 2]);
        var random = new PCG(stream: 1, seed: 2026);
        for (var i = 0; i < 60; i++)
        {
            var (alpha, theta, steps, size) = runs.Generate(random, null, out _);
            var ode = new FractionalOde(
                alpha,
                Enumerable.Repeat(0.5, size).ToArray(),
                (t, u, f) => f[0] = Math.Cos(5 * t) - Math.Sin(u[0]) * u[^1] * u[^1])
            {
                InitialRate = new double[size],
            };
            var gap = Math.Abs(Final(new BnTheta(theta), ode, steps) - Final(new BnTheta(theta), ode, steps, Direct));
            Assert.True(gap <= 1e-9, $"alpha {alpha}, theta {theta}, {steps} steps: {gap}");
        }
    }

    [Theory, MemberData(nameof(Compressible))]
    public void CompressedWeightsMatchEveryTrueWeight(string name)
    {
        const int Steps = 10_000;
        foreach (var alpha in new[] { 0.1, 0.5, 0.9 })
        {
            var derivative =
                new DiscreteDerivative((ConvolutionScheme)Catalogue[name], Derivative.Caputo(alpha).Terms, tau: 1);
            var compressed = Compressor.Compress(derivative, Steps, 1e-10);
            Assert.NotNull(compressed);
            Assert.InRange(compressed.Modes.Length, 10, 40);
            var (exact, fast) = (derivative.First(Steps + 1), compressed.First(Steps + 1));
            var lags = Enumerable.Range(compressed.Window + 1, Steps - compressed.Window);
            Assert.InRange(lags.Max(n => Math.Abs(fast[n] / exact[n] - 1)), 0, 1.1e-10);
            Assert.Equal(exact.Reverse().Sum(), fast.Reverse().Sum(), 3e-15);
        }
    }

    [Theory]
    [InlineData(1, 0), InlineData(1, 1), InlineData(1, 2), InlineData(5, 0)]
    [InlineData(131, 0), InlineData(2500, 0), InlineData(7, 2)]
    public void EachHistoryGivesTheSumAsWritten(int size, int kind)
    {
        var steps = kind == 2 ? 2100 : 100;
        var weights =
            new CompressedWeights([2, -1, 0.5, 0.25, -0.125], [new(0.01, 0.3), new(0.2, -0.7), new(1.5, 2)], 0);
        var w = weights.First(steps + 1);
        using VectorHistory history =
            kind == 0 ? BlockedHistory.Create(weights, size) : new ExactHistory(w, size, byFft: kind == 2);
        double Value(int j, int i) => Math.Sin(j * 0.7 + i);
        for (var n = 1; n <= steps; n++)
        {
            var sum = new double[size];
            history.SubtractSum(0, sum);
            foreach (var i in new[] { 0, size / 2, size - 1 })
            {
                Assert.Equal(-Enumerable.Range(1, n - 1).Sum(j => w[n - j] * Value(j, i)), sum[i], 1e-12);
            }

            history.Write(0, [.. Enumerable.Range(0, size).Select(i => Value(n, i))]);
            history.Commit(Team.All);
        }
    }

    [Theory]
    [InlineData("Trapezoidal"), InlineData("CrankNicolsonPower")]
    public void WeightsThatCannotBeCompressedStayExactAndSaySo(string name)
    {
        var solution = Catalogue[name].Solve(Relaxation(0.5), TimeGrid.Uniform(1, 5000));
        Assert.Equal(HistoryMethod.Fft, solution.Statistics.History);
        Assert.Contains("the history is exact", Assert.Single(solution.Warnings));
        Assert.Equal(Final(Catalogue[name], Relaxation(0.5), 5000, Direct), solution.Final[0], 1e-12);
    }

    // The scheme's own error is below 1e-12 here, so what is left is the compression's.
    [Theory]
    [InlineData(0.5, 1e-10), InlineData(0.95, 1e-9)]
    public void AMillionStepsLoseNoAccuracy(double alpha, double bound)
    {
        var solution = new CorrectedBdf2().Solve(Relaxation(alpha), TimeGrid.Uniform(1, 1_000_000));
        Assert.Equal(MittagLeffler.Evaluate(alpha, -1), solution.Final[0], bound);
        Assert.InRange(solution.Statistics.Modes, 20, 50);
    }
}
