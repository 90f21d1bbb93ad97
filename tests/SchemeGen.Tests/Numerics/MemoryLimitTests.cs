using System.Diagnostics;
using SchemeGen.Fem;
using SchemeGen.Linear;
using SchemeGen.Schemes;

namespace SchemeGen.Tests.Numerics;

public class MemoryLimitTests
{
    /// <summary>The argument that makes this assembly call <see cref="RunAll"/>.</summary>
    public const string Command = "memory";

    [Fact]
    public void UnderALimitOnTheHeapOnlyWhatCannotFitIsRefused()
    {
        var start = new ProcessStartInfo("dotnet", [typeof(MemoryLimitTests).Assembly.Location, Command])
        {
            RedirectStandardOutput = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = "0x8000000" },
        };
        using var process = Process.Start(start)!;

        Assert.Collection(
            process.StandardOutput.ReadToEnd().Trim().Split('\n'),
            line => Assert.Matches("^A sparse factorisation on 42875 unknowns needs about .* may use 134 MB", line),
            line => Assert.StartsWith("solved", line),
            line => Assert.StartsWith("A matrix on a mesh with 8000000 cells needs about", line),
            line => Assert.Matches("^An exact history .* and holds .* MB already", line),
            line => Assert.StartsWith("solved", line),
            line => Assert.StartsWith("This run needs more than the 134 MB", line));
    }

    // With the hub first the factor of a star is full, and with the hub last it has no new entry.
    [Theory]
    [InlineData(new[] { 0, 1, 2, 3, 4 }, 15)]
    [InlineData(new[] { 4, 3, 2, 1, 0 }, 9)]
    public void FillIsCounted(int[] ordering, long entries) => Assert.Equal(
        entries, Fill.Count([0, 5, 7, 9, 11, 13], [0, 1, 2, 3, 4, 0, 1, 0, 2, 0, 3, 0, 4], ordering));

    internal static void RunAll()
    {
        Report(Mesh.UnitCube(36), 1, new() { LinearSolver = LinearSolver.Direct });
        Report(Mesh.UnitCube(36), 1, new());
        Report(Mesh.UnitSquare(2000), 1, new());

        // A history of 72 MB fits, but not beside 80 MB. Once those are garbage, it does.
        var exact = new SolveOptions { History = HistoryMethod.Direct };
        Holding(80_000_000, () => Report(Mesh.UnitSquare(300), 88, exact));
        Report(Mesh.UnitSquare(300), 88, exact, _ => false);
        Report(Mesh.UnitSquare(2), 1, new(), _ => new byte[200_000_000].Length > 0);
    }

    private static void Holding(int bytes, Action action)
    {
        var held = new byte[bytes];
        action();
        GC.KeepAlive(held);
    }

    private static void Report(Mesh mesh, int steps, SolveOptions options, Func<Step<Field>, bool> onStep = null)
    {
        // What earlier runs left must not split the heap.
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        try
        {
            var problem = new Subdiffusion(new(mesh, 1), 0.5) { Source = Source.From((p, t) => 1) };
            new Fbdf1 { CorrectionCount = 0 }.Solve(problem, TimeGrid.Uniform(1, steps), options, onStep);
            Console.WriteLine("solved");
        }
        catch (InsufficientMemoryException refusal)
        {
            Console.WriteLine(refusal.Message);
        }
    }
}
