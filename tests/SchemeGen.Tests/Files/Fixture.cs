using System.Text;
using SchemeGen.Fem;
using SchemeGen.Files;

namespace SchemeGen.Tests.Files;

/// <summary>The meshes that Fixtures/make.sh makes with Gmsh.</summary>
internal static class Fixture
{
    public static string PathOf(string name) =>
        Path.Combine(Checkout.Root, "tests", "SchemeGen.Tests", "Files", "Fixtures", name + ".msh");

    public static byte[] Bytes(string name) => File.ReadAllBytes(PathOf(name));

    public static string Text(string name) => File.ReadAllText(PathOf(name));

    public static Mesh Read(string name) => Mesh.Read(PathOf(name));

    public static Mesh Parse(string text) => Parse(Encoding.UTF8.GetBytes(text));

    public static Mesh Parse(byte[] contents) => GmshReader.Read("test.msh", contents);

    /// <summary>The text of a fixture with one passage changed, which must be there.</summary>
    public static string Edited(string name, string passage, string replacement)
    {
        var text = Text(name);
        Assert.Contains(passage, text);
        return text.Replace(passage, replacement);
    }
}
