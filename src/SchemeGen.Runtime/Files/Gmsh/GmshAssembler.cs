using System.Globalization;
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
        var cellOfElement = new Dictionary<GmshElement, int>(new SameCorners(model));
        foreach (var element in model.Elements)
        {
            var names = namesOfEntity.GetValueOrDefault((element.Type.Dimension, element.Entity), []);
            if (element.Type.Dimension == dimension)
            {
                Join(regions, names, AddCell(element, cellOfElement));
            }
            else if (element.Type.Dimension == dimension - 1)
            {
                Join(boundaries, names, element);
            }
        }

        var corners = CornersOf(cells);
        return Mesh.Create(
            cells[0].Type.Shape!.Value,
            Flatten(corners),
            corners,
            boundaries.ToDictionary(group => group.Key, group => CornersOfFacets(group.Key, group.Value)),
            regions.ToDictionary(group => group.Key, group => group.Value.ToArray()),
            Refusal);
    }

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
    private int AddCell(GmshElement element, Dictionary<GmshElement, int> cellOfElement)
    {
        if (cells.Count > 0 && element.Type != cells[0].Type)
        {
            throw Error(element, Invariant($"is a {element.Type.Name}, but element {cells[0].Tag} is a ")
                + $"{cells[0].Type.Name}; mixed cell shapes are not supported, so recombine all cells or none");
        }

        if (!cellOfElement.TryAdd(element, cells.Count))
        {
            return cellOfElement[element];
        }

        cells.Add(element);
        return cells.Count - 1;
    }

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
        var tolerance = Flatness * corners.Max(node => (model.Nodes[node] - origin).Length);
        var stray = Array.FindIndex(corners, node => Normal(model.Nodes[node] - origin).Length > tolerance);
        if (stray < 0)
        {
            return [.. model.Nodes.Select(node => node - Normal(node))];
        }

        var (shape, group) = dimension == 1
            ? ("a curve that is not parallel to the x axis", "Surface")
            : ("a surface in 3D that is not parallel to the xy plane", "Volume");
        throw Error(
            cells[stray / cells[0].Type.NodeCount],
            $"has the corner {model.Nodes[corners[stray]]}, and the mesh another at {origin}; "
            + $"{shape} is not supported. If it is meant as a boundary, add a Physical {group} "
            + Invariant($"and run 'gmsh -{dimension + 1}'"));

        Point Normal(Point p) => new(0, dimension < 2 ? p.Y : 0, dimension < 3 ? p.Z : 0);
    }

    private InvalidDataException Refusal(MeshFault fault) => fault switch
    {
        { Cell: >= 0 } => Error(cells[fault.Cell], fault.Cause),
        { Boundary: { } name, Facet: >= 0 } => Error(boundaries[name][fault.Facet], $"of '{name}' {fault.Cause}"),
        _ => source.Error("Elements", cells[0].Offset, $"the mesh {fault.Cause}"),
    };

    private InvalidDataException Error(GmshElement element, string predicate) =>
        source.Error("Elements", element.Offset, Invariant($"element {element.Tag} {predicate}"));

    /// <summary>Elements are equal if they have the same corners in any order.</summary>
    private sealed class SameCorners(GmshModel model) : IEqualityComparer<GmshElement>
    {
        public bool Equals(GmshElement x, GmshElement y) =>
            !model.CornersOf(x).ContainsAnyExcept(model.CornersOf(y))
            && !model.CornersOf(y).ContainsAnyExcept(model.CornersOf(x));

        public int GetHashCode(GmshElement element)
        {
            var hash = 0;
            foreach (var corner in model.CornersOf(element))
            {
                hash += HashCode.Combine(corner);
            }

            return hash;
        }
    }
}
