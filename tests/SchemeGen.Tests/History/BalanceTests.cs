using SchemeGen.CompilerServices;
using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Tests.History;

/// <summary>Even a coarse compression keeps the sum of the weights and, above order 1, their moment.</summary>
public class BalanceTests
{
    // Up to 4096 steps the true sums are added up, and beyond they come from a series.
    [Theory]
    [InlineData(0.5, 1001), InlineData(1.2, 1001), InlineData(1.8, 4096)]
    [InlineData(0.5, 20_001), InlineData(1.2, 4097), InlineData(1.2, 20_001), InlineData(1.8, 20_001)]
    public void CompressedBinomialWeightsKeepTheirSumAndFirstMoment(double alpha, int steps)
    {
        var compressed = Compressor.Compress(new BinomialWeights(alpha), steps, tolerance: 1e-4);
        Assert.NotEmpty(compressed.Modes);
        var w = compressed.First(steps + 1);

        // Partial sums are the coefficients of w(z) / (1 - z) = (1 - z)^(alpha - 1).
        Assert.Equal(Binomial(alpha - 1, steps + 1)[steps], w.Reverse().Sum(), 1e-14);
        if (alpha > 1)
        {
            // Those of n w_n are the coefficients of z w'(z) / (1 - z) = -alpha z (1 - z)^(alpha - 2).
            var moment = w.Select((weight, n) => n * weight).Reverse().Sum();
            Assert.Equal(-alpha * Binomial(alpha - 2, steps)[steps - 1], moment, 1e-12);
        }
    }

    // The Taylor coefficients of (1 - z)^power.
    private static double[] Binomial(double power, int count)
    {
        var w = new double[count];
        w[0] = 1;
        for (var n = 1; n < count; n++)
        {
            w[n] = (n - 1 - power) * w[n - 1] / n;
        }

        return w;
    }

    private sealed class BinomialWeights(double alpha) : WeightSequence
    {
        public override SymbolBranch[] Branches { get; } = [new(alpha, Expansion(alpha))];

        public override double Alpha => alpha;

        public override double[] First(int count) => Binomial(alpha, count);

        public override double Envelope(int n) => Math.Pow(n, -1 - alpha) / Math.Abs(Special.Gamma(-alpha));

        // p = g^alpha for g = (1 - exp(-y)) / y = sum (-y)^k / (k + 1)!, from g p' = alpha g' p.
        private static double[] Expansion(double alpha)
        {
            var (g, p) = (new double[16], new double[16]);
            g[0] = p[0] = 1;
            for (var n = 1; n < p.Length; n++)
            {
                g[n] = -g[n - 1] / (n + 1);
                p[n] = Enumerable.Range(1, n).Sum(k => (alpha * k - (n - k)) * g[k] * p[n - k]) / n;
            }

            return p;
        }
    }
}
