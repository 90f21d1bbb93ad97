using System.Runtime.InteropServices;
using System.Xml.Linq;
using SchemeGen.Fem;

namespace SchemeGen.Tests.Files;

/// <summary>Reads written VTK files back, by the format's description and with no code of the writer.</summary>
internal sealed class VtkContents(string path)
{
    private readonly XElement root = XElement.Load(path);

    public Point[] Points => [.. Array<double>("Points").Chunk(3).Select(p => new Point(p[0], p[1], p[2]))];

    public (double Time, string File)[] Frames =>
    [
        .. root.Element("Collection").Elements("DataSet")
            .Select(entry => ((double)entry.Attribute("timestep"), (string)entry.Attribute("file"))),
    ];

    public int Count(string attribute) => (int)root.Element("UnstructuredGrid").Element("Piece").Attribute(attribute);

    public T[] Array<T>(string name)
        where T : struct
    {
        var element = root.Descendants("DataArray").Single(array => (string)array.Attribute("Name") == name);
        var bytes = Convert.FromBase64String(element.Value);
        var type = default(T) switch { double => "Float64", int => "Int32", _ => "UInt8" };
        Assert.Equal(type, (string)element.Attribute("type"));
        Assert.Equal(bytes.Length - sizeof(long), BitConverter.ToInt64(bytes));
        return MemoryMarshal.Cast<byte, T>(bytes.AsSpan(sizeof(long))).ToArray();
    }
}
