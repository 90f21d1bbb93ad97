using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

public class CatalogueTests
{
    // u = 1 + t^7. A rule of order p errs by about C tau^p u^(p)(1), and each has C below 1/2.
    [Theory]
    [InlineData("Fbdf1", 1), InlineData("Fbdf2", 2), InlineData("Fbdf3", 3), InlineData("Fbdf4", 4)]
    [InlineData("Fbdf5", 5), InlineData("Fbdf6", 6), InlineData("Gngf2", 2), InlineData("Gngf3", 3)]
    [InlineData("Gngf4", 4), InlineData("Gngf5", 5), InlineData("Gngf6", 6), InlineData("BnTheta", 2)]
    [InlineData("BtTheta", 2), InlineData("Trapezoidal", 2), InlineData("CrankNicolsonLinear", 2)]
    [InlineData("CrankNicolsonPower", 2), InlineData("L1", 1.4), InlineData("CorrectedBdf2", 2)]
    [InlineData("CorrectedBdf3", 3), InlineData("CorrectedBdf4", 4), InlineData("CorrectedBdf5", 5)]
    [InlineData("CorrectedBdf6", 6), InlineData("Glbe", 1), InlineData("Fbdf22", 2)]
    public void EachSchemeHasItsOrderOnASmoothSolution(string name, double order)
    {
        var ode =
            new FractionalOde(0.6, 1.0, (t, u) => 1 - u) { Forcing = DerivativeOfPower(0.6, 7) + Forcing.Power(7) };
        var exactHistory = new SolveOptions { History = HistoryMethod.Direct };
        var derivative = Special.Gamma(8) / Special.Gamma(8 - order);
        var constant = name is "Glbe" or "Fbdf22" ? 1 : 0.5;
        AssertOrder(
            order,
            constant * derivative * Math.Pow(128, -order),
            64,
            n => Final(Catalogue[name], ode, n, exactHistory) - 2);
        Assert.Equal(order, Catalogue[name].OrderAt(0.6), 12);
    }

    // u = E_a(-t^a) has every power t^(k a). The error at t = 1 has the order min(p, sigma + 1 - a), where sigma is
    // the first power that is not corrected: 5a with four starting weights.
    [Theory]
    [InlineData("Fbdf1", 1), InlineData("Fbdf2", 2), InlineData("Fbdf3", 3), InlineData("Gngf2", 2)]
    [InlineData("Gngf3", 3), InlineData("BnTheta", 2), InlineData("BtTheta", 2), InlineData("Trapezoidal", 2, 2048)]
    [InlineData("L1", 1.25), InlineData("Fbdf4", 4), InlineData("Fbdf5", 4), InlineData("Fbdf6", 4)]
    [InlineData("Gngf4", 4), InlineData("Gngf5", 4), InlineData("Gngf6", 4)]
    [InlineData("CrankNicolsonLinear", 1.75), InlineData("CrankNicolsonPower", 1.75), InlineData("Glbe", 1)]
    [InlineData("Fbdf22", 2), InlineData("CorrectedBdf2", 2), InlineData("CorrectedBdf3", 3)]
    public void EachSchemeHasItsOrderOnRelaxation(string name, double order, int steps = 128)
    {
        var exact = MittagLeffler.Evaluate(0.75, -1);
        var options = new SolveOptions { HistoryTolerance = 1e-13 };
        AssertOrder(
            order,
            Math.Pow(2 * steps, -order),
            steps,
            n => Final(Catalogue[name], Relaxation(0.75), n, options) - exact,
            0.3);
    }

