using SchemeGen.Numerics;

namespace SchemeGen.Tests.Galerkin;

public class PiecewisePolynomialTests
{
    public static TheoryData<double> Orders => [1e-9, 0.3, 1 - 1e-9, 1, 1 + 1e-9, 1.5, 2, 3.7, 25.5];

    [Theory]
    [MemberData(nameof(Orders))]
    public void TheIntegralOfAPowerIsRightAtEveryTime(double order)
    {
        // A high order weighs the start of a step, where t^4 is lost in the rounding of its later values.
        var bound = order < 10 ? 1e-11 : 1e-9;
        TimeGrid[] grids =
            [TimeGrid.Graded(5, 200, 3), GradedHistoryTests.Erratic(1, 60, 8), TimeGrid.Uniform(9, 1, start: 7)];
        foreach (var grid in grids)
        {
            foreach (var degree in new[] { 0, 1, 4 })
            {
                var integral = PiecewisePolynomial.Interpolate(grid, degree, t => Math.Pow(t - grid.Start, degree))
                    .FractionalIntegral(order);
                var scale = Special.Gamma(degree + 1) / Special.Gamma(degree + 1 + order);
                Assert.Equal(0, integral[0]);
                Assert.All(Enumerable.Range(1, grid.Steps), n => Assert.Equal(
                    1, integral[n] / (scale * Math.Pow(grid[n] - grid.Start, degree + order)), bound));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Orders))]
    public void SoIsThatOfAFunctionThatJumps(double order)
    {
        // 1 until t = 1, then 0 until t = 2, then P_0 + P_1 = 2 (t - 2) until t = 3, then 0.
        var data = PiecewisePolynomial.FromLegendre(TimeGrid.From([0, 1, 2, 3, 3.5]), [[1], [0], [1, 1], [0]]);
        double Ramp(double since, int power) => Math.Pow(3.5 - since, order + power) / Special.Gamma(order + power + 1);
        var expected = Ramp(0, 0) - Ramp(1, 0) + 2 * (Ramp(2, 1) - Ramp(3, 1) - Ramp(3, 0));
        Assert.Equal(expected, data.FractionalIntegral(order)[4], 1e-11 * Ramp(0, 0));
        Assert.Equal([1, 1, 0.5], new[] { 0, 1, 2.25 }.Select(data.At));
    }

    [Fact]
    public void LegendreCoefficientsOfTheHighestDegreeAreRead()
    {
        var data = PiecewisePolynomial.FromLegendre(TimeGrid.Uniform(1, 1, start: -1), [[0, 0, 0, 0, 0, 0, 0, 0, 1]]);
        Assert.Equal(35.0 / 128, data.At(0), 1e-12);
    }

    [Fact]
    public void ManySamplesDoNotSpoilTheResult()
    {
        var grid = TimeGrid.Uniform(2, 20_000);
        var data = PiecewisePolynomial.FromSamples(grid, [.. Enumerable.Range(0, grid.Steps + 1).Select(n => grid[n])]);
        Assert.Equal(Math.Pow(2, 1.4) / Special.Gamma(2.4), data.FractionalIntegral(0.4)[^1], 1e-11);
    }

    [Fact]
    public void BadInputIsRefusedWithItsCause()
    {
        var grid = TimeGrid.Uniform(1e10, 2);
        var data = PiecewisePolynomial.FromSamples(grid, [1, 2, 3]);
        (string Words, Func<object> Action)[] cases =
        [
            ("has 3 times, but there are 2", () => PiecewisePolynomial.FromSamples(grid, [1, 2])),
            ("but it is NaN", () => PiecewisePolynomial.FromSamples(grid, [double.NaN, 1, 2])),
            ("but it is 0", () => PiecewisePolynomial.FromLegendre(grid, [[1], []])),
            ("but it is 9", () => PiecewisePolynomial.Interpolate(grid, 9, t => t)),
            ("is NaN at t", () => PiecewisePolynomial.Interpolate(grid, 1, t => Math.Sqrt(-t))),
            ("but it is -1", () => data.FractionalIntegral(-1)),
            ("but it is -1", () => data.At(-1)),
            ("overflows", () => data.FractionalIntegral(100)),
        ];
        Assert.All(cases, bad => Assert.Contains(bad.Words, Assert.ThrowsAny<SystemException>(bad.Action).Message));
    }
}
