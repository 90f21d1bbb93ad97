namespace SchemeGen.Benchmarks;

/// <summary>
/// D^0.8 x = 1 - 4x + x^2 y, D^0.7 y = 3x - x^2 y from (1.2, 2.8), to a tolerance with every default.
/// </summary>
internal sealed class Brusselator : Workload
{
    /// <inheritdoc/>
    public override string Usage => "brusselator END TOLERANCE [--warm] [--verbose]";

    /// <inheritdoc/>
    public override string Summary => "The fractional Brusselator to a tolerance; prints x(END).";

    /// <inheritdoc/>
    protected override (double, SolveStatistics) Solve(Arguments arguments, SolveOptions options)
    {
        var problem = new FractionalOde(alpha: [0.8, 0.7], initial: [1.2, 2.8], (t, u, f) =>
        {
            f[0] = 1 - 4 * u[0] + u[0] * u[0] * u[1];
            f[1] = 3 * u[0] - u[0] * u[0] * u[1];
        });
        var solution = problem.Solve(end: arguments.Real(0), tolerance: arguments.Real(1), options);
        return (solution.Final[0], solution.Statistics);
    }
}
