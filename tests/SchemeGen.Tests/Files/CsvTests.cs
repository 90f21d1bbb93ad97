using SchemeGen.Fem;

namespace SchemeGen.Tests.Files;

public class CsvTests
{
    private static readonly Field Parabola =
        new LagrangeSpace(Mesh.Interval(-1, 1, 2), degree: 2).Interpolate(p => -p.X * p.X - 1);

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    public void AFieldOnAnIntervalRunsFromLeftToRightInAnyCulture(string name)
    {
        using var folder = new ScratchFolder();
        using var culture = new CultureScope(name);

        Parabola.WriteCsv(folder["u.csv"]);

        Assert.Equal("x,u\n-1,-2\n-0.5,-1.25\n0,-1\n0.5,-1.25\n1,-2\n", File.ReadAllText(folder["u.csv"]));
    }

    [Fact]
    public void EveryNodeIsReadBackExactly()
    {
        using var folder = new ScratchFolder();
        var space = new LagrangeSpace(Fixture.Read("block-22"), degree: 3);

        ResultFiles.WriteCsv(folder["u.csv"], ("a", space.Interpolate(Tiny)), ("b", space.Interpolate(p => p.Y / 3)));

        Assert.Equal("x,y,z,a,b", File.ReadLines(folder["u.csv"]).First());
        Assert.Equal(
            space.Nodes.SelectMany(p => new[] { p.X, p.Y, p.Z, Tiny(p), p.Y / 3 }),
            CsvNumbers.Read(folder["u.csv"]).SelectMany(row => row));

        static double Tiny(Point p) => -Math.Exp(-240 * p.Z);
    }

    [Theory]
    [InlineData("θ (K)", "θ (K)")]
    [InlineData("u(x, t)", "\"u(x, t)\"")]
    [InlineData("the \"exact\"\none", "\"the \"\"exact\"\"\none\"")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @u", "' @u")]
    [InlineData("u;=1", "\"u;=1\"")]
    public void ANameStaysOneCellOfText(string name, string cell)
    {
        using var folder = new ScratchFolder();

        Parabola.WriteCsv(folder["u.csv"], name);

        Assert.StartsWith($"x,{cell}\n-1,", File.ReadAllText(folder["u.csv"]));
    }

    [Fact]
    public void ANameMayNotRepeatACoordinate()
    {
        using var folder = new ScratchFolder();

        Assert.Contains("'x'", Assert.Throws<ArgumentException>(() => Parabola.WriteCsv(folder["u.csv"], "x")).Message);
    }
}
