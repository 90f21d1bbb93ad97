using SchemeGen.Fem;
using SchemeGen.Schemes;

namespace SchemeGen.Benchmarks;

/// <summary>
/// The problem of <see cref="AllenCahn"/> on an unstructured mesh, where no row of a matrix is like another.
/// </summary>
internal sealed class AllenCahnOnFile : Workload
{
    /// <inheritdoc/>
    public override string Usage => "allen-cahn-gmsh FILE STEPS [--threads N] [--verbose]";

    /// <inheritdoc/>
    public override string Summary => "allen-cahn on a Gmsh mesh; the time includes reading it.";

    /// <inheritdoc/>
    protected override (double, SolveStatistics) Solve(Arguments arguments, SolveOptions options)
    {
        var grid = TimeGrid.Uniform(end: 1, steps: arguments.Count(1));
        var problem = AllenCahn.Problem(Mesh.Read(arguments.Words[0]));
        var solution = new Fbdf2 { CorrectionCount = 0 }.Solve(problem, grid, AllenCahn.Extrapolated(options));
        return (solution.Final.L2Norm(), solution.Statistics);
    }
}
