using SchemeGen.Fem;
using static System.Math;

namespace SchemeGen.Tests.Fem;

public class QuadratureTests
{
    public static TheoryData<CellShape> Shapes => TestMeshes.Shapes;

    [Theory]
    [MemberData(nameof(Shapes))]
    public void RulesAreExactUpToTheirDegree(CellShape shape)
    {
        var cell = ReferenceCell.Of(shape);
        foreach (var degree in Enumerable.Range(1, 9))
        {
            var rule = QuadratureRule.On(cell, degree);
            Assert.All(rule.Weights, weight => Assert.True(weight > 0));
            Assert.All(rule.Points, point => Assert.True(cell.Excess(point) <= 0));
            foreach (var power in cell.LatticePoints(degree))
            {
                AssertExact(cell, rule, power, 2e-14);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheHighestRuleIsExact(CellShape shape)
    {
        var cell = ReferenceCell.Of(shape);
        AssertExact(cell, QuadratureRule.On(cell, 40), 40 * cell.Corners[^1], 1e-13);
    }

    [Theory]
    [InlineData(CellShape.Triangle, 7)]
    [InlineData(CellShape.Tetrahedron, 14)]
    public void DegreeFiveIsTheClassicalRule(CellShape shape, int points) =>
        Assert.Equal(points, QuadratureRule.On(ReferenceCell.Of(shape), 5).Count);

    [Theory]
    [InlineData(0)]
    [InlineData(41)]
    public void OtherDegreesAreRefused(int degree) =>
        Assert.Contains(
            $"but it is {degree}",
            Assert.Throws<ArgumentOutOfRangeException>(() => Quadrature.OfDegree(degree)).Message);

    private static void AssertExact(ReferenceCell cell, QuadratureRule rule, Index3 n, double tolerance)
    {
        var exact = cell.IsSimplex
            ? Factorial(n.X) * Factorial(n.Y) * Factorial(n.Z) / Factorial(n.X + n.Y + n.Z + cell.Dimension)
            : 1.0 / ((n.X + 1) * (n.Y + 1) * (n.Z + 1));
        var sum = rule.Points.Zip(rule.Weights, (p, w) => w * Pow(p.X, n.X) * Pow(p.Y, n.Y) * Pow(p.Z, n.Z)).Sum();
        Assert.Equal(1, sum / exact, tolerance);

        static double Factorial(int k) => k == 0 ? 1 : k * Factorial(k - 1);
    }
}
