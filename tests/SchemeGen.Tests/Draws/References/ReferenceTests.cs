using System.Numerics;
using static MathNet.Numerics.SpecialFunctions;

namespace SchemeGen.Tests.Draws;

/// <summary>The solutions that the draws are held to are right.</summary>
public class ReferenceTests
{
    public static TheoryData<string> Kinds => [.. Kind.All.Select(kind => kind.Name)];

    [Theory]
    [InlineData(0.02, -0.5, 0), InlineData(0.02, 0.9, 0), InlineData(0.5, 3, 0), InlineData(0.5, 1, 1.5)]
    [InlineData(1, -5, 0), InlineData(1, 0, 8), InlineData(1.01, -5, 0), InlineData(1.9, -30, 0), InlineData(2, 9, 0)]
    public void InversionAgreesWithTheMittagLefflerSeries(double order, double real, double imaginary)
    {
        var z = new Complex(real, imaginary);
        var unknown = new Unknown(order, 1) { Drives = [new Impulse(2), new Power(3, 1.5)] };

        AssertClose(E(1) + 2 * E(order) + 3 * Gamma(2.5) * E(order + 2.5), new Mode(unknown, z).At(1));

        Complex E(double beta) => Enumerable.Range(0, 3000)
            .Sum(k => Complex.Exp(k * Complex.Log(z) - GammaLn(order * k + beta)));
    }

    [Fact]
    public void InversionFollowsAFastTemperedOscillation() => AssertClose(
        Math.Exp(-2) * (Math.Cos(1e4) + 5 * Math.Sin(1e4) / 1e4), new Mode(new(2, 1, 3), -1e8, tempering: 2).At(1));

    [Fact]
    public void InversionFindsThePolesOfTwoTerms() => AssertClose(
        Math.Exp(-3) * (Math.Cos(40) + 3 * Math.Sin(40) / 40), new Mode(new([new(2), new(1, 6)], 1), -1609).At(1));

    [Fact]
    public void InversionKeepsTheDigitsOfAStiffMode() =>
        AssertClose(1 / Math.Sqrt(Math.PI), 1e8 * new Mode(new(0.5, 1), -1e8).At(1));

    [Fact]
    public void InversionIntegratesAPulse() => AssertClose(
        0.1 * (1 - 11 * Math.Exp(-10)), new Mode(new(1, 0) { Drives = [new Pulse(1, 0.1, 1)] }, 0).At(1));

    [Fact]
    public void BackwardEulerIsGrunwaldLetnikovOnAUniformGrid()
    {
        var equation = new Equation(new Unknown(0.3, 0) { Drives = [new Power(1, 0)] }, (t, u) => 0);

        var states = BackwardEuler.Solve(equation, [.. Enumerable.Range(0, 101).Select(n => n / 100.0)]);

        // The coefficient of z^99 in (1 - z)^-1.3, times step^0.3.
        Assert.Equal(Math.Pow(0.01, 0.3) * Gamma(100.3) / (Gamma(1.3) * Gamma(100)), states![^1][0], 1e-6);
    }

    [Fact]
    public void ExtrapolationSolvesTheLogisticEquation() => Assert.Equal(
        1 / (1 + 19 * Math.Exp(-3)),
        new Extrapolation(new(new Unknown(1, 0.05), (t, u) => 5 * u * (1 - u))).At(0.6)[0],
        1e-5);

    /// <summary>A wrong solution would widen its own allowance, since backward Euler would seem to miss it.</summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public void BackwardEulerConvergesToEachKindsSolution(string name)
    {
        var problems = Enumerable.Range(1, 12).Select(seed => Kind.All.Single(k => k.Name == name).Draw(new(seed)));

        // These grids follow neither the many waves of a stiff mode near order 2, nor steep growth.
        Assert.All(problems.Where(problem => problem.Equation.Order < 1.9 && problem.Exact(1).Max() < 1e3), problem =>
            Assert.All(problem.Exact(1).Zip(new Extrapolation(problem.Equation).At(1)), pair =>
                Assert.Equal(pair.First, pair.Second, 1e-6 + 3e-3 * Math.Abs(pair.First))));
    }

    private static void AssertClose(Complex expected, Complex actual) =>
        Assert.True((actual - expected).Magnitude <= 1e-10 * (1 + expected.Magnitude), $"{actual} is not {expected}");
}
