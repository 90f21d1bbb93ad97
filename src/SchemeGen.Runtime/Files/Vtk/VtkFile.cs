using System.Xml;
using SchemeGen.Numerics;

namespace SchemeGen.Files;

/// <summary>The frame that all of VTK's XML formats share.</summary>
internal static class VtkFile
{
    private static readonly XmlWriterSettings Settings = new() { Indent = true, NewLineChars = "\n" };

    /// <summary>Writes a file atomically. <paramref name="writeBody"/> fills the element named by the type.</summary>
    public static void Write(string path, string type, Action<XmlWriter> writeBody) =>
        AtomicFile.WriteText(path, text =>
        {
            using var xml = XmlWriter.Create(text, Settings);
            xml.Open(
                "VTKFile",
                ("type", type),
                ("version", "1.0"),
                ("byte_order", BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian"),
                ("header_type", "UInt64"));
            xml.Open(type);
            writeBody(xml);
            xml.WriteEndDocument();
        });

    /// <summary>Starts an element with its attributes.</summary>
    public static void Open(this XmlWriter xml, string element, params ReadOnlySpan<(string, string)> attributes)
    {
        xml.WriteStartElement(element);
        foreach (var (name, value) in attributes)
        {
            xml.WriteAttributeString(name, value);
        }
    }
}
