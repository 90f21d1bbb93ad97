using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static SchemeGen.Tests.Stepping.Ordinary;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

public class FineGridTests
{
    private static FractionalOde Oscillator(double alpha) => new(alpha, 1.0, (t, u) => -u) { InitialRate = [0] };

    [Theory]
    [InlineData("Fbdf6", 1.9), InlineData("Fbdf5", 1.6), InlineData("Gngf6", 1.4), InlineData("Fbdf4", 2)]
    public void AboveOrderOneAFineGridStaysAccurate(string name, double alpha) => Assert.Equal(
        MittagLeffler.Evaluate(alpha, -Math.Pow(6, alpha)), Quiet(Catalogue[name], Oscillator(alpha), 6, 30_000), 1e-6);

    [Theory]
    [InlineData("Trapezoidal", 1.8, 10_000), InlineData("Fbdf6", 1.9, 1_000_000)]
    public void AGridSoFineThatRoundingTakesOverIsAnnounced(string name, double alpha, int steps) => Assert.Contains(
        Catalogue[name].Solve(Oscillator(alpha), TimeGrid.Uniform(6, steps)).Warnings,
        warning => warning.StartsWith("Rounding errors grow with the number of steps", StringComparison.Ordinal));

    [Fact]
    public void ACoarserGridIsNot() =>
        Assert.Equal(0.3591618143, Quiet(new Trapezoidal(), Oscillator(1.8), 6, 1000), 1e-5);
}
