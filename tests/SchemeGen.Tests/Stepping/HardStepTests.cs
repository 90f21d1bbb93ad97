using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;
using static SchemeGen.Tests.Stepping.Ordinary;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

public class HardStepTests
{
    // Laplace inversion.
    [Theory]
    [InlineData(false), InlineData(true)]
    public void TwoLayersOfVeryDifferentDiffusivityAreSolved(bool withReaction)
    {
        var layers = new Subdiffusion(Line(400), 0.5)
        {
            Diffusivity = Diffusivity.From(p => p.X < 0.5 ? 1 : 1e6),
            Boundary = [BoundaryCondition.Dirichlet(1).On("left"), Insulated],
            Reaction = withReaction ? Reaction.From(u => -1e-6 * u * u) : null,
        };
        AssertRelative(0.7989446626, Quiet(new Fbdf2 { CorrectionCount = 2 }, layers, 1, 100, 1), 2e-3);
        AssertRelative(0.7989446626, Quiet(new Fbdf2(), layers, 1, 100, 1), 2e-3);
    }

    // Laplace inversion.
    [Fact]
    public void AFilmInSiUnitsIsSolved()
    {
        var film = new Subdiffusion(Line(10, length: 1e-6), 0.5)
        {
            Diffusivity = 1e-5,
            Initial = _ => 350,
            Boundary = [BoundaryCondition.Robin(1e-6, 300e-6).On("left"), Insulated],
        };
        AssertRelative(321.3791796, Quiet(new Fbdf2(), film, 1, 100, 1e-6), 5e-4);
        AssertRelative(321.3791796, Quiet(new Dg1(), film, 1, 100, 1e-6), 5e-4);
    }

    // Made for u = (2 + t, 1 + t^1.3).
    [Fact]
    public void AJacobianThatIsUnboundedAtTheStartIsPassed()
    {
        var root = new FractionalOde([0.6, 0.3], [2, 1], (t, u, f) => (f[0], f[1]) = (
            (Pow(u[1] - 1, 4.0 / 13) + Pow(t, 0.4)) / (2 * Special.Gamma(1.4)), Special.Gamma(2.3) * (u[0] - 2)));
        AssertRelative(5, Quiet(new L1(), root, 3, 300), 2e-3);
        AssertRelative(5, Quiet(new Dg1(), root, 3, 300), 2e-3);
    }

    // Product integration.
    [Theory]
    [InlineData("CorrectedBdf2"), InlineData("CorrectedBdf6"), InlineData("CrankNicolsonLinear")]
    public void InitialCorrectionsGiveWayToAStiffNonlinearStart(string name)
    {
        AssertRelative(0.07340216162, Quiet(Catalogue[name], new(0.5, 1.0, (t, u) => -100 * u * u), 1, 100), 1e-2);
        AssertRelative(0.07340216162, Quiet(Catalogue[name], Uniform(0.5, 1, u => -100 * u * u), 1, 100, 0.5), 1e-2);
    }

    // Once u has all but vanished, k u^2 = t^-alpha / Gamma(1 - alpha). BDF2's second step has no real solution.
    [Theory]
    [InlineData(0.8), InlineData(0.9)]
    public void AStepThatOvershootsIsDamped(double alpha)
    {
        var expected = Sqrt(1e-6 / Special.Gamma(1 - alpha));
        AssertRelative(expected, Quiet(new Fbdf2(), new(alpha, 1.0, (t, u) => -1e6 * u * u), 1, 1000), 1e-2);
        AssertRelative(expected, Quiet(new Fbdf2(), Uniform(alpha, 1, u => -1e6 * u * u), 1, 1000, 0.5), 1e-2);
    }

    // Made for u = t^2. In the first steps exp(u) keeps only a few digits of u.
    [Theory]
    [InlineData(1), InlineData(2)]
    public void TermsThatCancelWithinAStiffReactionAreNoObstacle(int components)
    {
        var ode = new FractionalOde(0.4, new double[components], (t, u, f) =>
            f[0] = 2 * Pow(t, 1.6) / Special.Gamma(2.6) - 1e8 * (Exp(u[0]) - Exp(t * t)));
        Assert.Equal(1, Quiet(new Fbdf2(), ode, 1, 20_000), 1e-9);
    }

    // Sums of n^-0.9 fall short of the integral by -zeta(0.9) = 9.43, which with 1/2 taken off is 45% of 1000^0.1 /
    // 0.1.
    [Fact]
    public void ASampledSingularPowerIsWarnedOf()
    {
        var ode = new FractionalOde(0.5, 0.0, (t, u) => 0) { Forcing = Forcing.Power(-0.9) };
        Assert.Contains("misses 45%", Assert.Single(new Fbdf2().Solve(ode, TimeGrid.Uniform(1, 1000)).Warnings));
    }

    [Fact]
    public void WhereItCannotBeDampedTheMessageDoesNotBlameTheSolution()
    {
        var error = Assert.Throws<ConvergenceException>(
            () => Final(new Fbdf2(), new(1, 1.0, (t, u) => -1e6 * u * u), 2));
        Assert.Contains("overshoots", error.Message);
        Assert.DoesNotContain("blow up", error.Message);
    }

    [Fact]
    public void AnEquationWithoutASolutionIsNotCalledABlowUp()
    {
        var friction = new FractionalOde(0.5, 1.0, (t, u) => -7 * Sign(u));
        var error = Assert.Throws<ConvergenceException>(() => Final(new Fbdf1(), friction, 100));
        Assert.DoesNotContain("blow up", error.Message);
    }
}
