using SchemeGen.Schemes;

namespace SchemeGen.Benchmarks;

/// <summary>
/// What a fit asks for: the equation of <see cref="Logistic"/> many times, for orders from 0.1 to 0.9.
/// </summary>
internal sealed class SmallSolves : Workload
{
    /// <inheritdoc/>
    public override string Usage => "small-solves COUNT STEPS [--verbose]";

    /// <inheritdoc/>
    public override string Summary => "Many short runs of Fbdf2, each with another order; prints the mean of u(10).";

    /// <inheritdoc/>
    protected override (double, SolveStatistics) Solve(Arguments arguments, SolveOptions options)
    {
        var (count, grid, sum) = (arguments.Count(0), TimeGrid.Uniform(end: 10, steps: arguments.Count(1)), 0.0);
        for (var k = 1; ; k++)
        {
            var problem = new FractionalOde(alpha: 0.1 + 0.8 * k / count, initial: 0.1, (t, u) => u * (1 - u));
            var solution = new Fbdf2().Solve(problem, grid, options);
            sum += solution.Final[0];
            if (k == count)
            {
                return (sum / count, solution.Statistics);
            }
        }
    }
}
