using SchemeGen.Fem;
using SchemeGen.Schemes;

namespace SchemeGen.Tests.Files;

// With alpha = 1, FBDF-1 is the backward Euler method, whose steps are known by hand.
public class SolutionFileTests
{
    private static readonly Fbdf1 Euler = new() { CorrectionCount = 0 };
    private static readonly TimeGrid TwoSteps = TimeGrid.Uniform(end: 1, steps: 2);
    private static readonly SolveOptions KeepAll = new() { KeepEveryStep = true };

    // One free node, with mass 1/3, stiffness 4 and load 1/2: (2/3) (u_n - u_(n-1)) + 4 u_n = 1/2.
    private static readonly double[] Peaks = [0, 3.0 / 28, 6.0 / 49];

    private static Subdiffusion Heating =>
        new(new LagrangeSpace(Mesh.UnitInterval(2), degree: 1), alpha: 1) { Source = Source.From((p, t) => 1) };

    [Fact]
    public void AnEquationHasTheColumnsTAndU()
    {
        using var folder = new ScratchFolder();

        Euler.Solve(new FractionalOde(1, 4, (t, u) => -2 * u), TwoSteps, KeepAll).WriteCsv(folder["u.csv"]);

        AssertTable(folder["u.csv"], "t,u", [0, 4], [0.5, 2], [1, 1]);
    }

    [Fact]
    public void ASystemHasAColumnForEachComponent()
    {
        using var folder = new ScratchFolder();
        var system = new FractionalOde(1, [4, 0], (t, u, f) => (f[0], f[1]) = (-2 * u[0], 3));
        var solution = Euler.Solve(system, TwoSteps);

        solution.WriteCsv(folder["plain.csv"]);
        solution.WriteCsv(folder["named.csv"], "prey", "predators");
        var error = Assert.Throws<ArgumentException>(() => solution.WriteCsv(folder["named.csv"], "prey"));

        AssertTable(folder["plain.csv"], "t,u0,u1", [1, 1, 3]);
        AssertTable(folder["named.csv"], "t,prey,predators", [1, 1, 3]);
        Assert.Contains("2 components", error.Message);
    }

    [Fact]
    public void FieldsHaveARowForEachTimeAndNode()
    {
        using var folder = new ScratchFolder();

        Euler.Solve(Heating, TwoSteps, KeepAll).WriteCsv(folder["u.csv"], "T");

        var rows =
            from n in Enumerable.Range(0, Peaks.Length)
            from x in new[] { 0, 0.5, 1 }
            select new[] { n / 2.0, x, x == 0.5 ? Peaks[n] : 0 };
        AssertTable(folder["u.csv"], "t,x,T", [.. rows]);
    }

    [Fact]
    public void ASeriesComesFromKeptStatesOrFromTheCallback()
    {
        using var folder = new ScratchFolder();
        var live = new PvdWriter(folder["live.pvd"]);

        var solution = Euler.Solve(Heating, TwoSteps, KeepAll, step =>
        {
            live.Add(step.Time, step.State, "T");
            return true;
        });
        solution.WritePvd(folder["kept.pvd"], "T");

        foreach (var (name, first) in new[] { ("kept.pvd", 0), ("live.pvd", 1) })
        {
            var frames = new VtkContents(folder[name]).Frames;
            Assert.Equal(new[] { 0, 0.5, 1 }[first..], frames.Select(frame => frame.Time));
            var peaks = frames.Select(frame => new VtkContents(folder[frame.File]).Array<double>("T").Max());
            Assert.Equal(Peaks[first..], peaks, Near);
        }
    }

    private static void AssertTable(string path, string header, params double[][] rows)
    {
        Assert.Equal(header, File.ReadLines(path).First());
        Assert.Equal(rows, CsvNumbers.Read(path), (expected, actual) =>
            expected.Length == actual.Length && expected.Zip(actual, Near).All(near => near));
    }

    private static bool Near(double expected, double actual) => Math.Abs(expected - actual) < 1e-10;
}
