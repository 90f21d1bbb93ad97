using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Samples.Tables.Papers;

/// <summary>
/// Discontinuous Galerkin of degree p on the grid t_n = 4 (n/N)^r, for solutions with the amplitude
/// 1 + t^alpha + t^(2 alpha). The error is the root of the sum of tau_n |e(t_n)|^2.
/// </summary>
internal static class Zzjz
{
    /// <summary>Tables 1 to 4.</summary>
    public static Paper Paper { get; } = new(
        "zzjz",
        "Zhang, Zeng, Jiang and Zhang, " +
        "\"Fast time-stepping discontinuous Galerkin method for the subdiffusion equation\"",
        new(1, "a scalar equation, degree 1", Scalar),
        new(2, "a scalar equation, degree 2", Scalar),
        new(3, "diffusion in 1D, refined in time", Diffusion),
        new(4, "diffusion in 1D, refined in space", Diffusion));

    private static Computed Scalar(Cell cell, Workspace workspace)
    {
        var problem = new FractionalOde(cell.Alpha, initial: 1.0, (_, u) => -u)
        {
            Forcing = Load(cell.Alpha, decay: 1),
        };
        return AverageError(cell, workspace, problem, (u, amplitude) => u[0] - amplitude);
    }

    private static Computed Diffusion(Cell cell, Workspace workspace)
    {
        static double Mode(Point p) => Sin(2 * PI * p.X);

        var problem = new Subdiffusion(new LagrangeSpace(Mesh.UnitInterval(cell.Cells), degree: 1), cell.Alpha)
        {
            Initial = Mode,
            InitialProjection = Projection.L2,
            Source = Source.Separable(Load(cell.Alpha, decay: 4 * PI * PI), Mode),
        };
        return AverageError(cell, workspace, problem, (u, amplitude) => u.L2Error(p => amplitude * Mode(p)));
    }

    // D^alpha v + decay v, for the amplitude v.
    private static Forcing Load(double alpha, double decay)
    {
        var (first, second) = (Special.Gamma(1 + alpha), Special.Gamma(1 + 2 * alpha));
        return first * Forcing.Power(0) + second / first * Forcing.Power(alpha)
            + decay * (Forcing.Power(0) + Forcing.Power(alpha) + Forcing.Power(2 * alpha));
    }

    private static Computed AverageError<TState>(
        Cell cell, Workspace workspace, Problem<TState> problem, Func<TState, double, double> errorFromAmplitude)
    {
        Scheme scheme = cell.Text("p") == "1" ? new Dg1() : new Dg2();
        var grid = TimeGrid.Graded(end: 4, cell.Steps, grading: cell.Number("r"));
        var (alpha, sum) = (cell.Alpha, 0.0);
        scheme.Solve(problem, grid, workspace.Options, step =>
        {
            var power = Pow(step.Time, alpha);
            var error = errorFromAmplitude(step.State, 1 + power + power * power);
            sum += (step.Time - grid[step.Index - 1]) * error * error;
            return true;
        });
        return new(Sqrt(sum));
    }
}
