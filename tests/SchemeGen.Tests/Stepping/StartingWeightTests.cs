using SchemeGen.CompilerServices;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using SchemeGen.Stepping;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

public class StartingWeightTests
{
    // Backward Euler's sum for t is known: sum_j omega_(n-j) j = Gamma(n + 1 - a) / (Gamma(2 - a) Gamma(n)).
    // The values are n^(1-a) / Gamma(2 - a) less that, for a = 1/2, from 50-digit arithmetic.
    [Theory]
    [InlineData(10, 0.044307192266479729), InlineData(1000, 0.0044600313467808303)]
    [InlineData(1_000_000, 0.00014104738707147132)]
    public void TheDefectOfAPowerIsAccurateAtAnyStep(int n, double expected)
    {
        var derivative = new DiscreteDerivative(new Fbdf1(), Derivative.Caputo(0.5).Terms, tau: 1);
        Assert.Equal(1, new PowerDefect(derivative, 1, 1_000_000).At(n) / expected, 1e-12);
    }

    [Theory]
    [InlineData("Fbdf2"), InlineData("Fbdf6"), InlineData("Gngf4"), InlineData("L1"), InlineData("Trapezoidal")]
    public void TheSeriesContinuesTheSums(string name)
    {
        var scheme = (ConvolutionScheme)Catalogue[name];
        var defect =
            new PowerDefect(new DiscreteDerivative(scheme, Derivative.Caputo(0.3).Terms, tau: 1), 0.6, 1 << 30);
        foreach (var n in new[] { 70, 601, 1500 })
        {
            var w = scheme.Weights(0.3, n);
            var exact = Special.Gamma(1.6) / Special.Gamma(1.3) * Math.Pow(n, 0.3);
            Assert.Equal(exact - Enumerable.Range(1, n).Sum(j => w[n - j] * Math.Pow(j, 0.6)), defect.At(n), 1e-12);
        }
    }

    [Fact]
    public void CorrectedPowersStayExactOverAMillionSteps()
    {
        var forcing = DerivativeOfPower(0.5, 0.5) + DerivativeOfPower(0.5, 1) + DerivativeOfPower(0.5, 1.5);
        var ode = new FractionalOde(0.5, 0.0, (t, u) => 0) { Forcing = forcing };
        Assert.Equal(3, Final(new Fbdf2 { CorrectionCount = 3 }, ode, 1_000_000), 1e-10);
    }
}
