using SchemeGen.Numerics;

namespace SchemeGen.Tests.Numerics;

public class LuFactorsTests
{
    private static readonly double[] Units = [1e20, 1, 1e-20];

    // In plain units the first column must take its pivot from the second row.
    private static readonly double[] Plain = [1e-18, 1, 2, 1, 1, 1, 3, -1, 2];

    private static double[] InUnits() => [.. Plain.Select((a, k) => a * Units[k / 3] / Units[k % 3])];

    [Fact]
    public void BalancingIsASimilarityThatEvensOutRowsAndColumns()
    {
        var (matrix, balanced, scales) = (InUnits(), InUnits(), new double[3]);
        Balancing.Apply(balanced, scales);
        Assert.Equal(matrix.Select((a, k) => a / scales[k / 3] * scales[k % 3]), balanced);
        Assert.InRange(balanced.Max(Math.Abs), 1, 1e4);
    }

    [Fact]
    public void EachUnknownIsFoundToItsOwnDigits()
    {
        var factors = new LuFactors(3);
        InUnits().CopyTo(factors.Entries, 0);
        double[] x = [8 * Units[0], 6 * Units[1], 7 * Units[2]];
        Assert.True(factors.TryFactor());
        factors.Solve(x);
        Assert.Equal([1, 2, 3], x.Select((value, i) => value / Units[i]), (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Theory]
    [InlineData(new[] { 2.0, -1, -1, 2 }, true), InlineData(new[] { 1.0, 2, 2, 1 }, false)]
    [InlineData(new[] { -1.0, 0, 0, -1 }, false)]
    public void PivotsArePositiveWhereAllLeadingMinorsAre(double[] matrix, bool expected)
    {
        var factors = new LuFactors(2);
        matrix.CopyTo(factors.Entries, 0);
        Assert.Equal(expected, factors.HasPositivePivots());
    }
}
