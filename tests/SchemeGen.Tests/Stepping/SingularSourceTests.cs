using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

public class SingularSourceTests
{
    private static FractionalOde Decay(Forcing forcing) => new(0.5, 0.0, (t, u) => -u) { Forcing = forcing };

    [Theory]
    [InlineData("Glbe", 1), InlineData("Fbdf22", 2)]
    public void AnUnboundedSolutionIsReachedAtFullOrder(string name, int order)
    {
        var ode = Decay(DerivativeOfPower(0.5, -0.3) + Forcing.Power(-0.3));
        AssertOrder(order, Math.Pow(320, -order), 160, n => Final(Catalogue[name], ode, n) - 1);
    }

    // The response to a unit mass is t^(a-1) E_(a,a)(-t^a).
    [Theory]
    [InlineData("Glbe", 1), InlineData("Fbdf22", 2)]
    public void ADiracMassIsKept(string name, int order) => AssertOrder(
        order, Math.Pow(320, -order), 160, n =>
            Final(Catalogue[name], Decay(Forcing.Dirac), n) - MittagLeffler.Evaluate(0.5, 0.5, -1));

    // D^a u = 1 + t - u has u = t^a E_(a,a+1)(-t^a) + t^(a+1) E_(a,a+2)(-t^a).
    [Fact]
    public void ANumberIsAConstantForcing() => Assert.Equal(
        MittagLeffler.Evaluate(0.5, 1.5, -1) + MittagLeffler.Evaluate(0.5, 2.5, -1),
        Final(new CorrectedBdf4(), Decay(1 + Forcing.Power(1)), 200),
        1e-9);

    [Fact]
    public void ASchemeThatSamplesAMassSaysSo() =>
        Assert.Contains(
            "Dirac", Assert.Single(new Fbdf2().Solve(Decay(Forcing.Dirac), TimeGrid.Uniform(1, 8)).Warnings));

    [Theory]
    [InlineData("Glbe", -0.8), InlineData("Fbdf22", -0.8), InlineData("Fbdf22", 0.3), InlineData("Fbdf22", 5)]
    public void AFunctionIsIntegratedLikeThePowerThatItIs(string name, double mu) => Assert.Equal(
        Final(Catalogue[name], Decay(Forcing.Power(mu)), 200),
        Final(Catalogue[name], Decay(Forcing.From(t => Math.Pow(t, mu))), 200),
        1e-11);

    [Fact]
    public void DifferencingLosesNothingOverManySteps() => Assert.Equal(
        1, Final(new Fbdf22(), Decay(DerivativeOfPower(0.5, -0.3) + Forcing.Power(-0.3)), 200_000), 1e-10);

    // u = t^2. The constant inside f is sampled, not integrated, and must not cost an order.
    [Fact]
    public void ANonlinearEquationKeepsOrderTwo()
    {
        var ode = new FractionalOde(0.5, 0.0, (t, u) => -(1 + u) * (1 + u))
        {
            Forcing = DerivativeOfPower(0.5, 2) + Forcing.From(t => Math.Pow(1 + t * t, 2)),
        };
        AssertOrder(2, 1e-4, 128, n => Final(new Fbdf22(), ode, n) - 1);
    }

    [Fact]
    public void CorrectedBdfWarnsOfARoughSource() => Assert.Contains(
        "t^0.5", Assert.Single(new CorrectedBdf3().Solve(Decay(Forcing.Power(0.5)), TimeGrid.Uniform(1, 8)).Warnings));
}
