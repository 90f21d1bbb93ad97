using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Tests.Problems;

/// <summary>Whole runs, through the public interface.</summary>
public class SubdiffusionRunTests
{
    [Theory]
    [InlineData(1, 5.7257e-2)]
    [InlineData(2, 2.6316e-3)]
    public void FishersEquationInThreeDimensionsHasItsPublishedError(int degree, double error)
    {
        // Table 4 of Li, Liao, Sun, Wang and Zhang at M = 5, which prints 5.73e-2 and 2.63e-3.
        const double alpha = 0.25;
        var linear = 2 / Special.Gamma(3 - alpha) * Forcing.Power(2 - alpha) + (3 * PI * PI - 1) * Forcing.Power(2);
        var fisher = new Subdiffusion(new LagrangeSpace(Mesh.UnitCube(5), degree), alpha)
        {
            Reaction = Reaction.From(u => u * (1 - u)),
            Source = Source.Separable(linear, Shape) + Source.Separable(Forcing.Power(4), p => Pow(Shape(p), 2)),
            ReactionQuadrature = Quadrature.OfDegree(5),
            SourceQuadrature = Quadrature.OfDegree(5),
        };
        var lagged = new SolveOptions { Linearisation = Linearisation.Lagged };
        var solution = new L1 { CorrectionCount = 0 }.Solve(fisher, TimeGrid.Uniform(1, 125), lagged);

        Assert.Equal(1, solution.Final.L2Error(Shape, quadratureDegree: 5) / error, 1e-4);

        static double Shape(Point p) => Sin(PI * p.X) * Sin(PI * p.Y) * Sin(PI * p.Z);
    }

    [Theory]
    [InlineData(1, -0.1, 2.98805e-3)]
    [InlineData(2, -0.9, 1.51096e-3)]
    public void LumpedMassWithRoughSourcesHasItsKnownError(int dimension, double mu, double difference)
    {
        // The problems of Tables 5 and 6 of Zhou and Tian at h = 1/16; the values are exact in time and in the load.
        Assert.Equal(1, Solve(8).L2Error(Solve(16)) / difference, 1e-3);

        Field Solve(int cells)
        {
            var mesh = dimension == 1 ? Mesh.UnitInterval(cells) : Mesh.UnitSquare(cells);
            var problem = new Subdiffusion(new LagrangeSpace(mesh, degree: 1), alpha: 0.1)
            {
                LumpedMass = true,
                Source = Source.Separable(Forcing.Power(0) + Forcing.Power(mu), Profile),
            };
            return new Fbdf22().Solve(problem, TimeGrid.Uniform(1, 200)).Final;
        }

        double Profile(Point p) =>
            dimension == 1 ? Pow(p.X, -0.25) : Max(Abs(p.X - 0.5), Abs(p.Y - 0.5)) <= 0.25 ? 1 : 0;
    }

    [Theory]
    [InlineData(0.5, false)]
    [InlineData(0.5, true)]
    [InlineData(1.5, false)]
    public void BoundaryDataThatMoveKeepTheOrderInTime(double alpha, bool nodal)
    {
        // u = (1 + t^3) q with q = 1 + x + y, for which space adds no error, even with f = u^2 at the nodes.
        var problem = new Subdiffusion(new LagrangeSpace(Mesh.UnitSquare(3), degree: 2), alpha)
        {
            Diffusivity = 2,
            Initial = p => Exact(p, 0),
            InitialRate = alpha > 1 ? p => 0 : null,
            Reaction = Reaction.From(u => -u * u),
            ReactionQuadrature = nodal ? Quadrature.AtNodes : null,
            Source = Source.Separable(6 / Special.Gamma(4 - alpha) * Forcing.Power(3 - alpha), p => Exact(p, 0))
                + Source.From((p, t) => Pow(Exact(p, t), 2)),
            Boundary =
            [
                BoundaryCondition.Dirichlet(Exact),
                BoundaryCondition.Neumann((p, t) => 2 * (1 + t * t * t)).On("top"),
                BoundaryCondition.Robin(5, (p, t) => 2 * (1 + t * t * t) + 5 * Exact(p, t)).On("right"),
            ],
        };

        Assert.InRange(Log2(Error(32) / Error(64)), 1.9, 2.1);
        Assert.InRange(Error(64), 0, 1.0 / (64 * 64));

        double Error(int steps) => new Fbdf2 { CorrectionCount = 0 }
            .Solve(problem, TimeGrid.Uniform(1, steps)).Final.MaxError(p => Exact(p, 1));

        static double Exact(Point p, double t) => (1 + t * t * t) * (1 + p.X + p.Y);
    }

    [Fact]
    public void AnInsulatedBodyKeepsItsHeat()
    {
        var problem = new Subdiffusion(new LagrangeSpace(Mesh.UnitSquare(8), degree: 2), alpha: 0.7)
        {
            Diffusivity = Diffusivity.From(p => 1 + p.X),
            Initial = p => p.X < 0.3 ? 1 : 0,
            InitialProjection = Projection.L2,
            Boundary = [BoundaryCondition.Neumann(0)],
        };

        Assert.Equal(0.3, new Fbdf2().Solve(problem, TimeGrid.Uniform(1, 32)).Final.Integral(), 1e-5);
    }
}
