using SchemeGen.Schemes;

namespace SchemeGen.Benchmarks;

/// <summary>D^0.5 u = u (1 - u) from 0.1 to t = 10, by FBDF-2, without corrections or with the default ones.</summary>
internal sealed class Logistic : Workload
{
    /// <inheritdoc/>
    public override string Usage => "logistic STEPS [--default] [--verbose]";

    /// <inheritdoc/>
    public override string Summary => "The fractional logistic equation; prints u(10).";

    /// <inheritdoc/>
    protected override (double, SolveStatistics) Solve(Arguments arguments, SolveOptions options)
    {
        var problem = new FractionalOde(alpha: 0.5, initial: 0.1, (t, u) => u * (1 - u));
        var grid = TimeGrid.Uniform(end: 10, steps: arguments.Count(0));
        var scheme = arguments.Has("--default") ? new Fbdf2() : new Fbdf2 { CorrectionCount = 0 };
        var solution = scheme.Solve(problem, grid, options);
        return (solution.Final[0], solution.Statistics);
    }
}
