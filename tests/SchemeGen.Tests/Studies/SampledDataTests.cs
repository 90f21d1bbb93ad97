using SchemeGen.CompilerServices;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using SchemeGen.Tests.Stepping;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Studies;

public class SampledDataTests
{
    private static double[] Samples(Func<double, double> f, int steps, double end = 1) =>
        [.. Enumerable.Range(0, steps + 1).Select(n => f(end * n / steps))];

    [Fact]
    public void RefiningDoesNotSpoilTheDerivativeOfALine()
    {
        double Error(Scheme scheme, int n) =>
            scheme.Differentiate(Samples(t => t, n, 0.6), 0.6 / n, 0.9)[^1] - 0.99879061078453976;
        Assert.Equal(0, Error(new L1 { CorrectionCount = 0 }, 6), 1e-14);
        AssertOrder(2, 1e-6, 300, n => Error(new Fbdf2 { CorrectionCount = 0 }, n));
        Assert.Equal(0, Error(new Fbdf2(), 6), 1e-14);

        // The samples are rounded to 1e-16, and the weights are of size step^-0.9 = 4e5.
        Assert.Equal(0, Error(new Fbdf2(), 1_000_000), 1e-9);
    }

    [Theory]
    [InlineData("Fbdf1", 1), InlineData("Fbdf2", 2), InlineData("Gngf3", 3), InlineData("L1", 1.4)]
    [InlineData("Trapezoidal", 2), InlineData("CrankNicolsonLinear", 2)]
    public void TheDerivativeOfACubicConverges(string name, double order)
    {
        double[] Derivative(int n) => Catalogue[name].Differentiate(Samples(t => 5 + t * t * t, n), 1.0 / n, 0.6);
        Assert.Equal(0, Derivative(10)[0]);
        AssertOrder(order, 3 * Math.Pow(1200, -order), 600, n => Derivative(n)[^1] - 2.0126080321179065);
    }

    // The integral of e^t is t^a E_(1,1+a)(t).
    [Theory]
    [InlineData("Fbdf1", 0.5, 1), InlineData("Fbdf2", 0.5, 2), InlineData("Fbdf2", 1.5, 2), InlineData("L1", 0.5, 2)]
    [InlineData("Trapezoidal", 1, 2), InlineData("Fbdf3", 0.5, 3), InlineData("CorrectedBdf3", 1.5, 3)]
    public void TheIntegralConverges(string name, double alpha, int order) => AssertOrder(
        order, 2 * Math.Pow(1200, -order), 600, n =>
            Catalogue[name].Integrate(Samples(Math.Exp, n), 1.0 / n, alpha)[^1]
            - MittagLeffler.Evaluate(1, 1 + alpha, 1));

    [Theory]
    [InlineData(0.5), InlineData(1), InlineData(1.9)]
    public void AFormulaWithAPoleAtMinusAlphaIntegratesByItsInverse(double alpha)
    {
        double Error(int n) => new PoleAtMinusAlpha().Integrate(Samples(Math.Exp, n), 1.0 / n, alpha)[^1]
            - MittagLeffler.Evaluate(1, 1 + alpha, 1);
        Assert.Equal(2, Math.Log2(Error(1000) / Error(2000)), 0.05);
        Assert.Equal(1, Error(20_000) * 100 / Error(2000), 0.05);
    }

    [Theory]
    [InlineData(0.001), InlineData(0.5), InlineData(1), InlineData(1.5), InlineData(2)]
    public void TheCatalogueIntegratesByItsFormulasAtMinusAlpha(double alpha) => Assert.All(
        Catalogue.Values.OfType<ConvolutionScheme>()
            .Where(scheme => Record.Exception(() => scheme.RequireServed(alpha)) is null),
        scheme => Assert.Same(scheme, IntegralWeights.Of(scheme, alpha, 100)));

    [Fact]
    public void CorrectedPowersAreExactAtEverySample()
    {
        var derivative = new WholePowers { CorrectionCount = 2 }.Differentiate(
            Samples(t => 1 + 3 * t + t * t, 700), 1.0 / 700, 1.5, initialRate: 3);
        Assert.All(
            derivative.Index(), entry => Assert.Equal(4 * Math.Sqrt(entry.Index / 700.0 / Math.PI), entry.Item, 1e-9));
    }

    [Fact]
    public void BadSamplesAreNamed()
    {
        Assert.Contains(
            "samples[1]",
            Assert.ThrowsAny<ArgumentException>(() => new L1().Differentiate([0, double.NaN], 1, 0.5)).Message);
        Assert.Contains("step", Assert.ThrowsAny<ArgumentException>(() => new L1().Integrate([0, 1], 0, 0.5)).Message);
        Assert.Contains(
            "slope", Assert.ThrowsAny<ArgumentException>(() => new Fbdf2().Differentiate([0, 1], 1, 1.5)).Message);
        Assert.ThrowsAny<ArgumentException>(() => new Fbdf2().Integrate([], 1, 0.5));
        Assert.Equal([0], new Fbdf2().Differentiate([7], 1, 0.5));
    }
}

[GeneratingFunction("(1 - z)^alpha * (2 - z)^(2*alpha) / (1 + 3*alpha*(1 - z)/2)", Order = 2)]
internal sealed partial class PoleAtMinusAlpha;
