using System.Diagnostics;
using System.Security.Cryptography;
using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

public sealed class CheckpointTests : IDisposable
{
    private static readonly TimeGrid Grid = TimeGrid.Uniform(1, 700);
    private readonly ScratchFolder folder = new();

    private static FractionalOde Coupled =>
        new([0.5, 1.5, 0.5], [1, 2, 3], (t, u, f) => (f[0], f[1], f[2]) = (-u[0] * u[1], u[2] - u[1], -u[2]))
        {
            InitialRate = [0, 1, 0],
            Tempering = 0.3,
        };

    private static Subdiffusion AllenCahn => new(new LagrangeSpace(Mesh.UnitSquare(12), 1), 0.5)
    {
        Initial = p => Math.Sin(Math.PI * p.X) * Math.Sin(Math.PI * p.Y),
        Diffusivity = 0.05,
        Reaction = Reaction.From(u => u - u * u * u),
    };

    private string File1 => folder["run.checkpoint"];

    internal static void SaveOnEveryStepUntilKilled(string path) =>
        new Fbdf2().Solve(AllenCahn, Grid, new() { Checkpoint = new(path) { EverySteps = 1 } }, step =>
        {
            Console.WriteLine(step.Index);
            Thread.Sleep(step.Index == Grid.Steps - 1 ? 60_000 : 0);
            return true;
        });

    public void Dispose() => folder.Dispose();

    private Solution<TState> Interrupted<TState>(Scheme scheme, Problem<TState> problem, int at, SolveOptions options)
    {
        scheme.Solve(problem, Grid, options with { Checkpoint = new(File1) }, step => step.Index < at);
        var first = 0;
        var resumed = scheme.Solve(
            problem, Grid, options with { ResumeFrom = File1 }, step => (first = first == 0 ? step.Index : first) > 0);
        Assert.Equal(at + 1, first);
        return resumed;
    }

    [Theory]
    [InlineData("Fbdf2", 4), InlineData("Fbdf2", 21), InlineData("Fbdf2", 320)]
    [InlineData("Fbdf2", 699), InlineData("L1", 333)]
    [InlineData("CorrectedBdf5", 2), InlineData("Fbdf22", 1)]
    [InlineData("CrankNicolsonLinear", 77), InlineData("Trapezoidal", 600)]
    public void AResumedScalarRunEqualsTheUninterruptedOne(string name, int at)
    {
        var options = new SolveOptions { OutputTimes = [0.1, 0.4576, 0.9] };
        var whole = Catalogue[name].Solve(Relaxation(0.5), Grid, options);
        var resumed = Interrupted(Catalogue[name], Relaxation(0.5), at, options);
        Assert.Equal(whole.Times, resumed.Times);
        Assert.All(whole.States.Zip(resumed.States), pair => Assert.Equal(pair.First[0], pair.Second[0], 1e-13));
        Assert.Equal(whole.Warnings, resumed.Warnings);
    }

    [Theory]
    [InlineData(HistoryMethod.Compressed, 13), InlineData(HistoryMethod.Compressed, 403)]
    [InlineData(HistoryMethod.Direct, 403)]
    public void SoDoesASystem(HistoryMethod history, int at)
    {
        var options = new SolveOptions { History = history, KeepEveryStep = true };
        var (whole, resumed) =
            (new Fbdf2().Solve(Coupled, Grid, options), Interrupted(new Fbdf2(), Coupled, at, options));
        Assert.Equal(701, resumed.States.Count);
        Assert.All(
            whole.States.Zip(resumed.States),
            pair => Assert.Equal(pair.First, pair.Second, (x, y) => Math.Abs(x - y) < 1e-11));
    }

    [Theory]
    [InlineData(Linearisation.ExtrapolatedState), InlineData(Linearisation.ExtrapolatedReaction)]
    public void SoDoesAPde(Linearisation linearisation)
    {
        var options = new SolveOptions { Linearisation = linearisation, LinearSolver = LinearSolver.Direct };
        Assert.Equal(
            new Fbdf2().Solve(AllenCahn, Grid, options).Final.Values.ToArray(),
            Interrupted(new Fbdf2(), AllenCahn, 251, options).Final.Values.ToArray());
    }

    [Fact]
    public void AKilledProcessLeavesAUsableCheckpoint()
    {
        var start = new ProcessStartInfo("dotnet", [typeof(CheckpointTests).Assembly.Location, File1])
        {
            RedirectStandardOutput = true,
        };
        using (var process = Process.Start(start)!)
        {
            while (process.StandardOutput.ReadLine() is not (null or "90"))
            {
            }

            process.Kill();
            process.WaitForExit();
        }

        var steps = 0;
        var resumed = new Fbdf2().Solve(AllenCahn, Grid, new() { ResumeFrom = File1 }, _ => ++steps > 0);
        Assert.InRange(steps, 1, 700 - 89);
        Assert.Equal(new Fbdf2().Solve(AllenCahn, Grid).Final.L2Norm(), resumed.Final.L2Norm(), 1e-11);
    }

