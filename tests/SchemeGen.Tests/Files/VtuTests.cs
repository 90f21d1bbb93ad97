using SchemeGen.Fem;

namespace SchemeGen.Tests.Files;

public class VtuTests
{
    private static readonly LagrangeSpace Square = new(Mesh.UnitSquare(2), degree: 1);

    // VTK's cell types, and the corners that span a right-handed frame at corner 0 of each.
    [Theory]
    [InlineData("rod", 4, 3, 1.0, new[] { 1 })]
    [InlineData("plate-41", 3, 5, 0.5, new[] { 1, 2 })]
    [InlineData("plate-quadrilaterals", 4, 9, 1.0, new[] { 1, 3 })]
    [InlineData("block-22", 3, 10, 1.0 / 6, new[] { 1, 2, 3 })]
    [InlineData("block-hexahedra", 4, 12, 1.0, new[] { 1, 3, 4 })]
    public void EveryDegreeFillsTheDomainWithUprightCells(string name, int degrees, int type, double share, int[] frame)
    {
        using var folder = new ScratchFolder();
        var mesh = Fixture.Read(name);
        for (var degree = 1; degree <= degrees; degree++)
        {
            var space = new LagrangeSpace(mesh, degree);
            space.Interpolate(Wave).WriteVtu(folder["u.vtu"]);

            var file = new VtkContents(folder["u.vtu"]);
            var (points, corners, ends) = (file.Points, file.Array<int>("connectivity"), file.Array<int>("offsets"));
            var cells = ends.Prepend(0).Zip(ends, (start, end) => corners[start..end]).ToList();
            var sizes = cells.ConvertAll(
                cell => share * Determinant([.. frame.Select(k => points[cell[k]] - points[cell[0]])]));

            Assert.Equal((space.NodeCount, cells.Count), (file.Count("NumberOfPoints"), file.Count("NumberOfCells")));
            Assert.Equal(space.NodeCount, corners.Distinct().Count());
            Assert.Equal(Enumerable.Repeat((byte)type, cells.Count), file.Array<byte>("types"));
            Assert.Equal(points.Select(Wave), file.Array<double>("u"));
            Assert.True(sizes.Min() > 0);
            Assert.Equal(mesh.Measure, sizes.Sum(), 1e-9);
        }

        static double Determinant(Point[] edges) =>
            edges[0].Cross(edges.Length > 1 ? edges[1] : new(0, 1)).Dot(edges.Length > 2 ? edges[2] : new(0, 0, 1));
    }

    [Fact]
    public void LongArraysAndSeveralFieldsWithAnyNamesSurvive()
    {
        using var folder = new ScratchFolder();
        var space = new LagrangeSpace(Mesh.UnitSquare(50), degree: 2);
        const string Name = "<θ> & \"𝑢\"\n'h'";

        ResultFiles.WriteVtu(folder["u.vtu"], (Name, space.Interpolate(Wave)), ("x", space.Interpolate(p => p.X)));

        var file = new VtkContents(folder["u.vtu"]);
        Assert.Equal(101 * 101, file.Points.Length);
        Assert.Equal(file.Points.Select(Wave), file.Array<double>(Name));
        Assert.Equal(file.Points.Select(p => p.X), file.Array<double>("x"));
    }

    [Fact]
    public void FieldsThatCannotShareAFileAreRefusedBeforeWriting()
    {
        using var folder = new ScratchFolder();
        var (u, other) = (Constant(1), new LagrangeSpace(Square.Mesh, degree: 2).Interpolate(Wave));

        Assert.Contains("different spaces", Refusal(("u", u), ("v", other)));
        Assert.Contains("twice", Refusal(("u", u), ("u", u)));
        Assert.Contains("U+0007", Refusal(("u\a", u)));
        Assert.Contains("name", Refusal((" ", u)));
        Assert.Contains("at least one", Refusal());
        Assert.Empty(folder.FileNames);

        string Refusal(params (string, Field)[] fields) =>
            Assert.Throws<ArgumentException>(() => ResultFiles.WriteVtu(folder["u.vtu"], fields)).Message;
    }

    [Fact]
    public void ASeriesIsWholeAfterEveryFrame()
    {
        using var folder = new ScratchFolder();
        using var culture = new CultureScope("sv-SE");
        var series = new PvdWriter(folder["a&b.pvd"]);

        series.Add(-0.5, Constant(1));
        Assert.Equal([(-0.5, "a&b_000000.vtu")], new VtkContents(folder["a&b.pvd"]).Frames);

        series.Add(1.0 / 3, Constant(2));
        Assert.Equal([(-0.5, 1), (1.0 / 3, 2)], ReadSeries(folder, "a&b.pvd"));
        Assert.Equal(["a&b.pvd", "a&b_000000.vtu", "a&b_000001.vtu"], folder.FileNames);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.5)]
    [InlineData(double.NaN)]
    public void TimesMustRise(double time)
    {
        using var folder = new ScratchFolder();
        var series = new PvdWriter(folder["u.pvd"]);
        series.Add(1, Constant(1));

        Assert.Throws<ArgumentOutOfRangeException>("time", () => series.Add(time, Constant(2)));
        Assert.Equal([(1, 1)], ReadSeries(folder, "u.pvd"));
    }

    [Fact]
    public void AResumedSeriesReplacesOnlyTheFramesThatAreComputedAgain()
    {
        using var folder = new ScratchFolder();
        var first = new PvdWriter(folder["u.pvd"], append: true);
        foreach (var time in new[] { 0.1, 0.2, 0.3, 0.4 })
        {
            first.Add(time, Constant(1));
        }

        new PvdWriter(folder["u.pvd"], append: true).Add(0.3, Constant(2));
        Assert.Equal([(0.1, 1), (0.2, 1), (0.3, 2)], ReadSeries(folder, "u.pvd"));

        new PvdWriter(folder["u.pvd"]).Add(5, Constant(3));
        Assert.Equal([(5, 3)], ReadSeries(folder, "u.pvd"));
    }

    [Theory]
    [InlineData("<VTKFile><Coll")]
    [InlineData("<VTKFile/>")]
    [InlineData("<VTKFile><Collection><DataSet timestep='1' file='other.vtu'/></Collection></VTKFile>")]
    public void AForeignFileIsNotContinued(string text)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["u.pvd"], text);

        var error = Assert.Throws<InvalidDataException>(() => new PvdWriter(folder["u.pvd"], append: true));

        Assert.Contains("u.pvd' cannot be continued", error.Message);
    }

    [Fact]
    public void ASeriesNeedsTheExtensionThatViewersKnow() =>
        Assert.Contains("must end in .pvd", Assert.Throws<ArgumentException>(() => new PvdWriter("u.vtu")).Message);

    private static (double Time, double Value)[] ReadSeries(ScratchFolder folder, string name) =>
    [
        .. new VtkContents(folder[name]).Frames
            .Select(frame => (frame.Time, new VtkContents(folder[frame.File]).Array<double>("u")[0])),
    ];

    private static Field Constant(double value) => Square.Interpolate(_ => value);

    private static double Wave(Point p) => Math.Sin(p.X + 2 * p.Y + 3 * p.Z);
}
