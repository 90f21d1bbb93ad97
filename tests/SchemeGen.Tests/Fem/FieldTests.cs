using SchemeGen.Fem;
using static System.Math;

namespace SchemeGen.Tests.Fem;

public class FieldTests
{
    private static readonly LagrangeSpace Linear = new(Mesh.UnitSquare(2), 1);
    private static readonly Field Ramp = Linear.Interpolate(p => p.X);

    public static TheoryData<CellShape, int> Elements => TestMeshes.Elements;

    public static TheoryData<string, Func<object>> BadCalls => new()
    {
        { "(1.5, 0, 0) is outside", () => Ramp.At(new(1.5, 0)) },
        { "(0.5, 0.5, 0.5) is outside", () => Ramp.At(new(0.5, 0.5, 0.5)) },
        { "(NaN, 0, 0) is outside", () => Ramp.GradientAt(new(double.NaN)) },
        { "9 nodes, but 2 values", () => new Field(Linear, [1, 2]) },
        { "finite at node 8", () => new Field(Linear, [.. new double[8], double.NaN]) },
        { "'function' must be finite, but it is Infinity at (0, 0, 0)", () => Linear.Interpolate(p => 1 / p.X) },
        { "'exact' must be finite, but it is NaN", () => Ramp.L2Error(p => Sqrt(p.X - 0.5)) },
        { "'gradient' must be finite", () => Ramp.H1Error(p => 0, p => new(double.NaN)) },
        { "quadratureDegree must be between 1 and 40", () => Ramp.L2Error(p => 0, 0) },
        { "factor must be a finite number", () => double.NaN * Ramp },
        { "degree 1 on 8 cells, and of degree 2", () => Ramp - new LagrangeSpace(Linear.Mesh, 2).Interpolate(p => 0) },
        { "different domains", () => Ramp.L2Error(new LagrangeSpace(Mesh.UnitInterval(2), 1).Interpolate(p => 0)) },
    };

    [Theory]
    [MemberData(nameof(Elements))]
    public void APolynomialOfTheSpaceIsHeldExactly(CellShape shape, int r)
    {
        foreach (var mesh in new[] { TestMeshes.BuiltIn(shape, 2), TestMeshes.Scrambled(shape, r < 3 ? 3 : 2) })
        {
            var (field, random) = (new LagrangeSpace(mesh, r).Interpolate(p => Pow(p.X, r) - 2), new Random(r));
            for (var i = 0; i < 50; i++)
            {
                var p = new Point(Next(1), Next(2), Next(3));
                Assert.Equal(Pow(p.X, r) - 2, field.At(p), 1e-12);
                Assert.InRange((field.GradientAt(p) - new Point(r * Pow(p.X, r - 1))).Length, 0, 1e-11);
            }

            var (square, gradientSquare) = (1.0 / (2 * r + 1) - 4.0 / (r + 1) + 4, r * r / (2.0 * r - 1));
            Assert.Equal(1.0 / (r + 1) - 2, field.Integral(), 1e-12);
            Assert.Equal(Sqrt(square), field.L2Norm(), 1e-12);
            Assert.Equal(Sqrt(square + gradientSquare), field.H1Norm(), 1e-12);
            Assert.Equal(2, field.MaxNorm(), 1e-12);

            // Some of the points lie on the boundary.
            double Next(int axis) => axis > mesh.Dimension ? 0 : Clamp(1.2 * random.NextDouble() - 0.1, 0, 1);
        }
    }

    [Fact]
    public void TheErrorsOfInterpolatingAParabolaAreKnown()
    {
        // On each cell the error is s (h - s).
        const double h = 0.1;
        var field = new LagrangeSpace(Mesh.UnitInterval(10), 1).Interpolate(Parabola);
        var exact = new LagrangeSpace(Mesh.UnitInterval(20), 2).Interpolate(Parabola);
        var (l2, h1) = (h * h / Sqrt(30), Sqrt(Pow(h, 4) / 30 + h * h / 3));

        Assert.All(
            [field.L2Error(Parabola), field.L2Error(exact), exact.L2Error(field)], e => Assert.Equal(l2, e, 1e-14));
        Assert.All([field.H1Error(Parabola, p => 2 * p), field.H1Error(exact)], e => Assert.Equal(h1, e, 1e-13));
        Assert.All([field.MaxError(Parabola), field.MaxError(exact)], e => Assert.Equal(h * h / 4, e, 1e-14));

        // The midpoint rule sees only the largest error.
        Assert.Equal(h * h / 4, field.L2Error(Parabola, quadratureDegree: 1), 1e-14);

        static double Parabola(Point p) => p.X * p.X;
    }

    [Theory]
    [InlineData(CellShape.Quadrilateral)]
    [InlineData(CellShape.Tetrahedron)]
    public void AFieldLiesInTheSpaceOnTheRefinedMesh(CellShape shape)
    {
        var mesh = TestMeshes.Scrambled(shape, 3);
        var coarse = new LagrangeSpace(mesh, 2).Interpolate(p => Sin(9 * p.X * p.Y + p.Z));
        var fine = new LagrangeSpace(mesh.Refine(), 2).Interpolate(p => coarse.At(p) + 0.25);

        Assert.Equal(0.25, coarse.H1Error(fine), 1e-11);
    }

    [Fact]
    public void FieldsOnEqualSpacesAreSubtracted()
    {
        var twin = new LagrangeSpace(Mesh.UnitSquare(2), 1);
        Assert.Equal(Sqrt(4.0 / 3), Ramp.L2Error(new Field(twin, [.. twin.Nodes.Select(p => 3 * p.X)])), 1e-14);
    }

    [Fact]
    public void FieldsCombineLinearly()
    {
        var (one, y) = (Linear.Interpolate(p => 1), new LagrangeSpace(Mesh.UnitSquare(2), 1).Interpolate(p => p.Y));

        Assert.Equal(Linear.Nodes.Select(p => 3 * p.X - p.Y + 1), (3 * Ramp - y + one).Values);
        Assert.Equal(Linear.Nodes.Select(p => p.X), Ramp.Values);
    }

    [Fact]
    public void AFieldDoesNotOverflowSilently()
    {
        var huge = 1e308 * Ramp;

        Assert.Contains("node 2", Assert.Throws<OverflowException>(() => huge + huge).Message);
        Assert.Throws<OverflowException>(() => 2 * huge);
    }

    [Fact]
    public void AHoleIsNotPartOfTheMesh()
    {
        var square = Mesh.UnitSquare(9, CellShape.Quadrilateral);
        var holed = square.Part([.. Enumerable.Range(0, 81).Where(cell => cell != 40)]);

        Assert.False(holed.Contains(new(0.5, 0.5)));
        Assert.True(holed.Contains(new(4.0 / 9, 0.5)));
    }

    [Theory]
    [MemberData(nameof(BadCalls), DisableDiscoveryEnumeration = true)]
    public void BadInputIsRefusedWithItsCause(string cause, Func<object> call) =>
        Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(call).Message);
}
