using SchemeGen.Numerics;

namespace SchemeGen.Generator.Tests;

public class GalerkinTests
{
    private static readonly Generated Degrees =
        Generated.Classes(Enumerable.Range(0, 9).Select(p => $"[DiscontinuousGalerkin(Degree = {p})]"));

    public static TheoryData<int> AllDegrees => [.. Enumerable.Range(0, 9)];

    [Theory]
    [MemberData(nameof(AllDegrees))]
    public void APolynomialOfTheDegreeIsReproducedOnAnyGrid(int degree)
    {
        var (scheme, grid) =
            (Degrees.Scheme(degree), TimeGrid.From([0, 1e-6, 0.2, 0.21, 0.5, 0.5 + 1e-9, 0.6, 0.9, 1]));
        Assert.Equal(degree + 1, scheme.Order);
        foreach (var alpha in new[] { 0.05, 0.6, 1 })
        {
            // At degree 0 the solution jumps from 1 to 2 at the start, which at alpha = 1 takes a Dirac mass.
            var derivative = degree - alpha == -1
                ? Forcing.Dirac
                : Special.Gamma(degree + 1) / Special.Gamma(degree + 1 - alpha) * Forcing.Power(degree - alpha);
            var ode = new FractionalOde(alpha, 1, (t, u) => 1 + Math.Pow(t, degree) - u) { Forcing = derivative };
            foreach (var history in new[] { HistoryMethod.Compressed, HistoryMethod.Direct })
            {
                var solution = scheme.Solve(
                    ode, grid, new() { History = history, HistoryTolerance = 1e-13, KeepEveryStep = true });
                Assert.Equal(history, solution.Statistics.History);
                Assert.InRange(solution.L2Error(t => 1 + Math.Pow(t, degree)), 0, degree <= 6 ? 1e-12 : 1e-10);
            }
        }
    }

    [Theory]
    [InlineData(4, 32, 1e-7), InlineData(5, 32, 1e-8), InlineData(6, 24, 1e-8)]
    public void HighDegreesKeepTheirOrderAtTheOptimalGrading(int degree, int steps, double bound)
    {
        double Error(int n) => Degrees.Scheme(degree).Solve(
            new FractionalOde(0.5, 0, (t, u) => Special.Gamma(1.5) + Math.Sqrt(t) - u),
            TimeGrid.Graded(1, n, TimeGrid.OptimalGrading(degree, 0.5)),
            new() { HistoryTolerance = 1e-13, KeepEveryStep = true }).L2Error(Math.Sqrt);
        var (coarse, fine) = (Error(steps), Error(2 * steps));
        Assert.InRange(Math.Log2(coarse / fine), degree + 0.7, degree + 1.2);
        Assert.InRange(fine, 0, bound);
    }

    [Fact]
    public void TheDegreeIsOneUnlessStated() =>
        Assert.Equal(2, Generated.Classes("[DiscontinuousGalerkin]").Scheme(0).Order);

    [Theory]
    [InlineData("[DiscontinuousGalerkin(Degree = -1)]", "SG0004", "between 0 and 8, but it is -1")]
    [InlineData("[DiscontinuousGalerkin(Degree = 2147483647)]", "SG0004", "but it is 2147483647")]
    [InlineData("[DiscontinuousGalerkin, InitialCorrection]", "SG0021", "[InitialCorrection] cannot be combined")]
    [InlineData("[DiscontinuousGalerkin, CorrectionExponents(\"alpha\")]", "SG0021", "[CorrectionExponents] cannot be")]
    [InlineData("[DiscontinuousGalerkin, Parameter(\"theta\")]", "SG0021", "[Parameter] cannot be combined")]
    [InlineData(
        "[GeneratingFunction(\"(1 - z)^alpha\"), DiscontinuousGalerkin]", "SG0021", "[DiscontinuousGalerkin] cannot")]
    public void ABadDeclarationIsRefused(string attributes, string id, string words)
    {
        var generated = Generated.Classes(attributes);
        var diagnostic = Assert.Single(generated.Diagnostics);
        Assert.Equal(id, diagnostic.Id);
        Assert.Contains(words, diagnostic.GetMessage(null));
    }
}
