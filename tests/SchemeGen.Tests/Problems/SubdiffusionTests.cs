using SchemeGen.Fem;
using SchemeGen.Tests.Fem;
using static System.Math;
using static SchemeGen.BoundaryCondition;

namespace SchemeGen.Tests.Problems;

public class SubdiffusionTests
{
    private static readonly LagrangeSpace Square = new(TestMeshes.Scrambled(CellShape.Triangle, 4), 1);

    public static TheoryData<string, Func<Subdiffusion>> BadProblems => new()
    {
        { "alpha must be above 0", () => new(Square, double.NaN) },
        { "at least 0, but it is -1", () => new(Square, 0.5) { Diffusivity = -1 } },
        { "positive semidefinite", () => new(Square, 0.5) { Diffusivity = new SymmetricTensor(1, 1, XY: 2) } },
        {
            "positive semidefinite",
            () => new(Square, 0.5) { Diffusivity = new SymmetricTensor(1, 1, 1, -0.9, -0.9, -0.9) }
        },
        { "Diffusivity must be at least 0", () => new(Square, 0.5) { Diffusivity = Diffusivity.From(p => p.X - 0.5) } },
        { "names are 'west', 'east'", () => new(Square, 0.5) { Diffusivity = Diffusivity.ByRegion(("north", 1)) } },
        { "leaves out 16 of the 32 cells", () => new(Square, 0.5) { Diffusivity = Diffusivity.ByRegion(("west", 1)) } },
        {
            "no boundary named 'Top'. Its boundary names are 'left'",
            () => new(Square, 0.5) { Boundary = [Neumann(0).On("Top")] }
        },
        { "only one can hold on the rest", () => new(Square, 0.5) { Boundary = [Neumann(0), Dirichlet(1)] } },
        {
            "Two boundary conditions are set on 'top'",
            () => new(Square, 0.5) { Boundary = [Neumann(0).On("top"), Dirichlet(1).On("top")] }
        },
        { "coefficient must be", () => new(Square, 0.5) { Boundary = [Robin(-1, 0)] } },
        {
            "The Robin coefficient on the boundary must be at least 0",
            () => new(Square, 0.5) { Boundary = [Robin(p => -p.X, Source.From(p => 0))] }
        },
        {
            "The Dirichlet value on 'top' must be finite",
            () => new(Square, 0.5) { Boundary = [Dirichlet(p => Log(p.X)).On("top")] }
        },
        {
            "The flux on 'top' must be finite",
            () => new(Square, 0.5) { Boundary = [Neumann((p, t) => double.NaN).On("top")] }
        },
        {
            "Initial must be finite, but it is Infinity at (0.5, 0.5, 0)",
            () => new(Square, 0.5) { Initial = p => 1 / (p - new Point(0.5, 0.5)).Length }
        },
        {
            "Source must be finite, but it is NaN",
            () => new(Square, 0.5) { Source = Source.From(p => Sqrt(p.X - 0.5)) }
        },
        { "and t = 1.", () => new(Square, 0.5) { Source = Source.From((p, t) => 1 / (t - 1)) } },
        { "cannot be integrated adaptively", () => new(Square, 0.5) { ReactionQuadrature = Quadrature.Adaptive } },
    };

    [Theory]
    [InlineData(CellShape.Interval)]
    [InlineData(CellShape.Triangle)]
    [InlineData(CellShape.Hexahedron)]
    public void TwoMaterialsConductInSeries(CellShape shape)
    {
        var field = Steady.Solve(
            new(new(TestMeshes.Scrambled(shape, 4), 1), 0.5)
            {
                Diffusivity = Diffusivity.ByRegion(elsewhere: 1, ("east", new SymmetricTensor(3, 5, 7))),
                Boundary = [Neumann(0), Dirichlet(0).On("left"), Dirichlet(2).On("right")],
            },
            shift: 1e-14);

        Assert.InRange(field.MaxError(p => Min(3 * p.X, 1 + p.X)), 0, 1e-8);
    }

    [Fact]
    public void AFanOfManyCellsRoundOneVertexWorks()
    {
        // Every block of cells touches the hub, whose row is as long as the mesh. A linear function is harmonic.
        const int count = 20_000;
        var rim = Enumerable.Range(0, count).Select(k => new Point(Cos(Tau * k / count), Sin(Tau * k / count)));
        int[] cells = [.. Enumerable.Range(0, count).SelectMany(k => new[] { count, k, (k + 1) % count })];
        var space = new LagrangeSpace(Mesh.Create(CellShape.Triangle, [.. rim, new(0.2, 0.1)], cells), 1);
        var field = Steady.Solve(
            new(space, 0.5) { Source = Source.From((p, t) => p.X), Boundary = [Dirichlet(p => p.X)] });

        Assert.Equal(0.2, field.At(new(0.2, 0.1)), 1e-8);
    }

