using SchemeGen.Fem;

namespace SchemeGen.Tests.Fem;

public class MeshTests
{
    private static readonly Point[] Square = [new(0, 0), new(1, 0), new(1, 1), new(0, 1)];

    public static TheoryData<CellShape> Shapes => TestMeshes.Shapes;

    public static TheoryData<string, Func<object>> BadMeshes => new()
    {
        { "cells must be at least 1, but it is 0", () => Mesh.UnitSquare(0) },
        { "in all, but it is 6E+18", () => Mesh.UnitCube(1_000_000) },
        { "in all", () => Mesh.UnitSquare(2).Refine(40) },
        { "times must be at least 0", () => Mesh.UnitSquare(2).Refine(-1) },
        { "dimension 2 cannot have cells of shape Hexahedron", () => Mesh.UnitSquare(2, CellShape.Hexahedron) },
        { "Along y", () => Mesh.Rectangle(new(0, 1), new(1, 1), 2, 2) },
        { "upper is (NaN, 0, 0)", () => Mesh.Interval(0, double.NaN, 2) },
        { "3 vertices each, but 4", () => Triangles([0, 1, 2, 3]) },
        { "Cell 1 refers to vertex 4", () => Triangles([0, 1, 2, 0, 2, 4]) },
        { "Cell 1 is degenerate", () => Triangles([0, 1, 2, 0, 2, 2]) },
        { "Cell 1 overlaps", () => Triangles([0, 1, 2, 2, 1, 0]) },
        { "Cell 1 overlaps", () => Triangles([0, 1, 2, 0, 1, 3]) },
        { "not convex", () => Mesh.Create(CellShape.Quadrilateral, Square, [0, 1, 3, 2]) },
        { "not finite", () => Mesh.Create(CellShape.Interval, [new(0), new(double.NaN)], [0, 1]) },
        { "off the plane", () => Mesh.Create(CellShape.Triangle, [new(0), new(1), new(0, 1, 1)], [0, 1, 2]) },
        {
            "3 cells share",
            () => Mesh.Create(CellShape.Interval, [new(0), new(1), new(2), new(3)], [0, 1, 1, 2, 1, 3])
        },
        { "Facet 1 of the boundary 'a' is not a side", () => Triangles([0, 1, 2, 0, 2, 3], boundary: [0, 1, 1, 3]) },
        { "the region 'a' lists cell 1", () => Triangles([0, 1, 2], region: [1]) },
        { "'left', 'right', 'bottom', 'top'", () => Mesh.UnitSquare(1).BoundaryMeasure("north") },
        { "no region names", () => Mesh.UnitSquare(1).RegionMeasure("wire") },
        { "between 1 and 3, but it is 4", () => new LagrangeSpace(Mesh.UnitSquare(1), 4) },
        { "Use fewer cells", () => new LagrangeSpace(Mesh.UnitCube(500), 3) },
    };

    [Theory]
    [InlineData(CellShape.Tetrahedron, 144)]
    [InlineData(CellShape.Hexahedron, 24)]
    public void ABoxHasItsCountsAndFaces(CellShape shape, int cells)
    {
        var mesh = Mesh.Box(new(-1, 0, 2), new(1, 3, 7), 2, 3, 4, shape);

        Assert.Equal((3, cells, 60, 30.0), (mesh.Dimension, mesh.CellCount, mesh.VertexCount, mesh.Measure));
        Assert.Equal(["left", "right", "front", "back", "bottom", "top"], mesh.BoundaryNames);
        Assert.Equal(
            [15, 15, 10, 10, 6, 6], mesh.BoundaryNames.Select(name => Math.Round(mesh.BoundaryMeasure(name), 12)));
        Assert.Equal((new Point(0, 0, 2), new Point(-1, 1, 2)), (mesh.Vertices[1], mesh.Vertices[3]));
    }

    [Theory]
    [InlineData(Diagonal.Rising, 0.5)]
    [InlineData(Diagonal.Falling, 0)]
    public void TheDiagonalIsTheOneAskedFor(Diagonal diagonal, double centre)
    {
        var space = new LagrangeSpace(Mesh.UnitSquare(1, diagonal: diagonal), 1);
        Assert.Equal(centre, space.Interpolate(p => p.X * p.Y).At(new(0.5, 0.5)), 1e-15);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void RefinementKeepsMeasuresAndNames(CellShape shape)
    {
        var mesh = TestMeshes.Scrambled(shape, 2).Refine(2);
        var same = TestMeshes.BuiltIn(shape, 8);

        Assert.Equal((same.CellCount, same.VertexCount), (mesh.CellCount, mesh.VertexCount));
        Assert.Equal(same.Facets.Boundary.Length, mesh.Facets.Boundary.Length);
        Assert.Equal(1, mesh.Measure, 1e-12);
        Assert.Equal(0.5, mesh.RegionMeasure("west"), 1e-12);
        Assert.All(mesh.BoundaryNames, name => Assert.Equal(1, mesh.BoundaryMeasure(name), 1e-12));
        Assert.All(mesh.CellsNamed("east"), cell => Assert.True(mesh.MapOf(cell).At(mesh.Reference.Centre).X > 0.5));
    }

    [Fact]
    public void RefinedTetrahedraDoNotDegenerate()
    {
        var once = TestMeshes.Scrambled(CellShape.Tetrahedron, 1).Refine();
        Assert.Equal(LongestEdge(once) / 4, LongestEdge(once.Refine(2)), 1e-12);

        static double LongestEdge(Mesh mesh) =>
            mesh.Cells.Chunk(4).Max(cell => cell.Max(a => cell.Max(b => (mesh.Vertices[a] - mesh.Vertices[b]).Length)));
    }

    [Fact]
    public void UnusedVerticesAreDroppedAndInnerFacetsCanBeNamed()
    {
        var mesh = Mesh.Create(
            CellShape.Triangle,
            [.. Square, new(double.NaN)],
            [0, 1, 2, 0, 3, 2],
            new Dictionary<string, int[]> { ["crack"] = [2, 0, 0, 2] });

        Assert.Equal((4, 4, 1.0), (mesh.VertexCount, mesh.Facets.Boundary.Length, mesh.Measure));
        Assert.Equal(Math.Sqrt(2), mesh.BoundaryMeasure("crack"), 1e-14);
    }

    [Fact]
    public void ABlockOfAMeshTooLargeToHoldIsSmall()
    {
        var block = new Mesh(Mesh.UnitSquare(20_000).Lattice.Block(new(0, 19_999, 0), new(20_000, 1, 1)));

        Assert.Equal(new Point(1, 1), block.Vertices[^1]);
        Assert.Equal([1, 1, 0, 20_000], block.BoundaryNames.Select(name => block.FacetsNamed(name).Length));
    }

    [Theory]
    [MemberData(nameof(BadMeshes), DisableDiscoveryEnumeration = true)]
    public void BadInputIsRefusedWithItsCause(string cause, Func<object> create) =>
        Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(create).Message);

    private static Mesh Triangles(int[] cells, int[]? boundary = null, int[]? region = null) => Mesh.Create(
        CellShape.Triangle,
        Square,
        cells,
        new Dictionary<string, int[]> { ["a"] = boundary ?? [] },
        new Dictionary<string, int[]> { ["a"] = region ?? [] });
}
