using SchemeGen.Fem;
using SchemeGen.Schemes;
using static SchemeGen.Tests.Galerkin.PaperExamples;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Galerkin;

/// <summary>u = (1 + t^0.5 + t) (1 + x + y) lies in the space, so all of the error comes from time.</summary>
public class PdeTests
{
    private static double U(Point p, double t) => Exact(0.5, t) * (1 + p.X + p.Y);

    private static Subdiffusion Problem(bool nonlinear, Quadrature? rule = null) => new(new(Mesh.UnitSquare(4), 1), 0.5)
    {
        Initial = p => U(p, 0),
        Reaction = nonlinear ? Reaction.From((p, t, u) => U(p, t) * U(p, t) - u * u) : null,
        ReactionQuadrature = rule,
        Source = Source.From((p, t) => Caputo(0.5, t) * (1 + p.X + p.Y)),
        Boundary =
        [
            BoundaryCondition.Dirichlet(U).On("left", "bottom"),
            BoundaryCondition.Neumann((p, t) => Exact(0.5, t)).On("top"),
            BoundaryCondition.Robin(2, (p, t) => Exact(0.5, t) + 2 * U(p, t)).On("right"),
        ],
    };

    [Theory]
    [InlineData(1, false, 1e-3), InlineData(2, true, 4e-5), InlineData(3, false, 3e-6)]
    public void EveryKindOfBoundaryKeepsTheOrder(int degree, bool nonlinear, double bound) =>
        AssertOrder(degree + 1, bound, 16, slack: 0.25, error: steps => Dg(degree)
            .Solve(Problem(nonlinear), TimeGrid.Graded(1, steps, TimeGrid.OptimalGrading(degree, 0.5) + 0.3), EveryStep)
                .L2Error(U));

    [Theory]
    [InlineData(Linearisation.Implicit), InlineData(Linearisation.Newton), InlineData(Linearisation.ExtrapolatedState)]
    public void GradedL1TakesTheLinearisations(Linearisation linearisation)
    {
        var options = new SolveOptions { Linearisation = linearisation };
        double Error(int steps) =>
            new L1().Solve(Problem(true, Quadrature.AtNodes), TimeGrid.Graded(1, steps, 3), options).Final.L2Error(
                p => U(p, 1));
        var (coarse, fine) = (Error(64), Error(128));
        Assert.InRange(Math.Log2(coarse / fine), 1.35, 2.3);
        Assert.InRange(fine, 0, 1e-3);
    }

    [Fact]
    public void DirichletValuesHoldExactlyAtAnyTime()
    {
        var solution = new Dg1().Solve(Problem(false), TimeGrid.Uniform(1, 4), EveryStep);
        Assert.All(new[] { 0.1, 0.25, 1 }, t => Assert.Equal(U(new(0, 0.5), t), solution.At(t).At(new(0, 0.5)), 1e-14));
    }

    [Fact]
    public void NeitherTheHistoryNorTheThreadsChangeALargeRun()
    {
        var (pde, grid) = (Pde(0.4, 5000), TimeGrid.Graded(1, 12, 3));
        foreach (var scheme in new Scheme[] { new Dg1(), new L1() })
        {
            var direct = scheme.Solve(pde, grid, new() { History = HistoryMethod.Direct, Threads = 1 }).Final;
            Assert.InRange(scheme.Solve(pde, grid).Final.MaxError(direct), 0, 1e-8);
        }
    }
}