    // D^0.5 u + u = e^t, u(0) = 2, term by term in the series of e^t. The run is long, so that the sixth-order error
    // is still above rounding once the slowly decaying start of BDF-6 has died away.
    [Theory]
    [InlineData("Fbdf1", 1, false), InlineData("CorrectedBdf2", 2, false), InlineData("CorrectedBdf3", 3, false)]
    [InlineData("CorrectedBdf4", 4, false), InlineData("CorrectedBdf5", 5, false)]
    [InlineData("CorrectedBdf6", 6, false)]
    [InlineData("CorrectedBdf4", 4, true), InlineData("CorrectedBdf6", 6, true)]
    public void CorrectedBdfKeepsItsOrderOnIncompatibleData(string name, int order, bool derivativesGiven)
    {
        var exact = 2 * MittagLeffler.Evaluate(0.5, -3) + Enumerable.Range(0, 60).Sum(
            k => 3 * Math.Pow(9, k) * MittagLeffler.Evaluate(0.5, 1.5 + k, -3));
        var ode = new FractionalOde(0.5, 2.0, (t, u) => -u)
        {
            Forcing = Forcing.From(Math.Exp, derivativesGiven ? [1, 1, 1, 1] : null),
        };
        var scheme = name == "Fbdf1" ? new Fbdf1 { CorrectionCount = 0 } : Catalogue[name];
        var options = new SolveOptions { History = HistoryMethod.Direct };
        AssertOrder(
            order, Math.Pow(9.0 / 400, order) / 4, 200, n => Final(scheme, ode, n, options, end: 9) / exact - 1);
    }

    [Fact]
    public void CorrectedBdfAlsoCorrectsASourceInsideF()
    {
        var separate = new FractionalOde(0.5, 2.0, (t, u) => -u) { Forcing = Forcing.From(Math.Exp, [1, 1, 1]) };
        var inside = new FractionalOde(0.5, 2.0, (t, u) => Math.Exp(t) - u);
        Assert.Equal(Final(new CorrectedBdf5(), separate, 80), Final(new CorrectedBdf5(), inside, 80), 1e-12);
    }

    [Fact]
    public void ASmallOrderDoesNotBreakTheStartingWeights() =>
        Assert.Equal(0.4927841512, Final(new Fbdf2(), Relaxation(0.05), 128), 1e-6);

    [Theory]
    [InlineData(1e-3), InlineData(1e-7)]
    public void TheDefaultCountYieldsToIllConditioning(double alpha) =>
        Assert.Equal(MittagLeffler.Evaluate(alpha, -1), Final(new Fbdf2(), Relaxation(alpha), 128), 1e-6);

    [Fact]
    public void TheDefaultCountTakesTheExponentsUpToTheOrder()
    {
        int Count(Scheme scheme, double alpha) =>
            scheme.Solve(Relaxation(alpha), TimeGrid.Uniform(1, 16)).Statistics.Corrections;
        Assert.Equal([4, 2, 1], [Count(new Fbdf2(), 0.5), Count(new Fbdf2(), 0.8), Count(new Fbdf1(), 0.8)]);
        Assert.Equal([3, 0], [Count(new L1(), 0.5), Count(new Glbe(), 0.5)]);
    }

    [Fact]
    public void HarmfulCorrectionsAreWarnedOf()
    {
        var grid = TimeGrid.Uniform(1, 16);
        Assert.Contains(
            "exponent 3.6 exceeds",
            Assert.Single(new Fbdf2 { CorrectionCount = 4 }.Solve(Relaxation(0.9), grid).Warnings));
        Assert.Contains(
            "ill-conditioned", Assert.Single(new Fbdf2 { CorrectionCount = 4 }.Solve(Relaxation(1e-3), grid).Warnings));
        Assert.Empty(new Fbdf2().Solve(Relaxation(0.9), grid).Warnings);
    }

    [Fact]
    public void SuppliedStartingValuesAreUsed()
    {
        double Exact(double t) => MittagLeffler.Evaluate(0.2, -Math.Pow(t, 0.2));
        var ode = new FractionalOde(0.2, 1.0, (t, u) => -u) { StartingValues = t => [Exact(t)] };
        var states = new Fbdf2 { CorrectionCount = 3 }
            .Solve(ode, TimeGrid.Uniform(1, 32), new() { KeepEveryStep = true }).States;
        Assert.Equal(Exact(3 / 32.0), states[3][0]);
        Assert.NotEqual(Exact(4 / 32.0), states[4][0]);
        Assert.Equal(Exact(1), states[32][0], 1e-5);
    }
}
