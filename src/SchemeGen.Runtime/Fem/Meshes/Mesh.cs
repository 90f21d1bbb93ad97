using System.Runtime.CompilerServices;

namespace SchemeGen.Fem;

/// <summary>
/// A conforming mesh of an interval, a plane domain or a solid, with cells of one shape, and with names for parts of
/// its boundary and for regions. It is immutable.
/// </summary>
public sealed partial class Mesh
{
    private readonly Lazy<Point[]> vertices;
    private readonly Lazy<int[]> cells;
    private readonly Lazy<MeshFacets> facets;
    private readonly Lazy<double> measure;

    internal Mesh(
        ReferenceCell reference, Point[] vertices, int[] cells, MeshFacets facets, Dictionary<string, int[]> regions)
    {
        (Reference, Regions) = (reference, regions);
        (this.vertices, this.cells, this.facets) = (new(vertices), new(cells), new(facets));
        (CellCount, VertexCount) = (cells.Length / reference.Corners.Length, vertices.Length);
        BoundaryNames = [.. facets.Named.Keys];
        RegionNames = [.. regions.Keys];
        measure = new(() => Enumerable.Range(0, CellCount).Sum(MeasureOf));
    }

    // A built-in mesh stays a description until its arrays are asked for, so that a process can take a block of a
    // mesh that it could never hold.
    internal Mesh(Lattice lattice)
    {
        (Reference, Lattice, Regions, RegionNames) = (lattice.Reference, lattice, [], []);
        (CellCount, measure, BoundaryNames) = (lattice.CellCount, new(lattice.Measure), lattice.SideNames);
        VertexCount = (int)lattice.PointCount(1);
        vertices = new(() => WithRoom().Vertices());
        cells = new(() => WithRoom().Number(Reference.Corners, 1, byClass: false));
        facets = new(lattice.Facets);

        Lattice WithRoom()
        {
            RequireRoom(CellCount);
            return lattice;
        }
    }

    /// <summary>The shape of the cells.</summary>
    public CellShape Shape => Reference.Shape;

    /// <summary>1, 2 or 3.</summary>
    public int Dimension => Reference.Dimension;

    /// <summary>The number of cells.</summary>
    public int CellCount { get; }

    /// <summary>The number of points that are a corner of some cell.</summary>
    public int VertexCount { get; }

    /// <summary>The length, area or volume of the domain.</summary>
    public double Measure => measure.Value;

    /// <summary>The names of the groups of facets, on which boundary conditions can be set.</summary>
    public IReadOnlyList<string> BoundaryNames { get; }

    /// <summary>The names of the groups of cells, which can each have their own diffusivity.</summary>
    public IReadOnlyList<string> RegionNames { get; }

    internal ReferenceCell Reference { get; }

    /// <summary>The description of a built-in mesh; null for any other.</summary>
    internal Lattice? Lattice { get; }

    internal Point[] Vertices => vertices.Value;

    /// <summary>The vertices of each cell in turn, in the order of <see cref="ReferenceCell.Corners"/>.</summary>
    internal int[] Cells => cells.Value;

    internal MeshFacets Facets => facets.Value;

    /// <summary>The cells of each region, in rising order.</summary>
    internal Dictionary<string, int[]> Regions { get; }

    /// <summary>Whether the Jacobian is known to be constant on each cell.</summary>
    internal bool IsAffine => Reference.IsSimplex || Dimension == 1 || Lattice is not null;

    private CellLocator Locator => field ??= new(this);

    /// <summary>
    /// Makes a mesh from arrays. It drops unused vertices, and renumbers to keep neighbours together.
    /// </summary>
    /// <param name="shape">The shape of the cells.</param>
    /// <param name="vertices">The points.</param>
    /// <param name="cells">The indices, from 0, of the corners of each cell in turn, in either orientation.</param>
    /// <param name="boundaries">For each name, the indices of the corners of each of its facets in turn.</param>
    /// <param name="regions">For each name, the indices of its cells.</param>
    /// <exception cref="ArgumentException">
    /// An index is out of range, or a cell is degenerate or overlaps another.
    /// </exception>
    public static Mesh Create(
        CellShape shape,
        ReadOnlySpan<Point> vertices,
        ReadOnlySpan<int> cells,
        IReadOnlyDictionary<string, int[]>? boundaries = null,
        IReadOnlyDictionary<string, int[]>? regions = null) =>
        Create(shape, vertices, cells, boundaries, regions, fault => new ArgumentException(fault.ToString()));

