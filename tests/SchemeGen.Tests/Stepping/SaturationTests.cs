using SchemeGen.Schemes;
using static System.Math;
using static SchemeGen.Tests.Stepping.Ordinary;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

// The values at order 0.8 come from a separate code: L1 on a graded grid of 8,000 steps.
public class SaturationTests
{
    public static TheoryData<string> Schemes => ["Fbdf1", "Fbdf2", "L1", "CorrectedBdf2"];

    [Theory, MemberData(nameof(Schemes))]
    public void ASaturatedEliminationStopsAtZero(string name)
    {
        static double Rate(double u) => -u / (0.01 + u);
        var pair = new FractionalOde(0.8, [10, 0], (t, u, f) => (f[0], f[1]) = (Rate(u[0]), -Rate(u[0])));
        AssertRelative(0.0012799, Quiet(Catalogue[name], new(0.8, 10.0, (t, u) => Rate(u)), 48, 100), 2e-2);
        AssertRelative(0.0012799, Quiet(Catalogue[name], pair, 48, 100), 2e-2);
        AssertRelative(0.0012799, Quiet(Catalogue[name], Uniform(0.8, 10, Rate), 48, 100, 0.5), 2e-2);
    }

    [Theory, MemberData(nameof(Schemes))]
    public void SoDoesOneWithoutAPole(string name) => AssertRelative(
        0.003576, Quiet(Catalogue[name], new(0.8, 10.0, (t, u) => -u * u / (1e-4 + u * u)), 48, 200), 2e-2);

    [Fact]
    public void ASchemeThatCannotStayOnItsSideSaysSo()
    {
        var ode = new FractionalOde(0.8, 10.0, (t, u) => -u / (0.01 + u));
        foreach (var steps in new[] { 20, 50, 100, 200 })
        {
            var solution = new Dg2().Solve(ode, TimeGrid.Uniform(48, steps));
            Assert.True(solution.Warnings.Count > 0 || Abs(solution.Final[0] / 0.0012799 - 1) < 0.02);
        }
    }

    // u' = -1 - u^2 from 1 is tan(pi / 4 - t), and u'' = -u^2 crosses by its momentum.
    [Fact]
    public void ASolutionThatIsDrivenOverZeroCrosses()
    {
        var forced = new FractionalOde(1, 1.0, (t, u) => -u * u) { Forcing = -1 };
        var pde = new Subdiffusion(Line(4), 1)
        {
            Initial = _ => 1,
            Reaction = Reaction.From(u => -u * u),
            Source = Source.From(_ => -1),
            Boundary = [Insulated],
        };
        AssertRelative(Tan(PI / 4 - 2), Quiet(new Fbdf2(), forced, 2, 40), 5e-2);
        AssertRelative(Tan(PI / 4 - 2), Quiet(new Fbdf2(), pde, 2, 40, 0.5), 5e-2);
        Assert.True(Quiet(new Fbdf2(), new(2, 1.0, (t, u) => -u * u) { InitialRate = [0] }, 3, 30) < -0.5);
    }

    [Fact]
    public void ARootOfTheSolutionIsNoObstacleToDg() =>
        AssertRelative(3.0315e-5, Quiet(new Dg1(), new(0.8, 1.0, (t, u) => -Sqrt(u)), 100, 50), 2e-2);
}
