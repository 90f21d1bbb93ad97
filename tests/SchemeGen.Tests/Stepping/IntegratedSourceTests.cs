using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

public class IntegratedSourceTests
{
    private static FractionalOde Oscillator(double alpha, double value, double rate, Forcing forcing) =>
        new(alpha, value, (t, u) => -u) { InitialRate = [rate], Forcing = forcing };

    private static IReadOnlyList<string> Warnings<T>(string name, Problem<T> problem, int steps) =>
        Catalogue[name].Solve(problem, TimeGrid.Uniform(1, steps)).Warnings;

    // u(1) = u0 E_(a,1) + u'(0) E_(a,2) + Gamma(mu + 1) E_(a,a+mu+1) at -1; a unit mass gives E_(a,a).
    [Theory]
    [InlineData("Glbe", 1, 1.5, -1), InlineData("Fbdf22", 2, 1.5, -1), InlineData("Fbdf22", 2, 2, -1)]
    [InlineData("Glbe", 1, 1.8, -0.5), InlineData("Fbdf22", 2, 1.2, -0.5), InlineData("Glbe", 1, 2, -0.5)]
    public void SingularSourcesKeepTheOrderAboveOrderOne(string name, int order, double alpha, double mu)
    {
        var ode = Oscillator(alpha, 2, -0.5, mu == -1 ? Forcing.Dirac : Forcing.Power(mu) / Special.Gamma(mu + 1));
        var exact = 2 * MittagLeffler.Evaluate(alpha, 1, -1) - 0.5 * MittagLeffler.Evaluate(alpha, 2, -1)
            + MittagLeffler.Evaluate(alpha, alpha + mu + 1, -1);
        AssertOrder(order, 3 * Pow(640, -order), 320, n => Final(Catalogue[name], ode, n) - exact);
        Assert.Empty(Warnings(name, ode, 100));
    }

    // u = exp(-t) (3 + 2 t + t^2), of which D^1.5 sees t^2 and D^0.5 sees 2 t + t^2.
    [Theory]
    [InlineData("Glbe", 1), InlineData("Fbdf22", 2)]
    public void ATemperedSumOfOrdersTakesTheInitialRate(string name, int order)
    {
        var ode = new FractionalOde(Derivative.Caputo(1.5) + Derivative.Caputo(0.5), 3.0, (t, u) => 0)
        {
            InitialRate = [-1],
            Tempering = 1,
            Forcing = Forcing.From(t => Exp(-t) * Sqrt(t) * (4 / Special.Gamma(1.5) + 2 * t / Special.Gamma(2.5))),
        };
        AssertOrder(order, 3 * Pow(640, -order), 320, n => Final(Catalogue[name], ode, n) - 6 / E);
    }

    [Fact]
    public void AStruckStringMovesByItsMode()
    {
        var struck = new Subdiffusion(new LagrangeSpace(Mesh.UnitInterval(16), 3), 1.5)
        {
            Initial = p => 300,
            InitialRate = p => 0,
            Boundary = [BoundaryCondition.Dirichlet(300)],
            Source = Source.Separable(Forcing.Dirac, p => Sin(PI * p.X)),
        };
        var solution = new Fbdf22().Solve(struck, TimeGrid.Uniform(1, 400));
        Assert.Equal(300 + MittagLeffler.Evaluate(1.5, 1.5, -PI * PI), solution.Final.At(new(0.5, 0)), 2e-5);
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void TheWarningOfASampledMassNamesOnlySchemesThatServeTheOrder()
    {
        var above = Assert.Single(Warnings("Fbdf2", Oscillator(1.5, 0, 0, Forcing.Dirac), 8));
        Assert.Contains("Fbdf22", above);
        Assert.DoesNotContain("DG", above);
        var below = new FractionalOde(0.5, 0.0, (t, u) => -u) { Forcing = Forcing.Dirac };
        Assert.Contains("DG", Assert.Single(Warnings("Fbdf2", below, 8)));
    }

    [Theory]
    [InlineData("Glbe"), InlineData("Fbdf22")]
    public void AnOffsetThatDominatesTheErrorIsReported(string name)
    {
        var rod = new Subdiffusion(new LagrangeSpace(Mesh.UnitInterval(16), 1), 0.5)
        {
            Initial = p => 300 + Sin(PI * p.X),
            Boundary = [BoundaryCondition.Dirichlet(300)],
        };
        Assert.All(
            [
                Warnings(name, new FractionalOde(0.5, 293.15, (t, u) => 0), 10),
                Warnings(name, new FractionalOde(0.5, 293.15, (t, u) => 293.15 - u), 10),
                Warnings(name, new FractionalOde(0.5, [1, 293.15], (t, u, f) => (f[0], f[1]) = (-u[0], u[0])), 10),
                Warnings(name, rod, 10),
            ],
            warnings => Assert.Contains("Solve for u - u(0)", Assert.Single(warnings)));
    }

    [Theory]
    [InlineData("Glbe"), InlineData("Fbdf22")]
    public void AnOffsetThatDoesNoHarmIsNotReported(string name)
    {
        Assert.Empty(Warnings(name, Relaxation(0.5), 10));
        Assert.Empty(Warnings(name, new FractionalOde(1, 293.15, (t, u) => 0), 10));
        var stiff = Catalogue[name].Solve(
            new FractionalOde(0.5, 293.15, (t, u) => 1e4 * (300 - u)), TimeGrid.Uniform(1, 20));
        Assert.Equal(300 - 6.85 * MittagLeffler.Evaluate(0.5, 1, -1e4), stiff.Final[0], 1e-3);
        Assert.Empty(stiff.Warnings);
    }

    [Fact]
    public void MoreStepsEndTheWarning()
    {
        var warming = new FractionalOde(0.5, 293.15, (t, u) => 300 - u);
        Assert.NotEmpty(Warnings("Fbdf22", warming, 10));
        Assert.Empty(Warnings("Fbdf22", warming, 1000));
    }
}
