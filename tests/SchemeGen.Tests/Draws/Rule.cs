namespace SchemeGen.Tests.Draws;

/// <summary>One reading beside its exact value and the error that it is allowed.</summary>
internal sealed record Comparison(double Time, int Index, double Value, double Exact, double Allowance)
{
    /// <summary>The error in units of the allowance.</summary>
    public double Excess => double.IsFinite(Value) ? Math.Abs(Value - Exact) / Allowance : double.PositiveInfinity;

    public override string ToString() => $"u[{Index}]({Time}) = {Value:G6} for {Exact:G6}, "
        + $"error {Math.Abs(Value - Exact):G2}, allowed {Allowance:G2}";
}

/// <summary>
/// The one rule for "as accurate as its grid allows" and for "well resolved". It looks at the exact solution and at
/// backward Euler on the same grid, and never at the scheme.
/// </summary>
/// <remarks>
/// The resolution of a grid at time t is the larger of backward Euler's error and its change over one step, at their
/// worst since t / 2 and over the last eight steps. A reading may be off by five times that. If a step outruns the
/// growth, so that backward Euler has no answer, it may be off by half the solution's size over those steps. To either
/// is added a floor: five digits of the reading's own scale, and eight of the problem's data.
/// A draw is well resolved if the resolution is within 2% of the solution's size, and no step covers more than half
/// of its peak. Each unknown of an ODE is taken alone, and a PDE's field as a whole.
/// </remarks>
internal sealed class Rule
{
    private const double Factor = 5, Negligible = 1e-5, Rounding = 1e-8, WellResolved = 0.02;
    private const int LeastSteps = 8;

    private readonly KnownProblem problem;
    private readonly double[][]? euler;
    private readonly double[]? peaks;
    private readonly Window[] windows;

    /// <summary>The rule for a problem on a grid, whose times run from 0 to 1.</summary>
    public Rule(KnownProblem problem, double[] grid)
    {
        this.problem = problem;
        euler = BackwardEuler.Solve(problem.Equation, grid)?.Select(problem.Read).ToArray();
        peaks = euler is null ? null : Largest(euler);
        windows = Array.ConvertAll(Times, t => WindowAt(t, grid));
    }

    /// <summary>The times that are judged, as fractions of the end. The second is never on the grid.</summary>
    public static double[] Times { get; } = [0.3, 0.618034, 1];

    public bool IsWellResolved => euler is not null
        && windows.SelectMany(w => w.Resolution!.Zip(w.Size)).All(p => p.First <= WellResolved * p.Second + Rounding)
        && Largest(Changes(1, euler.Length - 1)).Zip(peaks!).All(p => p.First <= p.Second / 2);

    /// <summary>The reading that uses most of its allowance. An offset in the units adds its rounding.</summary>
    public Comparison Worst(Answer answer, Units units) => windows.Zip(answer.Readings)
        .SelectMany(at => at.Second.Select((value, i) =>
            new Comparison(at.First.Time, i, value, at.First.Exact[i], Allowance(at.First, i, units))))
        .MaxBy(comparison => comparison.Excess)!;

    private static double[] Minus(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x - y)];

    private double Allowance(Window window, int i, Units units)
    {
        // The data have size 1, so a higher peak in the past is a singularity at the start, and sets no scale.
        var scale = Math.Max(window.Size[i], Math.Min(1, peaks?[i] ?? 0));
        var floor = Negligible * scale + Rounding * (1 + units.Offset);
        return floor + (Factor * window.Resolution?[i] ?? window.Size[i] / 2);
    }

    private Window WindowAt(double t, double[] grid)
    {
        var last = Array.FindIndex(grid, time => time >= t);
        var first = Math.Max(1, Math.Min(Array.FindIndex(grid, time => time >= t / 2), last - LeastSteps));

        // The exact solution is costly, so it is taken at a few steps spread over the window.
        var samples = Enumerable.Range(0, LeastSteps + 1).Select(k => first + (last - first) * k / LeastSteps)
            .Distinct().Select(n => (Step: n, Exact: Exact(grid[n]))).ToArray();
        var resolution = euler is null
            ? null
            : Largest(samples.Select(at => Minus(euler[at.Step], at.Exact)).Concat(Changes(first, last)));
        return new(t, Exact(t), Largest(samples.Select(at => at.Exact)), resolution);
    }

    private double[] Exact(double t) => problem.Read(problem.Exact(t));

    private IEnumerable<double[]> Changes(int first, int last) =>
        Enumerable.Range(first, last - first + 1).Select(n => Minus(euler![n], euler[n - 1]));

    // The largest magnitude of each reading; for a field, that of any reading.
    private double[] Largest(IEnumerable<double[]> states)
    {
        double[]? largest = null;
        foreach (var state in states)
        {
            largest ??= new double[state.Length];
            for (var i = 0; i < state.Length; i++)
            {
                largest[i] = Math.Max(largest[i], Math.Abs(state[i]));
            }
        }

        return problem.Rod is null ? largest! : Array.ConvertAll(largest!, _ => largest!.Max());
    }

    /// <summary>A judged time, with the solution's size and the grid's resolution over the steps before it.</summary>
    private sealed record Window(double Time, double[] Exact, double[] Size, double[]? Resolution);
}
