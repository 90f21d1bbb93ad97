using SchemeGen.Fem;
using SchemeGen.Schemes;
using SchemeGen.Tests.Fem;
using static System.Math;

namespace SchemeGen.Tests.Problems;

/// <summary>
/// Data with features smaller than a cell. At order 1 and behind insulated walls, the total of u at t = 1 is
/// the integral of the initial value plus those of a steady source and flux.
/// </summary>
public class SmallFeatureTests
{
    private static readonly BoundaryCondition[] Insulated = [BoundaryCondition.Neumann(0)];
    private static readonly LagrangeSpace Square = new(Mesh.UnitSquare(8), 1);
    private static readonly Point Off = new(0.3, 0.43);

    [Theory]
    [InlineData(CellShape.Interval, 1e-5, 0), InlineData(CellShape.Interval, 1e-3, 1)]
    [InlineData(CellShape.Triangle, 0.01, 0), InlineData(CellShape.Triangle, 0.01, 1)]
    [InlineData(CellShape.Quadrilateral, 0.001, 0), InlineData(CellShape.Quadrilateral, 0.03, 1)]
    [InlineData(CellShape.Tetrahedron, 0.03, 1), InlineData(CellShape.Hexahedron, 0.01, 0)]
    public void AWellIsIntegrated(CellShape shape, double radius, double background)
    {
        var space = new LagrangeSpace(TestMeshes.BuiltIn(shape, 4), 1);
        var dimension = space.Mesh.Dimension;
        var well = Well(new(0.3, dimension > 1 ? 0.497 : 0, dimension > 2 ? 0.61 : 0), radius, dimension);
        var source = Source.From(p => background + well(p));
        AssertQuiet(1 + background, new(space, 1) { Source = source, Boundary = Insulated });
    }

    [Fact]
    public void SoAreSeveralAndANarrowBell()
    {
        var wells = Enumerable.Range(1, 3).Select(k => Well(new(0.137 * k, 0.9 - 0.121 * k), 0.0015)).ToArray();
        AssertQuiet(3, Heated(Source.From(p => wells[0](p) + wells[1](p) + wells[2](p))));
        AssertQuiet(1, Heated(Source.From(p => Exp(-Pow((p - Off).Length / 1e-3, 2)) / (PI * 1e-6))));
    }

    [Fact]
    public void SoAreAFluxAndAProjectedInitialValue()
    {
        var heater = BoundaryCondition.Neumann(Source.From(Well(new(0.3, 1), 1e-4, 1)));
        AssertQuiet(1, new(Square, 1) { Boundary = [heater] });
        AssertQuiet(
            1, new(Square, 1) { Initial = Well(Off, 0.01), InitialProjection = Projection.L2, Boundary = Insulated });
    }

    [Theory]
    [InlineData(Projection.Interpolation), InlineData(Projection.Ritz)]
    public void AHotSpotThatNodesMissOrExaggerateWarns(Projection projection)
    {
        foreach (var (centre, radius) in new[] { (Off, 0.01), (new Point(0.5, 0.5), 1e-5) })
        {
            var spot = Well(centre, radius);
            AssertWarns(
                "too coarse for a feature of the initial value near (0.",
                new(Square, 1) { Initial = p => 300 + 1e-4 * spot(p), InitialProjection = projection });
        }
    }

    [Fact]
    public void AWellUnderAFixedRuleWarns()
    {
        var well = Well(Off, 0.01);
        AssertWarns("too coarse for a feature of the source", Heated(Source.From((p, t) => 1 + t * well(p))));
        AssertWarns(
            "leave SourceQuadrature unset",
            new(Square, 1) { Source = Source.From(p => 1 + well(p)), SourceQuadrature = Quadrature.AtNodes });
    }

    [Fact]
    public void DataThatComeOutAsZeroWarn()
    {
        var well = Well(Off, 1e-9);
        AssertWarns("no value of the source", Heated(Source.From(well)));
        AssertWarns("no value of the source", Heated(Source.From((p, t) => well(p))));
        AssertWarns("no value of the initial value", new(Square, 1) { Initial = well });
    }

    [Fact]
    public void AStreakAndAStrongPoleWarn()
    {
        AssertWarns("did not converge", Heated(Source.From(p => Abs(p.Y - 0.37 * p.X - 0.21) < 5e-4 ? 1 : 0)));
        AssertWarns("did not converge", Heated(Source.From(p => Pow(p.X, -0.9))));
    }

    [Theory]
    [InlineData(CellShape.Interval, 1, 3), InlineData(CellShape.Interval, 7, 1), InlineData(CellShape.Triangle, 2, 2)]
    [InlineData(CellShape.Triangle, 9, 1), InlineData(CellShape.Quadrilateral, 5, 2)]
    [InlineData(CellShape.Tetrahedron, 4, 1)]
    public void OrdinaryDataGiveNoWarning(CellShape shape, int cells, int degree)
    {
        var space = new LagrangeSpace(TestMeshes.BuiltIn(shape, cells), degree);
        var centre = new Point(0.47, space.Mesh.Dimension > 1 ? 0.52 : 0, space.Mesh.Dimension > 2 ? 0.5 : 0);
        Func<Point, double>[] data =
        [
            p => Sin(PI * p.X) * Cos(PI * p.Y) + p.Z,
            p => Pow(Sin(p.X), 2) + Pow(Cos(p.X), 2),
            p => Exp(-20 * Pow((p - centre).Length, 2)),
            p => (p - centre).Length < 0.3 ? 1 : 0,
            p => p.X < 0.5 ? 1 : -1,
        ];
        Assert.All(data, f => Assert.Empty(Solve(new(space, 1)
        {
            Initial = f,
            Source = Source.From((p, t) => t == 0.75 ? f(p) : 0),
            Boundary = [BoundaryCondition.Neumann(Source.From(p => 2 + f(p)))],
        }).Warnings));
        Assert.Empty(Solve(new(space, 1) { Initial = p => 0, Source = Source.From(p => Pow(p.X, -0.25)) }).Warnings);
        Assert.Empty(Solve(new(space, 1) { Initial = p => 0, Reaction = Reaction.From(u => 1 - u) }).Warnings);
    }

    // Its integral is 1.
    private static Func<Point, double> Well(Point centre, double radius, int dimension = 2)
    {
        var height = 1 / (Pow(radius, dimension) * (dimension == 1 ? 2 : dimension == 2 ? PI : 4 * PI / 3));
        return p => (p - centre).Length < radius ? height : 0;
    }

    private static Subdiffusion Heated(Source source) => new(Square, 1) { Source = source, Boundary = Insulated };

    private static Solution<Field> Solve(Subdiffusion problem) =>
        new L1 { CorrectionCount = 0 }.Solve(problem, TimeGrid.Uniform(1, 4));

    // A run warns of a doubt above half a percent.
    private static void AssertQuiet(double total, Subdiffusion problem)
    {
        var solution = Solve(problem);
        Assert.True(solution.Warnings.Count == 0, string.Join("\n", solution.Warnings));
        Assert.Equal(total, solution.Final.Integral(), 0.005);
    }

    private static void AssertWarns(string cause, Subdiffusion problem) =>
        Assert.Contains(Solve(problem).Warnings, warning => warning.Contains(cause));
}
