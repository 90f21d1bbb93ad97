using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Xml;
using SchemeGen.Fem;

namespace SchemeGen.Files;

/// <summary>The contents of one VTU file: a whole result, or one process's part of it.</summary>
/// <param name="Shape">The shape of the cells.</param>
/// <param name="Points">The points.</param>
/// <param name="Corners">The corners of each cell in turn. VTK's order is that of <see cref="CellShape"/>.</param>
/// <param name="Arrays">One or more named arrays with a value for each point. A viewer shows the first.</param>
internal sealed record VtuPiece(
    CellShape Shape, Point[] Points, int[] Corners, (string Name, ReadOnlyMemory<double> Values)[] Arrays)
{
    private const int BufferSize = 1 << 16;

    private byte VtkCellType => Shape switch
    {
        CellShape.Interval => 3,
        CellShape.Triangle => 5,
        CellShape.Quadrilateral => 9,
        CellShape.Tetrahedron => 10,
        _ => 12,
    };

    /// <summary>
    /// Cells of a higher degree are cut at their nodes into linear ones. Every viewer draws those with all their
    /// values, whereas VTK's Lagrange cells depend on the viewer's version and settings.
    /// </summary>
    public static VtuPiece Of(NamedFields fields) =>
        new(fields.Space.Mesh.Shape, fields.Space.NodePoints, fields.Space.LinearCells(), fields.Arrays);

    public void Write(string path) => VtkFile.Write(path, "UnstructuredGrid", xml =>
    {
        var cornersPerCell = ReferenceCell.Of(Shape).Corners.Length;
        var cellCount = Corners.Length / cornersPerCell;
        xml.Open(
            "Piece", ("NumberOfPoints", Invariant($"{Points.Length}")), ("NumberOfCells", Invariant($"{cellCount}")));

        xml.Open("PointData", ("Scalars", Arrays[0].Name));
        foreach (var (name, values) in Arrays)
        {
            WriteArray(xml, name, "Float64", values.Span);
        }

        xml.WriteEndElement();

        xml.Open("Points");
        WriteArray(xml, "Points", "Float64", Points, ("NumberOfComponents", "3"));
        xml.WriteEndElement();

        xml.Open("Cells");
        WriteArray(xml, "connectivity", "Int32", Corners);
        WriteArray(xml, "offsets", "Int32", Enumerable.Range(1, cellCount).Select(n => n * cornersPerCell).ToArray());
        WriteArray(xml, "types", "UInt8", Enumerable.Repeat(VtkCellType, cellCount).ToArray());
        xml.WriteEndElement();
    });

    /// <summary>Writes the number of bytes and then the bytes, as one run of base64.</summary>
    private static void WriteArray<T>(
        XmlWriter xml, string name, string type, ReadOnlySpan<T> values, params ReadOnlySpan<(string, string)> more)
        where T : unmanaged
    {
        xml.Open("DataArray", [("type", type), ("Name", name), .. more, ("format", "binary")]);
        xml.WriteBase64(BitConverter.GetBytes((long)values.Length * Unsafe.SizeOf<T>()), 0, sizeof(long));
        var buffer = new byte[BufferSize];
        while (!values.IsEmpty)
        {
            var count = Math.Min(values.Length, BufferSize / Unsafe.SizeOf<T>());
            var bytes = MemoryMarshal.AsBytes(values[..count]);
            bytes.CopyTo(buffer);
            xml.WriteBase64(buffer, 0, bytes.Length);
            values = values[count..];
        }

        xml.WriteEndElement();
    }
}
