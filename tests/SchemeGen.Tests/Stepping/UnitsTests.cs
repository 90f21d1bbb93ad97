using SchemeGen.Fem;
using SchemeGen.Schemes;
using static System.Math;
using static SchemeGen.Tests.Stepping.Ordinary;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

// The values come from product integration of the problems rescaled to size 1.
public class UnitsTests
{
    public static TheoryData<string, int> SchemesAndSizes => new()
    {
        { "Fbdf2", 2 }, { "Fbdf2", 60 }, { "Fbdf2", 300 }, { "CorrectedBdf3", 2 }, { "Dg2", 2 }, { "Dg2", 60 },
    };

    // Further components that only relax make the system large enough for the other ways of solving a step.
    [Theory, MemberData(nameof(SchemesAndSizes))]
    public void ATemperatureIsRightBesideADensity(string name, int size)
    {
        var radiator = new FractionalOde(0.7, [1e20, 400, .. Enumerable.Repeat(1e10, size - 2)], (t, u, f) =>
        {
            (f[0], f[1]) = (-0.1 * u[0], 5e-20 * u[0] - 1e-8 * (Pow(u[1], 4) - Pow(300, 4)));
            for (var i = 2; i < u.Length; i++)
            {
                f[i] = -u[i];
            }
        });
        var solution = name == "Dg2"
            ? new Dg2().Solve(radiator, TimeGrid.Graded(2, 40, 4))
            : Catalogue[name].Solve(radiator, TimeGrid.Uniform(2, 200));
        AssertRelative(323.4413096, Quiet(solution)[1], 5e-4);
    }

    [Fact]
    public void ATraceSpeciesIsRight()
    {
        var trace = new FractionalOde(
            0.6, [1e5, 1e-12], (t, u, f) => (f[0], f[1]) = (-0.1 * u[0], -5e12 * u[1] * u[1]));
        AssertRelative(2.328526068e-13, Quiet(new Fbdf2(), trace, 2, 200, 1), 3e-3);
    }

    [Theory]
    [InlineData(Linearisation.Newton), InlineData(Linearisation.Implicit)]
    public void ANanomolarReactionIsRight(Linearisation linearisation)
    {
        var pde = new Subdiffusion(Line(16), 0.6)
        {
            Diffusivity = 0.1,
            Initial = p => 1e-9 * Sin(PI * p.X),
            Reaction = Reaction.From(u => -2e19 * u * u * u),
        };
        var field = Quiet(new Fbdf2().Solve(pde, TimeGrid.Uniform(1, 100), new() { Linearisation = linearisation }));
        AssertRelative(2.255238717e-10, field.At(new Point(0.5, 0)), 2e-2);
    }

    // One linearised step of backward Euler for u' = 1 - 5 u from 0, with tau = 1, gives 1/6 in any unit.
    [Theory]
    [InlineData(1e-20), InlineData(1), InlineData(1e3)]
    public void ASlopeAtZeroIsFoundInAnyUnit(double unit)
    {
        double F(double u) => unit * (1 - 5 * Tanh(u / unit));
        var (scheme, grid) = (new Fbdf1 { CorrectionCount = 0 }, TimeGrid.Uniform(1, 1));
        var options = new SolveOptions { Linearisation = Linearisation.Newton };
        AssertRelative(unit / 6, scheme.Solve(new FractionalOde(1, 0.0, (t, u) => F(u)), grid, options).Final[0], 1e-6);
        AssertRelative(unit / 6, scheme.Solve(Uniform(1, 0, F), grid, options).Final.Integral(), 1e-6);
    }

    // A dense Jacobian of this size is refused.
    [Fact]
    public void AFrontInALargeSystemNeedsNoJacobian()
    {
        var initial = new double[50_000];
        initial[0] = 1;
        var chain = new FractionalOde(0.8, initial, (t, u, f) =>
        {
            for (var i = 0; i < u.Length; i++)
            {
                f[i] = (i > 0 ? u[i - 1] : 0) - u[i];
            }
        });
        var solution = new Fbdf1 { CorrectionCount = 0 }.Solve(chain, TimeGrid.Uniform(0.04, 4));
        Assert.Equal(0, solution.Statistics.Jacobians);
        Assert.Equal(1, solution.Final.Sum(), 1e-10);
    }
}
