using SchemeGen.Schemes;
using SchemeGen.Stepping;
using static System.Math;

namespace SchemeGen.Tests.Stepping;

/// <summary>Starting weights in long runs, where they come from polynomials, and in short ones.</summary>
public class LateWeightTests
{
    [Theory]
    [InlineData(0.3, false), InlineData(0.5, true), InlineData(0.9, false), InlineData(1.5, true)]
    public void APolynomialGivesTheWeightsOfItsSteps(double alpha, bool onlyMemory)
    {
        var derivative = new DiscreteDerivative(new Fbdf3(), [new(1, alpha)], tau: 1);
        var weights = StartingWeights.Create(new Fbdf3(), derivative, 1 << 30, _ => { });

        foreach (var n in new[] { 2049, 2176, 2177, 4096, 4097, 100_001, 1 << 24, (1 << 30) - 1, 1 << 30 })
        {
            double[] fitted = [.. weights.At(n, onlyMemory)], exact = [.. weights.Solve(n, onlyMemory)];
            Assert.True(weights.Piece.Covers(n));

            // The weights for the memory alone are a difference, and have the rounding of the whole ones.
            var whole = weights.Solve(n, onlyMemory: false).ToArray().Max(Abs);
            Assert.Equal(exact, fitted, (x, y) => Abs(x - y) <= 1e-8 * exact.Max(Abs) + 1e-13 * whole);
        }
    }

    // The weights make the scheme exact for u = t^0.5 + t^2, which it would otherwise miss by 1e-7 or more.
    [Theory]
    [InlineData(200, 0), InlineData(9000, 0), InlineData(9000, 2)]
    public void TheCorrectedPowersAreExact(int steps, int further)
    {
        var initial = new double[1 + further];
        var problem = new FractionalOde(0.5, initial, (t, u, f) => f.Fill(DerivativeAt(t) + Sqrt(t) + t * t - u[0]));

        var solution = new Fbdf2().Solve(problem, TimeGrid.Uniform(1, steps), new() { HistoryTolerance = 1e-13 });

        Assert.Equal(4, solution.Statistics.Corrections);
        Assert.All(solution.Final, value => Assert.Equal(2, value, 1e-11));

        static double DerivativeAt(double t) => Sqrt(PI) / 2 + 8 / (3 * Sqrt(PI)) * Pow(t, 1.5);
    }
}