    [Fact]
    public void ACancelledRunIsSavedAndItsHistoryIsSmall()
    {
        using var source = new CancellationTokenSource();
        var (grid, options) =
            (TimeGrid.Uniform(1, 100_000), new SolveOptions { Checkpoint = new(File1), Cancellation = source.Token });
        Assert.Throws<OperationCanceledException>(() => new Fbdf2().Solve(Relaxation(0.5), grid, options, step =>
            step.Index != 90_000 || source.CancelAsync() is not null));
        Assert.InRange(new FileInfo(File1).Length, 1, 3000);
        Assert.Equal(
            MittagLeffler.Evaluate(0.5, -1),
            new Fbdf2().Solve(Relaxation(0.5), grid, new() { ResumeFrom = File1 }).Final[0],
            1e-10);
    }

    // Components 0 and 2 have order 0.5, so the file has a vector history and a scalar one. It was saved at step 403.
    [Fact]
    public void AFileOfFormatOneStillOpens()
    {
        var ode =
            new FractionalOde([0.5, 0.8, 0.5], [1, 2, 3], (t, u, f) => (f[0], f[1], f[2]) = (-u[0], -u[1], -u[2]));
        var fixture =
            Path.Combine(Checkout.Root, "tests", "SchemeGen.Tests", "Stepping", "Fixtures", "version-1.checkpoint");
        var solution = new Fbdf2().Solve(
            ode, Grid, new() { ResumeFrom = fixture, OutputTimes = [0.25] }, step => step.Index > 403);
        Assert.Equal(2 * MittagLeffler.Evaluate(0.8, -1), solution.Final[1], 2e-6);
        Assert.Equal(3 * MittagLeffler.Evaluate(0.5, -1), solution.Final[2], 2e-6);
        Assert.Equal(MittagLeffler.Evaluate(0.5, -0.5), solution.At(0.25)[0], 2e-6);
    }

    [Fact]
    public void AFileFromAnotherRunIsRefusedWithTheCause()
    {
        new Fbdf2().Solve(Relaxation(0.5), Grid, new() { Checkpoint = new(File1) }, step => step.Index < 100);
        string Refusal(Scheme scheme, FractionalOde ode, TimeGrid grid) =>
            Assert.Throws<InvalidDataException>(() => scheme.Solve(ode, grid, new() { ResumeFrom = File1 })).Message;
        Assert.Contains("the scheme is Fbdf2 there, but Gngf2 here", Refusal(new Gngf2(), Relaxation(0.5), Grid));
        Assert.Contains("the number of unknowns is 1 there, but 3 here", Refusal(new Fbdf2(), Coupled, Grid));
        Assert.Contains("D^0.5 on 1 there, but D^0.4 on 1 here", Refusal(new Fbdf2(), Relaxation(0.4), Grid));
        Assert.Contains(
            "the end is 1 there, but 2 here", Refusal(new Fbdf2(), Relaxation(0.5), TimeGrid.Uniform(2, 700)));
        Assert.Contains("initial value", Refusal(new Fbdf2(), new(0.5, -1.0, (t, u) => -u), Grid));
        Assert.Contains("the equation", Refusal(new Fbdf2(), new(0.5, 1.0, (t, u) => -u * u), Grid));
    }

    [Fact]
    public void AChangeThatOnlyTheFirstStatesShowIsRefused()
    {
        var (grid, resume) = (TimeGrid.Uniform(60, 6000), new SolveOptions { ResumeFrom = File1 });
        FractionalOde Growth(double dose) => new(0.8, 1.0, (t, u) => u + 1 + (t is > 1 and <= 2 ? dose : 0));
        new Fbdf2().Solve(Growth(0), grid, new() { Checkpoint = new(File1) }, step => step.Index < 5000);
        Assert.True(new Fbdf2().Solve(Growth(0), grid, resume).Completed);
        Assert.Throws<InvalidDataException>(() => new Fbdf2().Solve(Growth(1), grid, resume));
    }

    [Fact]
    public void ADamagedFileIsRefusedWithTheCause()
    {
        new Fbdf2().Solve(Relaxation(0.5), Grid, new() { Checkpoint = new(File1) }, step => step.Index < 100);
        var good = File.ReadAllBytes(File1);
        string Refusal(byte[] bytes)
        {
            File.WriteAllBytes(File1, bytes);
            return Assert.Throws<InvalidDataException>(
                () => new Fbdf2().Solve(Relaxation(0.5), Grid, new() { ResumeFrom = File1 })).Message;
        }

        for (var i = 16; i < good.Length; i += 37)
        {
            Assert.Contains("damaged", Refusal(good[..(i - 16)]));
            Assert.Contains("damaged", Refusal([.. good[..i], (byte)(good[i] ^ 1), .. good[(i + 1)..]]));
        }

        Assert.Contains("not a SchemeGen checkpoint", Refusal("$MeshFormat"u8.ToArray()));
        byte[] later = [.. good[..16], 9, .. good[17..^32]];
        Assert.Contains("format version 9", Refusal([.. later, .. SHA256.HashData(later)]));
    }
}
