using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using SchemeGen.Fem;

namespace SchemeGen.Tests.Files;

// Measures follow from the .geo files; counts are those that meshio reads.
public class GmshReaderTests
{
    [Theory]
    [InlineData("plate-22")]
    [InlineData("plate-22-binary")]
    [InlineData("plate-22-parametric")]
    [InlineData("plate-22-partitioned")]
    [InlineData("plate-41")]
    [InlineData("plate-41-binary")]
    [InlineData("plate-41-parametric")]
    [InlineData("plate-41-partitioned")]
    [InlineData("plate-41-all")]
    public void EveryFormatGivesTheSameMesh(string name) => AssertIsThePlate(Fixture.Read(name));

    [Theory]
    [InlineData("block-22", CellShape.Tetrahedron, 42, 22)]
    [InlineData("block-41-binary", CellShape.Tetrahedron, 42, 22)]
    [InlineData("block-hexahedra", CellShape.Hexahedron, 8, 27)]
    public void SolidsAreRead(string name, CellShape shape, int cells, int vertices)
    {
        var mesh = Fixture.Read(name);

        Assert.Equal((shape, cells, vertices), (mesh.Shape, mesh.CellCount, mesh.VertexCount));
        Assert.Equal(["base", "sides"], mesh.BoundaryNames.Order());
        Assert.Equal(6, mesh.RegionMeasure("block"), 1e-12);
        Assert.Equal(2, mesh.BoundaryMeasure("base"), 1e-12);
        Assert.Equal(18, mesh.BoundaryMeasure("sides"), 1e-12);
    }

    [Fact]
    public void QuadrilateralsAreRead()
    {
        var mesh = Fixture.Read("plate-quadrilaterals");

        Assert.Equal((CellShape.Quadrilateral, 8, 15), (mesh.Shape, mesh.CellCount, mesh.VertexCount));
        AssertHasTheGroupsOfThePlate(mesh);
    }

    [Fact]
    public void InOneDimensionPointsAreTheBoundaries()
    {
        var mesh = Fixture.Read("rod");

        Assert.Equal((CellShape.Interval, 6), (mesh.Shape, mesh.CellCount));
        Assert.Equal(3, mesh.RegionMeasure("rod"), 1e-14);
        Assert.Equal(1, mesh.BoundaryMeasure("inlet"));
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", " \t \r\n")]
    [InlineData("\n", "\n\n  ")]
    [InlineData(" 0", "\t  0")]
    [InlineData(" 0.5 ", " +5.0E-001 ")]
    [InlineData("$EndElements\n", "$EndElements")]
    [InlineData("\"clay\"", "clay")]
    [InlineData("$MeshFormat", "$Comments\nby $Nodes\n$EndComments\n$MeshFormat")]
    [InlineData("$Nodes", "a remark\n$Unknown\n$Elements\n1 2 3\n$EndUnknown\n$Nodes")]
    public void LayoutDoesNotMatter(string passage, string replacement)
    {
        AssertIsThePlate(Fixture.Parse(Fixture.Edited("plate-22", passage, replacement)));
        AssertIsThePlate(Fixture.Parse(Fixture.Edited("plate-41", passage, replacement)));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    [InlineData("latin1")]
    public void EncodingDoesNotMatter(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var bytes = encoding.GetBytes(Fixture.Text("plate-41"));

        AssertIsThePlate(Fixture.Parse(bytes));
        AssertIsThePlate(Fixture.Parse([.. encoding.GetPreamble(), .. bytes]));
    }

    [Fact]
    public void CultureDoesNotMatter()
    {
        using var culture = new CultureScope("sv-SE");

        AssertIsThePlate(Fixture.Read("plate-41"));
    }

    [Fact]
    public void NamesMayComeLast()
    {
        var text = Fixture.Text("plate-22");
        var names = Regex.Match(text, @"\$PhysicalNames.*\$EndPhysicalNames\n", RegexOptions.Singleline).Value;

        AssertIsThePlate(Fixture.Parse(text.Replace(names, "") + names));
    }

    [Fact]
    public void WithoutEntitiesThereAreNoGroups()
    {
        var text = Regex.Replace(Fixture.Text("plate-41"), @"\$Entities.*\$EndEntities", "", RegexOptions.Singleline);

        var mesh = Fixture.Parse(text);

        Assert.Equal(2, mesh.Measure, 1e-14);
        Assert.Empty(mesh.BoundaryNames.Concat(mesh.RegionNames));
    }

    [Fact]
    public void SparseUnorderedTagsUnusedNodesAndARaisedPlaneAreAccepted()
    {
        var mesh = Fixture.Parse("""
            $MeshFormat
            2.2 0 8
            $EndMeshFormat
            $Nodes
            5
            9000000000 3 2 5
            7 0 0 5.000000000000001
            0 9 9 9
            40 0 2 5
            12 3 0 5
            $EndNodes
            $Elements
            3
            8 2 0 7 12 9000000000
            3 2 0 7 40 9000000000
            5 2 1 4 9000000000 40 7
            $EndElements
            """);

        Assert.Equal((2, 4), (mesh.CellCount, mesh.VertexCount));
        Assert.Equal(6, mesh.Measure, 1e-14);
        Assert.Equal(3, mesh.RegionMeasure("4"), 1e-14);
    }

    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 4)]
    [InlineData(true, 8)]
    public void BinaryFilesOfOtherMachinesAreRead(bool isBigEndian, int sizeWidth)
    {
        var mesh = Fixture.Parse(
        [
            .. Encoding.ASCII.GetBytes($"$MeshFormat\n4.1 1 {sizeWidth}\n"), .. Ints(1),
            .. "\n$EndMeshFormat\n$Nodes\n"u8, .. Sizes(1, 3, 1, 3), .. Ints(2, 1, 0), .. Sizes(3, 1, 2, 3),
            .. Words(8, [.. new double[] { 0, 0, 0, 3, 0, 0, 0, 5, 0 }.Select(BitConverter.DoubleToInt64Bits)]),
            .. "\n$EndNodes\n$Elements\n"u8, .. Sizes(1, 1, 1, 1), .. Ints(2, 1, 2), .. Sizes(1, 1, 1, 2, 3),
            .. "\n$EndElements\n"u8,
        ]);

        Assert.Equal(7.5, mesh.Measure, 1e-14);

        IEnumerable<byte> Ints(params long[] values) => Words(4, values);
        IEnumerable<byte> Sizes(params long[] values) => Words(sizeWidth, values);
        IEnumerable<byte> Words(int width, long[] values) =>
            from value in values
            from i in Enumerable.Range(0, width)
            select (byte)(value >> (8 * (isBigEndian ? width - 1 - i : i)));
    }

    private static void AssertIsThePlate(Mesh mesh)
    {
        Assert.Equal((CellShape.Triangle, 26, 20), (mesh.Shape, mesh.CellCount, mesh.VertexCount));
        AssertHasTheGroupsOfThePlate(mesh);
    }

    private static void AssertHasTheGroupsOfThePlate(Mesh mesh)
    {
        Assert.Equal(2, mesh.Measure, 1e-14);
        Assert.Equal("clay 1.5, plate 2, steel 0.5", Describe(mesh.RegionNames, mesh.RegionMeasure));
        Assert.Equal(
            "9 1, côté gauche 1, interface 1, steel 2, wall 4", Describe(mesh.BoundaryNames, mesh.BoundaryMeasure));

        static string Describe(IEnumerable<string> names, Func<string, double> measure) => string.Join(
            ", ",
            names.Order().Select(
                name => name + measure(name).ToString(" 0.############", CultureInfo.InvariantCulture)));
    }
}
