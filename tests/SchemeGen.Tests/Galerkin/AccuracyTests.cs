using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static SchemeGen.Tests.Galerkin.PaperExamples;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Galerkin;

public class AccuracyTests
{
    public static TheoryData<int, double> DegreesAndOrders => new()
    {
        { 0, 0.5 }, { 1, 0.2 }, { 1, 0.5 }, { 1, 0.8 },
        { 2, 0.2 }, { 2, 0.5 }, { 2, 0.8 }, { 3, 0.2 }, { 3, 0.5 }, { 3, 0.8 },
    };

    // The settings of the paper's Tables 1 and 2. The errors come from a separate solver with exact time integrals.
    [Theory]
    [InlineData(1, 0.2, 1, 2.13974e-2), InlineData(1, 0.5, 7 / 3.0, 4.11770e-4), InlineData(1, 0.8, 3.5, 2.54586e-3)]
    [InlineData(2, 0.2, 5, 8.19467e-5), InlineData(2, 0.5, 2, 5.27356e-5), InlineData(2, 0.8, 2, 2.20406e-6)]
    public void TheErrorsAreThoseOfExactIntegralsHoweverTheForcingIsWritten(
        int degree, double alpha, double grading, double expected)
    {
        double F(double t) => Caputo(alpha, t) + Exact(alpha, t);
        FractionalOde[] forms =
            [Ode(alpha), new(alpha, 1, (t, u) => F(t) - u), new(alpha, 1, (t, u) => -u) { Forcing = Forcing.From(F) }];
        var grid = TimeGrid.Graded(4, 32, grading);
        Assert.All(forms, ode => Assert.Equal(
            1, AverageError(Dg(degree), ode, grid, (t, u) => u[0] - Exact(alpha, t)) / expected, 1e-4));
    }

    [Theory]
    [InlineData(0.2, 3.88340e-3), InlineData(0.8, 1.86332e-3)]
    public void SoAreThoseOfTable3(double alpha, double expected)
    {
        var grid = TimeGrid.Graded(4, 32, 1.6);
        var error = AverageError(
            new Dg1(), Pde(alpha, 256), grid, (t, u) => u.L2Error(p => Exact(alpha, t) * Sine(p)));
        Assert.Equal(1, error / expected, 1e-4);
    }

    [Theory]
    [MemberData(nameof(DegreesAndOrders))]
    public void TheOptimalGradingGivesFullOrder(int degree, double alpha)
    {
        var cubic = new FractionalOde(alpha, 1, (t, u) => Caputo(alpha, t) + Math.Pow(Exact(alpha, t), 3) - u * u * u);
        foreach (var ode in new[] { Ode(alpha), cubic })
        {
            AssertOrder(degree + 1, 6 * Math.Pow(128, -degree - 1) * (degree + 1), 64, steps => Dg(degree)
                .Solve(ode, TimeGrid.Graded(4, steps, TimeGrid.OptimalGrading(degree, alpha)), EveryStep)
                .L2Error(t => Exact(alpha, t)));
        }
    }

    [Theory]
    [InlineData(0.2, 2e-6), InlineData(0.5, 2e-5), InlineData(0.8, 2e-4)]
    public void GradedL1HasOrderTwoLessAlpha(double alpha, double bound) => AssertOrder(2 - alpha, bound, 1024, steps =>
    {
        var grid = TimeGrid.Graded(1, steps, 2 * (2 - alpha) / (1 + alpha) + 0.5);
        return new L1().Solve(Relaxation(alpha), grid).Final[0] - MittagLeffler.Evaluate(alpha, -1);
    });

    [Fact]
    public void L1OnANearlyUniformGridIsTheConvolution()
    {
        var terms = Derivative.Caputo(0.7) + 2 * Derivative.Caputo(0.1);
        var ode = new FractionalOde(terms, 1, (t, u) => t - u * u) { Tempering = 0.5 };
        var graded = new L1().Solve(ode, TimeGrid.Graded(1, 100, 1 + 1e-12)).Final[0];
        Assert.Equal(Final(new L1 { CorrectionCount = 0 }, ode, 100), graded, 1e-9);
    }

    // The classical method multiplies by the subdiagonal Padé approximant of exp(-tau) on each step.
    [Theory]
    [InlineData(0, 2 / 3.0), InlineData(1, 20 / 33.0), InlineData(2, 390 / 643.0)]
    public void AlphaOneIsTheClassicalMethod(int degree, double factor)
    {
        Assert.Equal(Math.Pow(factor, 4), Final(Dg(degree), Relaxation(1), 4, end: 2), 1e-14);
        Assert.Equal(Math.Pow(factor, 4), Final(Dg(degree), Relaxation(1 - 1e-9), 4, end: 2), 2e-9);
    }

