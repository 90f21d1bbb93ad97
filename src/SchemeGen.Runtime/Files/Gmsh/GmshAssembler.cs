using System.Globalization;
using System.Runtime.CompilerServices;
using SchemeGen.Fem;

namespace SchemeGen.Files;

/// <summary>Sorts the elements of a Gmsh file into the cells, regions and boundaries of a mesh.</summary>
internal sealed class GmshAssembler(GmshSource source, GmshModel model)
{
    /// <summary>
    /// How far from flat a plane mesh may be, relative to its size: CAD kernels leave rounding errors.
    /// </summary>
    private const double Flatness = 1e-10;

    private readonly int dimension = model.Elements.Max(element => element.Type.Dimension);
    private readonly List<GmshElement> cells = [];
    private readonly Dictionary<string, List<int>> regions = [];
    private readonly Dictionary<string, List<GmshElement>> boundaries = [];

    public Mesh Assemble()
    {
        var namesOfEntity = model.Groups.ToDictionary(
            entity => entity.Key, entity => Array.ConvertAll(entity.Value, tag => NameOf(entity.Key.Dimension, tag)));
        SortElements(namesOfEntity);
        var corners = CornersOf(cells);
        return Mesh.Create(
            cells[0].Type.Shape!.Value,
            Flatten(corners),
            corners,
            boundaries.ToDictionary(group => group.Key, group => CornersOfFacets(group.Key, group.Value)),
            regions.ToDictionary(group => group.Key, group => group.Value.ToArray()),
            Refusal);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortElements(Dictionary<(int Dimension, int Entity), string[]> namesOfEntity)
    {
        var cellOfElement = new Dictionary<int, int>(model.Elements.Count, new SameCorners(model));
        (int Dimension, int Entity) latest = (-1, 0);
        string[] names = [];
        for (var position = 0; position < model.Elements.Count; position++)
        {
            var element = model.Elements[position];
            if (latest != (element.Type.Dimension, element.Entity))
            {
                names = namesOfEntity.GetValueOrDefault(latest = (element.Type.Dimension, element.Entity), []);
            }

            if (element.Type.Dimension == dimension)
            {
                Join(regions, names, AddCell(position, cellOfElement));
            }
            else if (element.Type.Dimension == dimension - 1)
            {
                Join(boundaries, names, element);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join<T>(Dictionary<string, List<T>> groups, string[] names, T member)
    {
        foreach (var name in names)
        {
            (groups.GetValueOrDefault(name) ?? (groups[name] = [])).Add(member);
        }
    }

    /// <summary>The sign of a tag only gives the orientation in which an entity has joined the group.</summary>
    private string NameOf(int groupDimension, int tag)
    {
        var group = tag < 0 ? -tag : tag;
        return model.Names.GetValueOrDefault((groupDimension, group)) is { Length: > 0 } name
            ? name
            : group.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>The index of the element's cell. Format 2.2 repeats an element for each of its groups.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddCell(int position, Dictionary<int, int> cellOfElement)
    {
        var element = model.Elements[position];
        if (cells.Count > 0 && element.Type != cells[0].Type)
        {
            throw Error(element, Invariant($"is a {element.Type.Name}, but element {cells[0].Tag} is a ")
                + $"{cells[0].Type.Name}; mixed cell shapes are not supported, so recombine all cells or none");
        }

        if (!cellOfElement.TryAdd(position, cells.Count))
        {
            return cellOfElement[position];
        }

        cells.Add(element);
        return cells.Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CornersOf(List<GmshElement> elements)
    {
        var corners = new List<int>();
        foreach (var element in elements)
        {
            corners.AddRange(model.CornersOf(element));
        }

        return [.. corners];
    }

    private int[] CornersOfFacets(string name, List<GmshElement> facets)
    {
        var size = ReferenceCell.Of(cells[0].Type.Shape!.Value).Facets[0].Length;
        return facets.FindIndex(facet => facet.Type.NodeCount != size) is >= 0 and var misfit
            ? throw Error(
                facets[misfit],
                $"of '{name}' is a {facets[misfit].Type.Name}, so it is no side of a {cells[0].Type.Name}")
            : CornersOf(facets);
    }

    /// <summary>The nodes without the coordinates beyond the dimension, which must be constant on the cells.</summary>
    private Point[] Flatten(int[] corners)
    {
        var origin = model.Nodes[corners[0]];
        var stray = FirstOffPlane(corners, origin);
        if (stray < 0)
        {
            var points = model.Nodes.ToArray();
            foreach (ref var point in points.AsSpan())
            {
                point -= Normal(point);
            }

            return points;
        }

        var (shape, group) = dimension == 1
            ? ("a curve that is not parallel to the x axis", "Surface")
            : ("a surface in 3D that is not parallel to the xy plane", "Volume");
        throw Error(
            cells[stray / cells[0].Type.NodeCount],
            $"has the corner {model.Nodes[corners[stray]]}, and the mesh another at {origin}; "
            + $"{shape} is not supported. If it is meant as a boundary, add a Physical {group} "
            + Invariant($"and run 'gmsh -{dimension + 1}'"));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FirstOffPlane(int[] corners, Point origin)
    {
        var size = 0.0;
        foreach (var node in corners)
        {
            size = Math.Max(size, (model.Nodes[node] - origin).Length);
        }

        for (var i = 0; i < corners.Length; i++)
        {
            if (Normal(model.Nodes[corners[i]] - origin).Length > Flatness * size)
            {
                return i;
            }
        }

        return -1;
    }

    private Point Normal(Point p) => new(0, dimension < 2 ? p.Y : 0, dimension < 3 ? p.Z : 0);

    private InvalidDataException Refusal(MeshFault fault) => fault switch
    {
        { Cell: >= 0 } => Error(cells[fault.Cell], fault.Cause),
        { Boundary: { } name, Facet: >= 0 } => Error(boundaries[name][fault.Facet], $"of '{name}' {fault.Cause}"),
        _ => source.Error("Elements", cells[0].Offset, $"the mesh {fault.Cause}"),
    };

    private InvalidDataException Error(GmshElement element, string predicate) =>
        source.Error("Elements", element.Offset, Invariant($"element {element.Tag} {predicate}"));

    /// <summary>Two places in the list of elements are equal if they have the same corners in any order.</summary>
    private sealed class SameCorners(GmshModel model) : IEqualityComparer<int>
    {
        public bool Equals(int x, int y) =>
            !CornersAt(x).ContainsAnyExcept(CornersAt(y)) && !CornersAt(y).ContainsAnyExcept(CornersAt(x));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int GetHashCode(int position)
        {
            var hash = 0;
            foreach (var corner in CornersAt(position))
            {
                hash += HashCode.Combine(corner);
            }

            return hash;
        }

        private ReadOnlySpan<int> CornersAt(int position) => model.CornersOf(model.Elements[position]);
    }
}
