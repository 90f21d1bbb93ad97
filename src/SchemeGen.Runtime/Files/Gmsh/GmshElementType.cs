using SchemeGen.Fem;

namespace SchemeGen.Files;

/// <summary>
/// A kind of element that can be read. Gmsh lists its corners in the order of <see cref="CellShape"/>.
/// </summary>
internal sealed record GmshElementType(string Name, int Dimension, int NodeCount, CellShape? Shape)
{
    private static readonly Dictionary<int, GmshElementType> Supported = new()
    {
        [15] = new("point", 0, 1, null),
        [1] = new("line", 1, 2, CellShape.Interval),
        [2] = new("triangle", 2, 3, CellShape.Triangle),
        [3] = new("quadrilateral", 2, 4, CellShape.Quadrilateral),
        [4] = new("tetrahedron", 3, 4, CellShape.Tetrahedron),
        [5] = new("hexahedron", 3, 8, CellShape.Hexahedron),
    };

    /// <summary>Reads a type's number, and refuses the types that no mesh can hold.</summary>
    public static GmshElementType Read(GmshScanner scanner)
    {
        var code = scanner.Int("an element type");
        return Supported.GetValueOrDefault(code) ?? throw scanner.Error(Invariant($"element type {code} ") + code switch
        {
            6 or 7 => $"is a {(code == 6 ? "prism" : "pyramid")}, which is not supported; "
                + "the cells of a solid must be all tetrahedra or all hexahedra",
            (>= 8 and <= 33) or (>= 36 and <= 66) or (>= 71 and <= 75) or (>= 90 and <= 132) =>
                "is a curved (higher-order) element, which is not supported; "
                + "mesh with 'gmsh -order 1' and choose the degree in LagrangeSpace",
            _ => "is unknown or not supported",
        });
    }
}
