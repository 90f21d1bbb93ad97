using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;
using static SchemeGen.Tests.Stepping.Ordinary;

namespace SchemeGen.Tests.Stepping;

public class GrowthTests
{
    public static TheoryData<Scheme> Schemes => [new L1(), new Fbdf2(), new CorrectedBdf3(), new Dg1()];

    private static void AssertTooLong(Func<IReadOnlyList<string>> run)
    {
        try
        {
            Assert.Contains(run(), warning => warning.Contains("too long", StringComparison.Ordinal));
        }
        catch (ConvergenceException error)
        {
            Assert.Contains("too long", error.Message);
        }
    }

    [Theory, MemberData(nameof(Schemes), DisableDiscoveryEnumeration = true)]
    public void APdeSaysWhenItsStepIsTooLong(Scheme scheme)
    {
        var fisher = new Subdiffusion(Line(32), 0.6)
        {
            Diffusivity = 0.1,
            Initial = p => 0.1 * Sin(PI * p.X),
            Reaction = Reaction.From(u => 100 * u * (1 - u)),
        };
        AssertTooLong(() => scheme.Solve(fisher, TimeGrid.Uniform(1, 50)).Warnings);
        AssertTooLong(() => scheme.Solve(Uniform(0.5, 1, u => 5 * u), TimeGrid.Uniform(1, 10)).Warnings);
        AssertTooLong(() => scheme.Solve(Uniform(0.5, 2, u => u * u * u), TimeGrid.Uniform(1, 10)).Warnings);
    }

    [Theory]
    [InlineData(2), InlineData(4), InlineData(40)]
    public void AnEvenNumberOfGrowingModesIsSeen(int count)
    {
        var ode = new FractionalOde(0.5, [.. Enumerable.Repeat(1.0, count)], (t, u, f) =>
        {
            for (var i = 0; i < count; i++)
            {
                f[i] = 10 * u[i] + u[(i + 1) % count];
            }
        });
        var error = Assert.Throws<ConvergenceException>(() => new Fbdf2().Solve(ode, TimeGrid.Uniform(1, 4)));
        Assert.Contains("too long at step 1", error.Message);
    }

    // The eigenvalues 30 +- 60i lie outside the sector in which solutions of order 0.5 grow, whatever their real part.
    [Fact]
    public void AModeThatOnlySeemsToGrowIsSolved()
    {
        var spiral = new FractionalOde(
            0.5, [1, 0], (t, u, f) => (f[0], f[1]) = (30 * u[0] - 60 * u[1], 60 * u[0] + 30 * u[1]));

        // The real part of -1 / (lambda Gamma(1/2)), which leads the expansion of E_0.5(lambda).
        AssertRelative(-30 / (4500 * Sqrt(PI)), Quiet(new Fbdf2(), spiral, 1, 100), 2e-2);
    }

    // The slope of 60 is far above the leading weight, but diffusion takes away 10 pi^2.
    [Theory]
    [InlineData(Linearisation.Implicit), InlineData(Linearisation.Newton)]
    public void GrowthThatDiffusionOutweighsIsSolved(Linearisation linearisation)
    {
        var pde = new Subdiffusion(Line(16), 0.5)
        {
            Diffusivity = 10,
            Initial = p => Sin(PI * p.X),
            Reaction = Reaction.From(u => 60 * u),
        };
        var field = Quiet(new L1().Solve(pde, TimeGrid.Uniform(1, 50), new() { Linearisation = linearisation }));
        AssertRelative(MittagLeffler.Evaluate(0.5, 60 - 10 * PI * PI), field.At(new Point(0.5, 0)), 2e-2);
    }

    [Fact]
    public void GrowthJustInsideTheLimitIsWarnedOf()
    {
        var (ode, scheme) = (new FractionalOde(1, 1.0, (t, u) => 12 * u), new Fbdf2());
        Assert.Contains("too long", Assert.Single(scheme.Solve(ode, TimeGrid.Uniform(1, 10)).Warnings));
        AssertRelative(Exp(12), Quiet(scheme, ode, 1, 1000), 1e-3);
    }
}