    /// <summary>Whether a point lies in the domain or, to rounding, on its boundary.</summary>
    /// <param name="point">The point.</param>
    public bool Contains(Point point) => Locator.Find(point) is not null;

    /// <summary>The length or area of a named group of facets. In one dimension, the number of its points.</summary>
    /// <param name="name">One of the <see cref="BoundaryNames"/>.</param>
    public double BoundaryMeasure(string name) => FacetsNamed(name).Sum(MeasureOf);

    /// <summary>The length, area or volume of a region.</summary>
    /// <param name="name">One of the <see cref="RegionNames"/>.</param>
    public double RegionMeasure(string name) => CellsNamed(name).Sum(MeasureOf);

    /// <summary>
    /// As the public method, with the caller's own exception for a fault, such as one that names a line.
    /// </summary>
    internal static Mesh Create(
        CellShape shape,
        ReadOnlySpan<Point> vertices,
        ReadOnlySpan<int> cells,
        IReadOnlyDictionary<string, int[]>? boundaries,
        IReadOnlyDictionary<string, int[]>? regions,
        Func<MeshFault, Exception> refuse) =>
        new MeshBuilder(ReferenceCell.Of(shape), vertices.ToArray(), cells.ToArray(), refuse)
            .Build(boundaries, regions);

    internal Facet[] FacetsNamed(string name) => Facets.Named[Known(name, BoundaryNames, "boundary")];

    internal void RequireBoundary(string name) => Known(name, BoundaryNames, "boundary");

    internal int[] CellsNamed(string name) => Regions[Known(name, RegionNames, "region")];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<int> CornersOf(int cell) =>
        Cells.AsSpan(cell * Reference.Corners.Length, Reference.Corners.Length);

    internal CellMap MapOf(int cell) => new(Reference, Vertices, CornersOf(cell));

    internal Location Locate(Point point) =>
        Locator.Find(point)
        ?? throw new ArgumentOutOfRangeException(nameof(point), $"The point {point} is outside the mesh.");

    /// <summary>Undoes the rounding that may have moved a point of a facet off a side such as x = 0.</summary>
    internal Point OntoFacet(Facet facet, Point p)
    {
        var side = Reference.Facets[facet.Side];
        Point lower = Vertices[CornersOf(facet.Cell)[side[0]]], upper = lower;
        foreach (var corner in side)
        {
            var vertex = Vertices[CornersOf(facet.Cell)[corner]];
            (lower, upper) = (Point.Min(lower, vertex), Point.Max(upper, vertex));
        }

        return Point.Max(lower, Point.Min(p, upper));
    }

    private static string Known(string name, IReadOnlyList<string> names, string kind)
    {
        ArgumentNullException.ThrowIfNull(name);
        return names.Contains(name) ? name : throw new ArgumentException(
            $"The mesh has no {kind} named '{name}'. " + (names.Count == 0
                ? $"It has no {kind} names at all."
                : $"Its {kind} names are '{string.Join("', '", names)}'."));
    }

    private void RequireRoom(int cellCount)
    {
        var indices = (double)cellCount * Reference.Corners.Length;
        Capacity.Check("A mesh", cellCount, indices, 5 * indices);
    }

    private double MeasureOf(int cell) => QuadratureRule.On(Reference, IsAffine ? 1 : 2).Measure(MapOf(cell));

    private double MeasureOf(Facet facet) =>
        QuadratureRule.OnFacet(Reference, facet.Side, IsAffine ? 1 : 9).Measure(MapOf(facet.Cell));
}
