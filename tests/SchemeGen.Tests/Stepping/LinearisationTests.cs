using SchemeGen.Fem;
using SchemeGen.Schemes;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

public class LinearisationTests
{
    private static readonly Scheme Plain = new Fbdf2 { CorrectionCount = 0 };

    // With u = 1 + t^3, this is D^0.5 u + u^2.
    private static readonly Forcing Cubic = DerivativeOfPower(0.5, 3) + Forcing.From(t => Math.Pow(1 + t * t * t, 2));

    [Theory]
    [InlineData(Linearisation.Implicit, 2, 1e-5), InlineData(Linearisation.Lagged, 1, 1e-2)]
    [InlineData(Linearisation.Newton, 2, 1e-4), InlineData(Linearisation.ExtrapolatedState, 2, 2e-4)]
    [InlineData(Linearisation.ExtrapolatedReaction, 2, 2e-4)]
    public void EachHasItsOrder(Linearisation linearisation, int order, double bound)
    {
        var ode = new FractionalOde(0.5, 1.0, (t, u) => -u * u) { Forcing = Cubic };
        AssertOrder(order, bound, 128, n => Final(Plain, ode, n, new() { Linearisation = linearisation }) - 2);
    }

    // Two steps of backward Euler for u' = u^2 from 1 with tau = 0.1, by hand.
    [Theory]
    [InlineData(Linearisation.Lagged, false, 1.1, 1.1 + 0.1 * 1.1 * 1.1)]
    [InlineData(Linearisation.Newton, false, 1.125, 1.125 + 0.1 * 1.125 * 1.125 / (1 - 0.225))]
    [InlineData(Linearisation.ExtrapolatedState, true, 1.1, 1.1 + 0.1 * 1.2 * 1.2)]
    [InlineData(Linearisation.ExtrapolatedState, false, 1.1265625, 1.1265625 + 0.1 * 1.253125 * 1.253125)]
    [InlineData(Linearisation.ExtrapolatedReaction, true, 1.1, 1.1 + 0.1 * (2 * 1.21 - 1))]
    public void TheFirstStepsAreThoseOfTheFormula(Linearisation linearisation, bool lag, double first, double second)
    {
        var ode = new FractionalOde(1, 1.0, (t, u) => u * u) { Jacobian = (t, u, j) => j[0] = 2 * u[0] };
        var options = new SolveOptions { Linearisation = linearisation, LagFirstStep = lag, KeepEveryStep = true };
        var states = new Fbdf1 { CorrectionCount = 0 }.Solve(ode, TimeGrid.Uniform(0.2, 2), options).States;
        Assert.Equal(first, states[1][0], 1e-14);
        Assert.Equal(second, states[2][0], 1e-14);
    }

    // With no flux through the boundary a constant stays constant in space, and follows the scalar equation.
    [Theory]
    [InlineData("Fbdf2"), InlineData("CrankNicolsonLinear"), InlineData("CorrectedBdf4"), InlineData("Fbdf22")]
    public void APdeTakesTheStepsOfItsScalarEquation(string name)
    {
        var ode = new FractionalOde(0.5, 1.0, (t, u) => -u * u) { Forcing = Forcing.From(Math.Cos) };
        foreach (var quadrature in new[] { Quadrature.AtNodes, Quadrature.OfDegree(4) })
        {
            var pde = new Subdiffusion(new LagrangeSpace(Mesh.UnitSquare(4), 2), 0.5)
            {
                Initial = _ => 1,
                Boundary = [BoundaryCondition.Neumann(0)],
                Reaction = Reaction.From(u => -u * u),
                ReactionQuadrature = quadrature,
                Source = Source.From((p, t) => Math.Cos(t)),
            };
            foreach (var linearisation in Enum.GetValues<Linearisation>())
            {
                var options = new SolveOptions { Linearisation = linearisation };
                var field = Catalogue[name].Solve(pde, TimeGrid.Uniform(1, 40), options).Final;
                Assert.Equal(Final(Catalogue[name], ode, 40, options), field.At(new Point(0.3, 0.6)), 1e-8);
            }
        }
    }

    // u = 1 + t^4 (1 + x) is linear in x, so the only error is that in time.
    [Theory]
    [InlineData("Fbdf3", 3), InlineData("CrankNicolsonLinear", 2)]
    [InlineData("Fbdf22", 2), InlineData("CorrectedBdf2", 2)]
    public void MovingBoundaryValuesKeepTheOrder(string name, int order)
    {
        var pde = new Subdiffusion(new LagrangeSpace(Mesh.UnitInterval(4), 1), 0.5)
        {
            Initial = _ => 1,
            Boundary = [BoundaryCondition.Dirichlet((p, t) => 1 + Math.Pow(t, 4) * (1 + p.X))],
            Source = Source.Separable(DerivativeOfPower(0.5, 4), p => 1 + p.X),
        };
        AssertOrder(
            order,
            3 * Math.Pow(128, -order),
            64,
            n => Catalogue[name].Solve(pde, TimeGrid.Uniform(1, n)).Final.L2Error(p => 2 + p.X));
    }

    [Fact]
    public void NewtonsMethodKeepsItsJacobianWhileItConverges()
    {
        var pde = new Subdiffusion(new LagrangeSpace(Mesh.UnitSquare(8), 1), 0.5)
        {
            Initial = p => Math.Sin(Math.PI * p.X) * Math.Sin(Math.PI * p.Y),
            Reaction = Reaction.From(u => -200 * u - u * u * u),
        };
        var statistics = Plain.Solve(pde, TimeGrid.Uniform(1, 100)).Statistics;
        Assert.InRange(statistics.Jacobians, 1, 5);
    }
}
