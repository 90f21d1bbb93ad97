using SchemeGen.Fem;
using SchemeGen.Schemes;

namespace SchemeGen.Samples.Tables.Papers;

/// <summary>
/// Backward Euler for D^alpha u = 5 Laplace u + f on (-1, 1)^2, with a few multigrid cycles in place of each solve.
/// The error at t = 1 is relative, and is against corrected BDF3 on the same mesh.
/// </summary>
internal static class Jz
{
    private const int ReferenceSteps = 1000;

    /// <summary>Tables 1 to 4.</summary>
    public static Paper Paper { get; } = new(
        "jz",
        "Jin and Zhou, \"Incomplete iterative solution of the subdiffusion problem\"",
        new(1, "a smooth solution, M Jacobi cycles a step", Error),
        new(2, "a smooth solution, M Gauss-Seidel cycles a step", Error),
        new(3, "an initial value with jumps, a + b log2(1/t) Jacobi cycles a step", Error),
        new(4, "an initial value with jumps, a + b log2(1/t) Gauss-Seidel cycles a step", Error));

    private static Computed Error(Cell cell, Workspace workspace)
    {
        var problem = Equation(cell);
        var reference = workspace.Shared(
            (cell.Text("example"), cell.Alpha, cell.Cells),
            () => new CorrectedBdf3().Solve(problem, workspace.ReferenceGrid(ReferenceSteps), workspace.Options).Final);
        var options = workspace.Options with { LinearSolver = SolverOf(cell) };
        return new(workspace.Shared((cell.Series, cell.Steps, cell.Cells), () => new Fbdf1 { CorrectionCount = 0 }
            .Solve(problem, TimeGrid.Uniform(end: 1, cell.Steps), options).Final
            .L2Error(reference) / reference.L2Norm()));
    }

    private static Subdiffusion Equation(Cell cell)
    {
        var mesh = Mesh.Rectangle(new(-1, -1), new(1, 1), 2 * cell.Cells, 2 * cell.Cells, diagonal: Diagonal.Falling);
        var space = new LagrangeSpace(mesh, degree: 1);
        return cell.Text("example") == "1"
            ? new(space, cell.Alpha)
            {
                Diffusivity = 5,
                Source = Source.Separable(Forcing.Power(2), p => (1 - p.X * p.X) * (1 - p.Y * p.Y)),
                SourceQuadrature = Quadrature.AtNodes,
            }
            : new(space, cell.Alpha)
            {
                Diffusivity = 5,
                Initial = p => (p.X < 0 ? 1 : 0) + (p.Y < 0 ? 1 : 0),
                InitialProjection = Projection.L2,
            };
    }

    // The paper does not state its cycle. These are the smoothers with which its tables were recomputed.
    private static LinearSolver SolverOf(Cell cell)
    {
        if (cell.Text("M") == "inf")
        {
            return LinearSolver.Automatic;
        }

        var smoother = cell.Scheme == "IIS-GS" ? Smoother.GaussSeidel() : Smoother.Jacobi(sweeps: 2, damping: 1);
        return cell.Text("M") is null
            ? LinearSolver.IncompleteIteration((int)cell.Number("a"), cyclesPerHalving: cell.Number("b"), smoother)
            : LinearSolver.IncompleteIteration((int)cell.Number("M"), smoother: smoother);
    }
}