    [Fact]
    public void FunctionsAndPowersMixInOneForcing()
    {
        // u = 1 + t^0.5 + t
        var g = Special.Gamma(1.5);
        var forcing = Forcing.From(t => 1 + g + t) + (1 + 1 / g) * Forcing.Power(0.5);
        var ode = new FractionalOde(0.5, 1, (t, u) => -u) { Forcing = forcing };
        Assert.Equal(7, new Dg2().Solve(ode, TimeGrid.Graded(4, 64, 11.0 / 3)).Final[0], 1e-6);
    }

    [Fact]
    public void ADiracMassGivesTheImpulseResponse()
    {
        var ode = new FractionalOde(0.7, 0, (t, u) => -u) { Forcing = Forcing.Dirac };
        var solution = new Dg2().Solve(ode, TimeGrid.Graded(1, 128, 6));
        Assert.Equal(MittagLeffler.Evaluate(0.7, 0.7, -1), solution.Final[0], 1e-6);
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void AnUnboundedSolutionIsFollowedWithPowersOrFunctions()
    {
        var c = Special.Gamma(0.7) / Special.Gamma(0.2);
        Forcing[] forms = [c * Forcing.Power(-0.8) + Forcing.Power(-0.3), Forcing.From(
            t => c * Math.Pow(t, -0.8) + Math.Pow(t, -0.3))];
        Assert.All(
            forms.Select(forcing => new FractionalOde(0.5, 0, (t, u) => -u) { Forcing = forcing }),
            ode => Assert.Equal(1, new Dg2().Solve(ode, TimeGrid.Graded(1, 128, 6)).Final[0], 1e-6));
    }

    [Theory]
    [InlineData(0.3), InlineData(0.9)]
    public void NewtonsMethodSurvivesTheEdgeOfTheDomain(double a)
    {
        var diethelm = new FractionalOde(a, 0, (t, y) =>
            40320 * Math.Pow(t, 8 - a) / Special.Gamma(9 - a)
            - 3 * Math.Pow(t, 4 - a / 2) * Special.Gamma(5 + a / 2) / Special.Gamma(5 - a / 2)
            + 2.25 * Special.Gamma(1 + a) + Math.Pow(1.5 * Math.Pow(t, a / 2) - Math.Pow(t, 4), 3) - Math.Pow(y, 1.5));
        Assert.Equal(0.25, new Dg3().Solve(diethelm, TimeGrid.Graded(1, 128, 3)).Final[0], 1e-6);
    }

    [Fact]
    public void ASystemHasAnOperatorForEachComponent()
    {
        // u = (t^0.5, 1 + t, t^0.5), counted from a start of 3.
        var ofRoot = DerivativeOfPower(0.5, 0.5);
        var ode = new FractionalOde(
            [Derivative.Caputo(0.5), Derivative.Caputo(1) + 2 * Derivative.Caputo(0.3), Derivative.Caputo(0.5)],
            [0, 1, 0],
            (t, u, f) => (f[0], f[1], f[2]) = (1e6 * (u[2] - u[0]), u[0] * u[2] - u[1], u[1] - 1 - u[2] * u[2]))
        {
            ComponentForcing = [ofRoot, 2 * (Forcing.Power(0) + DerivativeOfPower(0.3, 1)), ofRoot],
        };
        double Error(Scheme scheme, int steps) => scheme.Solve(ode, TimeGrid.Graded(4, steps, 4, start: 3), EveryStep)
            .L2Error(t => [Math.Sqrt(t - 3), t - 2, Math.Sqrt(t - 3)]);
        AssertOrder(3, 1e-6, 32, steps => Error(new Dg2(), steps));
        AssertOrder(1.5, 2e-3, 128, steps => Error(new L1(), steps));
    }

    [Theory]
    [InlineData(HistoryMethod.Compressed), InlineData(HistoryMethod.Direct)]
    public void ATemperedDerivativeKeepsTheOrder(HistoryMethod history)
    {
        // exp(2t) u = 1 + t^0.5 + t
        double F(double t) => Math.Exp(-2 * t) * (Caputo(0.5, t) + Exact(0.5, t));
        var ode = new FractionalOde(0.5, 1, (t, u) => F(t) - u - Math.Pow(t, -0.3))
        {
            Tempering = 2,
            Forcing = Forcing.Power(-0.3),
        };
        AssertOrder(3, 1e-6, 32, steps => new Dg2().Solve(
            ode, TimeGrid.Graded(1, steps, 4), EveryStep with { History = history })
            .L2Error(t => Math.Exp(-2 * t) * Exact(0.5, t)));
    }
}