    [Fact]
    public void TheRestOfTheBoundaryIsZeroAndCornersGoToTheLastNamedValue()
    {
        var u = Steady.Initial(new(Square, 0.5)
        {
            Initial = p => 9,
            Boundary = [Dirichlet(1).On("left"), Dirichlet((p, t) => 2 + t).On("top")],
        });

        Point[] points = [new(0, 0), new(0, 1), new(1, 1), new(1, 0), new(0.5, 0.5)];
        Assert.Equal([1, 2, 2, 0, 9], points.Select(p => Round(u.At(p), 12)));
    }

    [Fact]
    public void InitialDataMayHaveAPoleOnTheDirichletBoundary() => Assert.Equal(
        [0, 2, 0], Steady.Initial(new(new(Mesh.UnitInterval(2), 1), 0.5) { Initial = p => 1 / p.X }).Values.ToArray());

    [Fact]
    public void TheRateIsZeroWhereTheBoundaryValueStays()
    {
        using var system = Steady.System(new(new(Mesh.UnitInterval(2), 1), 1.5)
        {
            InitialRate = p => 3,
            Boundary = [Dirichlet(1).On("left"), Dirichlet((p, t) => 3 * t).On("right")],
        });

        Assert.True(system.HasMovingConstraints);
        Assert.Equal([0, 3, 3], system.InitialRate!);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheL2ProjectionOfAStepIsKnown(bool lumped)
    {
        // One free hat function: (chi, phi) / (phi, phi) = 0.09 / (1/3).
        var u = Steady.Initial(new(new(Mesh.UnitInterval(2), 1), 0.5)
        {
            Initial = p => p.X < 0.3 ? 1 : 0,
            InitialProjection = Projection.L2,
            LumpedMass = lumped,
        });

        Assert.Equal(0.27, u.Values[1], 1e-10);
    }

    [Fact]
    public void TheL2ProjectionOfAParabolaOnOneCellIsKnown() =>
        Assert.InRange(
            new LagrangeSpace(Mesh.UnitInterval(1), 1).Project(p => p.X * p.X).MaxError(p => p.X - 1.0 / 6), 0, 1e-12);

    [Theory]
    [InlineData("Dirichlet")]
    [InlineData("Neumann")]
    [InlineData("Robin")]
    public void TheRitzProjectionIsTheGalerkinSolution(string kind)
    {
        // u = x^2 (3 - 2x) has no flux through any side, and -Laplace(u) = 12x - 6.
        BoundaryCondition[] boundary = kind switch
        {
            "Dirichlet" => [Dirichlet(Cubic)],
            "Robin" => [Robin(2, (p, t) => 2 * Cubic(p))],
            _ => [Neumann(0)],
        };
        var ritz = Steady.Initial(
            new(Square, 0.5) { Initial = Cubic, InitialProjection = Projection.Ritz, Boundary = boundary });
        var galerkin = Steady.Solve(
            new(Square, 0.5)
            {
                Source = Source.From(p => 12 * p.X - 6 + 1e-3 * Cubic(p)),
                SourceQuadrature = Quadrature.OfDegree(6),
                Boundary = boundary,
            },
            shift: 1e-3);

        // Either shift moves the result by about 1e-4 of its error, which is about 1e-2.
        Assert.InRange(ritz.MaxError(galerkin), 0, 2e-6);
        Assert.InRange(ritz.MaxError(Square.Interpolate(Cubic)), 1e-3, 0.1);

        static double Cubic(Point p) => p.X * p.X * (3 - 2 * p.X);
    }

    [Theory]
    [InlineData(CellShape.Triangle, 1)]
    [InlineData(CellShape.Tetrahedron, 2)]
    [InlineData(CellShape.Quadrilateral, 3)]
    public void LumpedMassIsDiagonalPositiveAndComplete(CellShape shape, int degree)
    {
        using var system = Steady.System(
            new(new(TestMeshes.Scrambled(shape, 3), degree), 0.5) { LumpedMass = true, Boundary = [Neumann(0)] });
        var (masses, column) = (new double[system.Size], new double[system.Size]);
        system.AddMass(1, [.. masses.Select(_ => 1.0)], masses);
        system.AddMass(1, [1, .. new double[system.Size - 1]], column);

        Assert.Equal(1, masses.Sum(), 1e-12);
        Assert.True(masses.Min() > 0);
        Assert.Single(column, entry => entry != 0);
    }

    [Fact]
    public void AStateMustBeInTheSpace()
    {
        using var system = Steady.System(new(new(Mesh.UnitInterval(2), 1), 0.5));
        var u = new double[3];
        system.FromState(new Field(new(Mesh.UnitInterval(2), 1), [1, 2, 3]), u);

        Assert.Equal([1, 2, 3], u);
        Assert.Throws<ArgumentException>(
            () => system.FromState(new Field(new(Mesh.Interval(0, 2, 2), 1), [1, 2, 3]), u));
    }

    [Theory]
    [MemberData(nameof(BadProblems), DisableDiscoveryEnumeration = true)]
    public void BadInputIsRefusedWithItsCause(string cause, Func<Subdiffusion> create) =>
        Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(() => Steady.Solve(create())).Message);
}
