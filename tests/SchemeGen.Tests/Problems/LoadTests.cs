using SchemeGen.Fem;
using SchemeGen.Tests.Fem;
using static System.Math;

namespace SchemeGen.Tests.Problems;

/// <summary>
/// Loads, through their moments: the sum of load[i] v(node i) is the integral of g v for each v in the space.
/// </summary>
public class LoadTests
{
    [Theory]
    [InlineData(0.0)]
    [InlineData(1.0)]
    public void EveryEntryIsRightForAPoleInOneDimension(double pole)
    {
        // Against a hat function, the load is the second difference of the second antiderivative, over h.
        const double h = 1.0 / 16;
        var space = new LagrangeSpace(Mesh.UnitInterval(16), 1);
        var load = Load(new(space, 0.5) { Source = Source.From(p => Pow(Abs(p.X - pole), -0.25)) });

        Assert.All(Enumerable.Range(0, 16), k => Assert.Equal(
            (Twice((k + 1) * h) - 2 * Twice(k * h) + Twice((k - 1) * h)) / h, load[pole == 0 ? k : 16 - k], 1e-10));

        static double Twice(double x) => x > 0 ? Pow(x, 1.75) / (0.75 * 1.75) : 0;
    }

    [Theory]
    [InlineData(CellShape.Triangle, 1e-4, 1e-8)]
    [InlineData(CellShape.Quadrilateral, 1e-4, 1e-8)]
    [InlineData(CellShape.Tetrahedron, 2e-3, 2e-5)]
    public void APoleAlongASideIsIntegrated(CellShape shape, double atTheSide, double inside)
    {
        var space = new LagrangeSpace(TestMeshes.BuiltIn(shape, 4), 1);
        var load = Load(new(space, 0.5) { Source = Source.From(p => Pow(p.X, -0.25)) });

        Assert.Equal(4.0 / 3, load.Sum(), atTheSide);
        Assert.Equal(4.0 / 7, Moment(space, load, p => p.X), inside);
    }

    [Theory]
    [InlineData(CellShape.Interval, 0.6, 1e-11)]
    [InlineData(CellShape.Triangle, PI * 0.09, 1e-6)]
    [InlineData(CellShape.Quadrilateral, PI * 0.09, 1e-6)]
    [InlineData(CellShape.Tetrahedron, PI * 0.036, 2e-4)]
    public void TheIndicatorOfABallIsIntegrated(CellShape shape, double measure, double tolerance)
    {
        var space = new LagrangeSpace(TestMeshes.Scrambled(shape, 5), 2);
        var centre = new Point(0.47, space.Mesh.Dimension > 1 ? 0.52 : 0, space.Mesh.Dimension > 2 ? 0.5 : 0);
        var load = Load(new(space, 0.5) { Source = Source.From(p => (p - centre).Length < 0.3 ? 1 : 0) });

        Assert.Equal(measure, load.Sum(), tolerance);
        Assert.Equal(0.47 * measure, Moment(space, load, p => p.X), tolerance);
    }

    [Fact]
    public void AJumpAlongCellSidesNeedsNoSubdivision()
    {
        var (space, calls) = (new LagrangeSpace(Mesh.UnitSquare(8), 1), 0);
        var load = WithoutSearch(space, p => ++calls > 0 && p.X <= 0.25 ? 1 : 0);

        Assert.Equal(0.25, load.Sum(), 1e-14);
        Assert.InRange(calls, 1, 15 * space.Mesh.CellCount);
    }

    [Theory]
    [MemberData(nameof(TestMeshes.Elements), MemberType = typeof(TestMeshes))]
    public void AQuadraticNeedsNoSubdivision(CellShape shape, int degree)
    {
        var (space, calls) = (new LagrangeSpace(TestMeshes.BuiltIn(shape, 1), degree), 0);
        var load = WithoutSearch(space, p => ++calls > 0 ? p.X * (p.X + p.Y - p.Z) : 0);

        Assert.Equal(shape is CellShape.Triangle or CellShape.Quadrilateral ? 7.0 / 12 : 1.0 / 3, load.Sum(), 1e-13);
        Assert.Equal(Table.Lanes * new SmoothnessTest(space.Mesh.Reference, degree).Rule.Count, calls);
    }

    [Fact]
    public void AFluxMayJump()
    {
        var heater = Source.Separable(Forcing.Power(1), p => p.X < 0.3 ? 1 : 0);
        var space = new LagrangeSpace(Mesh.UnitSquare(4), 1);
        var load = Load(new(space, 0.5) { Boundary = [BoundaryCondition.Neumann(heater).On("top")] }, t: 2);

        Assert.Equal(2 * 0.3, Moment(space, load, p => p.Y), 1e-10);
    }

    [Fact]
    public void TheQuadratureIsTheCallersChoice()
    {
        // x^4 on one cell: the trapezoidal rule, the midpoint rule, then exactly.
        Assert.Equal(0.5, Total(Quadrature.AtNodes, (p, t) => Pow(p.X, 4)), 1e-14);
        Assert.Equal(1.0 / 16, Total(Quadrature.OfDegree(1), (p, t) => Pow(p.X, 4)), 1e-14);
        Assert.Equal(0.2, Total(Quadrature.OfDegree(4), (p, t) => Pow(p.X, 4)), 1e-14);
        Assert.Equal(0.7, Total(Quadrature.Adaptive, (p, t) => p.X < t ? 1 : 0), 1e-11);

        static double Total(Quadrature quadrature, Func<Point, double, double> g)
        {
            var space = new LagrangeSpace(Mesh.UnitInterval(1), 1);
            return Load(new(space, 0.5) { Source = Source.From(g), SourceQuadrature = quadrature }, t: 0.7).Sum();
        }
    }

    [Fact]
    public void SourcesAddAndScale()
    {
        var source = 3 * Source.Separable(Forcing.Power(0.5), p => p.X)
            - Source.From((p, t) => t * p.Y) * 5
            + Source.From(p => 7);
        var load = Load(new(new(Mesh.UnitSquare(3), 2), 0.5) { Source = source }, t: 4);

        Assert.Equal(3 * 2 * 0.5 - 5 * 4 * 0.5 + 7, load.Sum(), 1e-12);
    }

    private static double[] Load(Subdiffusion problem, double t = 1) => Steady.Load(Steady.System(problem), t);

    // Integration on each step makes no search for spots, so all calls are those of the rule.
    private static double[] WithoutSearch(LagrangeSpace space, Func<Point, double> g) =>
        Load(new(space, 0.5) { Source = Source.From((p, _) => g(p)), SourceQuadrature = Quadrature.Adaptive });

    private static double Moment(LagrangeSpace space, double[] load, Func<Point, double> v) =>
        space.Nodes.Zip(load, (p, entry) => v(p) * entry).Sum();
}
