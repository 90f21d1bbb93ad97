using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;
using static SchemeGen.Tests.Stepping.Ordinary;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

public class DefaultStartTests
{
    private static FractionalOde Dosed(double alpha, double rate, double width) => new(alpha, 0.0, (t, u) => -rate * u)
    {
        InitialRate = [0],
        Forcing = Forcing.From(t => t < width ? Pow(Sin(PI * t / width), 2) : 0),
    };

    // E_0.5(-20 pi^2).
    [Theory]
    [InlineData("Fbdf2"), InlineData("L1")]
    public void AStiffModeIsNotCorrectedForPowersThatItLacks(string name)
    {
        var plate = new Subdiffusion(new LagrangeSpace(Mesh.UnitSquare(12), 2), 0.5)
        {
            Initial = p => Sin(PI * p.X) * Sin(PI * p.Y),
        };
        AssertRelative(0.002858181144, Quiet(Catalogue[name], plate, 100, 100, 0.5, 0.5), 1e-2);
    }

    // Duhamel's integral.
    [Fact]
    public void AnEarlyDoseKeepsItsMass() =>
        AssertRelative(0.0007944731002, Quiet(new L1(), Dosed(0.5, 1, 0.2), 10, 100), 2e-2);

    // Product integration on a graded grid.
    [Fact]
    public void AnEpidemicThatPeaksWithinTheFirstStepsIsRight()
    {
        var epidemic = new FractionalOde(
            0.9, [0.95, 0.05], (t, u, f) => (f[0], f[1]) = (-0.5 * u[0] * u[1], (0.5 * u[0] - 0.25) * u[1]));
        AssertRelative(0.002765949152, Quiet(new Fbdf2(), epidemic, 100, 20, 1), 5e-2);
    }

    [Theory]
    [InlineData(0.3, 2.4), InlineData(0.46, 8.5), InlineData(0.9, 37), InlineData(1.4, 3.5)]
    public void APulseOfAnyWidthDropsTheWeights(double alpha, double width) => Assert.Equal(
        0, new Fbdf2().Solve(Dosed(alpha, 0.01, width), TimeGrid.Uniform(300, 300)).Statistics.Corrections);

    [Theory]
    [InlineData(0.2), InlineData(0.5), InlineData(0.65), InlineData(0.9), InlineData(1.5)]
    public void TheDefaultIsNeverMuchWorseThanNoWeightsAndHelpsOnShortSteps(double alpha)
    {
        const int Steps = 2000;
        foreach (var rate in new[] { 1e-3, 0.03, 0.3, 1, 10, 1e4 })
        {
            var ode = new FractionalOde(alpha, 1.0, (t, u) => -rate * u) { InitialRate = [0] };
            var exact = MittagLeffler.Evaluate(alpha, -rate * Pow(Steps, alpha));
            var plain = Abs(Final(new Fbdf2 { CorrectionCount = 0 }, ode, Steps, end: Steps) - exact);
            var error = Abs(Quiet(new Fbdf2(), ode, Steps, Steps) - exact);
            Assert.True(error <= (rate < 0.01 ? 0.1 : 2) * plain, $"Rate {rate}: {error:E1} against {plain:E1}.");
        }
    }

    // Without a reaction, a unit rate from a to b leaves ((t - a)^alpha - (t - b)^alpha) / Gamma(1 + alpha).
    [Theory]
    [InlineData("Fbdf2", 0.3, 0, 1), InlineData("L1", 0.2, 0, 1), InlineData("Fbdf4", 0.2, 0, 3)]
    [InlineData("CorrectedBdf3", 0.7, 1, 2), InlineData("CorrectedBdf6", 0.7, 1, 2)]
    [InlineData("CorrectedBdf6", 0.7, 3, 4)]
    public void ADoseInTheFirstStepsKeepsItsMass(string name, double alpha, double from, double to)
    {
        double Dose(double t) => (t > from || from == 0) && t <= to ? 1 : 0;
        var expected = (Pow(512 - from, alpha) - Pow(512 - to, alpha)) / Special.Gamma(1 + alpha);
        var forced = new FractionalOde(alpha, 0.0, (t, u) => 0) { Forcing = Forcing.From(Dose) };
        AssertRelative(expected, Quiet(Catalogue[name], forced, 512, 512), 1e-2);
        AssertRelative(expected, Quiet(Catalogue[name], new(alpha, 0.0, (t, u) => Dose(t)), 512, 512), 1e-2);
    }

    // The right-hand side is 0 at the start, as a pulse's is, but the solution is one of the powers.
    [Fact]
    public void AnExactFitIsKept() => Assert.Equal(
        1, Final(new Fbdf2(), new(0.5, 0.0, (t, u) => 0) { Forcing = DerivativeOfPower(0.5, 1.5) }, 100), 1e-11);

    // u = (1 + t^0.4, t^1.2). With u held at its start, the second right-hand side turns back near t = 0.02.
    [Theory]
    [InlineData(32), InlineData(64), InlineData(128)]
    public void PowersOfOppositeSignsAreNoPulse(int steps)
    {
        var (first, third) = (Special.Gamma(1.4), Special.Gamma(2.2) / Special.Gamma(1.8));
        var pair = new FractionalOde(
            0.4, [1.0, 0], (t, u, f) => (f[0], f[1]) = (first, third * Pow(t, 0.8) + (u[0] - 1 - Pow(t, 0.4)) / 2));
        Assert.Equal(1, new Fbdf2().Solve(pair, TimeGrid.Uniform(1, steps)).Final[1], 1e-10);
    }

    // The last species begins like t^2.8, which the weights cannot fit.
    [Fact]
    public void ALateSpeciesDoesNotCostTheOthersTheirOrder()
    {
        var chain = new FractionalOde(0.7, [1, 0, 0, 0, 0], (t, u, f) =>
            (f[0], f[1], f[2], f[3], f[4]) = (-u[0], u[0] - u[1], u[1] - u[2], u[2] - u[3], u[3]));
        AssertOrder(2, 1e-6, 256, n => Final(new Fbdf2(), chain, n) - MittagLeffler.Evaluate(0.7, -1), slack: 0.3);
    }

    [Fact]
    public void WeightsThatAreAskedForAreUsed() => Assert.Equal(
        3, new L1 { CorrectionCount = 3 }.Solve(Dosed(0.5, 1, 0.2), TimeGrid.Uniform(10, 100)).Statistics.Corrections);
}
