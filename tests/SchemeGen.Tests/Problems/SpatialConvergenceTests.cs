using SchemeGen.Fem;
using SchemeGen.Tests.Fem;
using static System.Math;

namespace SchemeGen.Tests.Problems;

/// <summary>The order and size of the error for u = exp(k . x), which solves u - Laplace(u) = (1 - |k|^2) u.</summary>
public class SpatialConvergenceTests
{
    public static TheoryData<CellShape, int> Elements => TestMeshes.Elements;

    public static IEnumerable<object[]> Conditions =>
        from shape in Enum.GetValues<CellShape>()
        from kind in new[] { "Neumann", "Robin", "mixed" }
        select new object[] { shape, kind };

    [Theory]
    [MemberData(nameof(Elements))]
    public void EveryElementHasItsOrder(CellShape shape, int degree) =>
        AssertOrder(shape, irregular: false, degree, degree + 1, space => Problem(space, "Dirichlet"));

    [Theory]
    [MemberData(nameof(Elements))]
    public void EveryElementHasItsOrderOnAnIrregularMesh(CellShape shape, int degree) =>
        AssertOrder(shape, irregular: true, degree, degree + 1, space => Problem(space, "Dirichlet"));

    [Theory]
    [MemberData(nameof(Conditions))]
    public void EveryConditionKeepsTheOrder(CellShape shape, string kind) =>
        AssertOrder(shape, irregular: true, 2, 3, space => Problem(space, kind));

    [Theory]
    [InlineData(CellShape.Interval, 1, 2)]
    [InlineData(CellShape.Interval, 4, 5)]
    [InlineData(CellShape.Triangle, 1, 2)]
    [InlineData(CellShape.Triangle, 2, 2)]
    [InlineData(CellShape.Quadrilateral, 3, 4)]
    public void LumpedMassHasItsOrder(CellShape shape, int degree, int order) =>
        AssertOrder(shape, irregular: false, degree, order, space => Problem(space, "Dirichlet", lumped: true));

    [Theory]
    [InlineData(CellShape.Triangle)]
    [InlineData(CellShape.Quadrilateral)]
    [InlineData(CellShape.Tetrahedron)]
    public void AVaryingTensorKeepsTheOrder(CellShape shape) => AssertOrder(shape, irregular: true, 2, 3, space =>
    {
        // With kappa = (1 + x) A, div(kappa grad u) = ((A k).X + (1 + x) k . A k) u.
        var k = Wave(space.Mesh);
        Point ak = new(2 * k.X + 0.5 * k.Y + 0.2 * k.Z, 0.5 * k.X + k.Y - 0.3 * k.Z, 0.2 * k.X - 0.3 * k.Y + 3 * k.Z);
        return new(space, 0.5)
        {
            Diffusivity = Diffusivity.From(p => TimesA(1 + p.X)),
            Source = Source.From((p, t) => (1 - ak.X - (1 + p.X) * k.Dot(ak)) * Exp(k.Dot(p))),
            Boundary = [BoundaryCondition.Dirichlet(p => Exp(k.Dot(p)))],
        };

        static SymmetricTensor TimesA(double s) => new(2 * s, s, 3 * s, 0.5 * s, 0.2 * s, -0.3 * s);
    });

    private static Point Wave(Mesh mesh) => new(1.5, mesh.Dimension > 1 ? -1 : 0, mesh.Dimension > 2 ? 0.5 : 0);

    private static Subdiffusion Problem(LagrangeSpace space, string kind, bool lumped = false)
    {
        var k = Wave(space.Mesh);
        return new(space, 0.5)
        {
            Source = Source.From(p => (1 - k.Dot(k)) * Exact(p, 1)),
            LumpedMass = lumped,
            Boundary = kind == "Dirichlet"
                ? [BoundaryCondition.Dirichlet(Exact)]
                : [.. space.Mesh.BoundaryNames.Select((name, side) => Condition(side).On(name))],
        };

        double Exact(Point p, double t) => t * Exp(k.Dot(p));

        BoundaryCondition Condition(int side)
        {
            var slope = (2 * (side % 2) - 1) * k[side / 2];
            return (kind, side % 3) switch
            {
                ("Neumann", _) => BoundaryCondition.Neumann((p, t) => slope * Exact(p, t)),
                ("Robin", _) => BoundaryCondition.Robin(
                    p => 2 + p.Y, Source.From(p => (slope + 2 + p.Y) * Exact(p, 1))),
                (_, 0) => BoundaryCondition.Dirichlet(Exact),
                (_, 1) => BoundaryCondition.Robin(3, (p, t) => (slope + 3) * Exact(p, t)),
                _ => BoundaryCondition.Neumann(Source.Separable(Forcing.Power(2), p => slope * Exact(p, 1))),
            };
        }
    }

    // The cap is Taylor's remainder for interpolation: max |u| (|k|_1 h)^order / order!, less a factor 4.
    private static void AssertOrder(
        CellShape shape, bool irregular, int degree, int order, Func<LagrangeSpace, Subdiffusion> problem)
    {
        var cells = ReferenceCell.Of(shape).Dimension < 3 ? 6 : degree < 3 ? 3 : shape == CellShape.Hexahedron ? 1 : 2;
        var coarse = irregular ? TestMeshes.Scrambled(shape, cells) : TestMeshes.BuiltIn(shape, cells);

        // The first refinements of a tetrahedron make new shapes, and so change the constant of the error.
        var fine = irregular && shape == CellShape.Tetrahedron
            ? TestMeshes.Scrambled(shape, 2 * cells, 0.1)
            : coarse.Refine();
        var (k, h) = (Wave(coarse), 1.0 / cells);
        Field[] fields = [Steady.Solve(problem(new(coarse, degree))), Steady.Solve(problem(new(fine, degree)))];
        var errors = Array.ConvertAll(fields, field => field.L2Error(p => Exp(k.Dot(p))));
        var cap = Exp(2) * Pow(3 * h / 2, order) / Enumerable.Range(1, order).Aggregate((a, b) => a * b) / 4;

        Assert.InRange(Log2(errors[0] / errors[1]), order - 0.25, order + 0.35);
        Assert.InRange(errors[1], 0, cap);
    }
}
