using SchemeGen.Fem;
using SchemeGen.Schemes;
using static System.Math;
using static SchemeGen.Tests.Tolerance.Known;

namespace SchemeGen.Tests.Tolerance;

/// <summary>To its caller, an adaptive run is one run, however many passes it takes.</summary>
public class WatchingTests
{
    [Fact]
    public void TheCallbackSeesEachTimeOnceAndWithinTheTolerance()
    {
        var (seen, progress) = (new List<(int Index, double Time, double U)>(), new Fractions());

        var solution = new Dg1().Solve(Decay(2), TimeGrid.Adaptive(100, 1e-2), new() { Progress = progress }, step =>
        {
            seen.Add((step.Index, step.Time, step.State[0]));
            return true;
        });

        Assert.True(solution.Statistics.Passes > 1);
        Assert.Equal(Enumerable.Range(1, seen.Count), seen.Select(step => step.Index));
        Assert.Equal(seen.Select(step => step.Time).Distinct().Order(), seen.Select(step => step.Time));
        Assert.All(seen, step => Assert.Equal(Cos(step.Time), step.U, 1e-2));
        Assert.Equal((100, 1), (seen[^1].Time, progress[^1]));
        Assert.Equal(progress.Order(), progress);
    }

    // The pilot has seen the size 1e6, which the run never reaches.
    [Fact]
    public void ARunThatIsStoppedEarlyIsJudgedByItsOwnSize()
    {
        var stop = 0.0;

        var solution = Decay(0.5, 1, 1e6 * One.Delayed(5)).Solve(10, 1e-8, onStep: step => (stop = step.Time) < 1);

        Assert.Equal((stop, false), (solution.Times[^1], solution.Completed));
        AssertKeeps(1e-8, solution, t => Free(0.5, t));
    }

    [Fact]
    public void TheCallbackMayStopARunJustBeforeItBlowsUp()
    {
        var solution = new FractionalOde(1, 1.0, (t, u) => u * u).Solve(2, 1e-3, onStep: step => step.State[0] < 1e5);

        Assert.InRange(solution.Final[0], 5e4, 1e7);
        Assert.Equal(1, solution.Times[^1] + 1 / solution.Final[0], 1e-7);
    }

    // The last steps are shorter than the rounding of t, and the callback sees none that it could stop at in time.
    [Theory]
    [InlineData(1e6), InlineData(1e9), InlineData(1e12)]
    public void AStopWithinTheRoundingOfABlowUpEndsInAnAnswerOrItsCause(double top)
    {
        var square = new FractionalOde(1, 1.0, (t, u) => u * u);
        var end = 0.0;

        var error = Record.Exception(() => end = square.Solve(2, 1e-3, onStep: step => step.State[0] < top).Times[^1]);

        Assert.Equal(1, error is null ? end : Assert.IsType<ConvergenceException>(error).Time.Value, 1e-5);
    }

    [Theory]
    [InlineData("ODE"), InlineData("above order 1"), InlineData("L1"), InlineData("event")]
    public void ARunResumesAsIfItHadNotBeenCancelled(string kind)
    {
        using var folder = new ScratchFolder();
        using var source = new CancellationTokenSource();
        var problem = new FractionalOde(kind == "above order 1" ? 1.5 : 0.6, 1.0, (t, u) => -u * u)
        {
            InitialRate = [0],
            Forcing = One.Delayed(1) - One.Delayed(2),
            StopWhen = kind == "event" ? (t, u) => t - 2.5 : null,
        };
        var (scheme, grid) = (kind == "L1" ? new L1() : (Scheme)new Dg3(), TimeGrid.Adaptive(3, 1e-3));
        var options = new SolveOptions { OutputTimes = [0.5, 2.2] };
        var whole = scheme.Solve(problem, grid, options);

        var saving = options with { Checkpoint = new(folder["run"]), Cancellation = source.Token };
        Assert.Throws<OperationCanceledException>(() => scheme.Solve(problem, grid, saving, step =>
        {
            if (step.Time > 1.5)
            {
                source.Cancel();
            }

            return true;
        }));
        var resumed = scheme.Solve(problem, grid, options with { ResumeFrom = folder["run"] });

        Assert.Equal(whole.Times, resumed.Times);
        Assert.Equal(whole.Statistics.Steps, resumed.Statistics.Steps);
        Assert.Equal(whole.ErrorEstimate.Value, resumed.ErrorEstimate.Value, 1e-10);
        Assert.All([0.1, 0.5, 1.9, 2.2, 2.5], t => Assert.Equal(whole.At(t)[0], resumed.At(t)[0], 1e-10));
        Assert.Contains("the tolerance", Assert.Throws<InvalidDataException>(() => scheme.Solve(
            problem, TimeGrid.Adaptive(3, 1e-4), options with { ResumeFrom = folder["run"] })).Message);
    }

    // Ten times the steps, and a history that is no larger but for the list of the steps themselves.
    [Fact]
    public void TheStateOfAPdeDoesNotGrowWithItsSteps()
    {
        using var folder = new ScratchFolder();
        var heat = new Subdiffusion(new LagrangeSpace(Mesh.UnitInterval(200), 1), 0.5) { Initial = p => Sin(PI * p.X) };

        var (few, many) = (Saved(40), Saved(400));

        Assert.InRange(many, few, 1.2 * few);

        long Saved(int steps)
        {
            var options = new SolveOptions { Checkpoint = new(folder["run"]), LongestStep = 1.0 / steps };
            new Dg1().Solve(heat, TimeGrid.Adaptive(1, 1e-2), options, step => step.Time < 0.9);
            return new FileInfo(folder["run"]).Length;
        }
    }

    private sealed class Fractions : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
