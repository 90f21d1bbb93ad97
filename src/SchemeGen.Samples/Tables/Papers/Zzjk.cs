using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Samples.Tables.Papers;

/// <summary>
/// FBDF-2 with m correction terms for D^alpha u = Laplace u / (2 pi^2) + f(u) on the unit square, from
/// u = sin(pi x) sin(pi y), on bicubic elements. The first m values are copied from the exact or reference solution.
/// </summary>
internal static partial class Zzjk
{
    private const int ReferenceSteps = 1 << 17;
    private const int FinestSteps = 512;
    private const int ReducedCells = 8;

    /// <summary>Tables 2 to 9.</summary>
    public static Paper Paper { get; } = new(
        "zzjk",
        "Zhang, Zeng, Jiang and Karniadakis, \"Convergence analysis of the time-stepping numerical methods for " +
        "time-fractional nonlinear subdiffusion equations\"",
        new(2, "f = 0, error at t = 1", CaseI) { Tolerance = 0.01 },
        new(3, "f = 0, largest error", CaseI) { Tolerance = 0.01 },
        new(4, "f = 0, exponents that the solution lacks, error at t = 1", CaseI) { Tolerance = 0.01 },
        new(5, "f = 0, exponents that the solution lacks, largest error", CaseI) { Tolerance = 0.01 },
        new(6, "Allen-Cahn, error at t = 1", CaseII),
        new(7, "Allen-Cahn, largest error", CaseII),
        new(8, "Allen-Cahn, error at t = 1", CaseII),
        new(9, "Allen-Cahn, mixed exponents, error at t = 1", CaseII));

    private static Computed CaseI(Cell cell, Workspace workspace) => workspace.Effort == Effort.Quick
        ? new(OfAmplitude(cell, workspace), "The solution is one mode, so only its amplitude is stepped.")
        : new(OfElements(cell, workspace));

    private static double OfAmplitude(Cell cell, Workspace workspace)
    {
        var decay = new FractionalOde(cell.Alpha, initial: 1.0, (_, u) => -u)
        {
            StartingValues = t => [Amplitude(cell, t)],
        };
        return Error(cell, workspace, decay, (u, t) => Abs(u[0] - Amplitude(cell, t)) / 2);
    }

    // What the space lacks of the mode is orthogonal to the rest of the error, and is integrated only once.
    private static double OfElements(Cell cell, Workspace workspace)
    {
        var (mode, lacking) = workspace.Shared(cell.Cells, () =>
        {
            var projection = Bicubics(cell.Cells).Project(Mode);
            return (projection, projection.L2Error(Mode));
        });
        Field Nearest(double t) => Amplitude(cell, t) * mode;
        double ErrorAt(Field u, double t) => double.Hypot(u.L2Error(Nearest(t)), Amplitude(cell, t) * lacking);

        return Error(cell, workspace, Equation(mode.Space, cell.Alpha, null, Nearest), ErrorAt);
    }

    // Without a reaction the solution is this multiple of the initial mode, whose norm is 1/2.
    private static double Amplitude(Cell cell, double t) => MittagLeffler.Evaluate(cell.Alpha, -Pow(t, cell.Alpha));

    // A run and its reference share their mesh, so the difference is an error in time, nearly the same on any mesh.
    private static Computed CaseII(Cell cell, Workspace workspace)
    {
        var cells = workspace.Effort == Effort.Quick ? Min(cell.Cells, ReducedCells) : cell.Cells;
        var space = Bicubics(cells);
        double[] times = [.. Enumerable.Range(1, FinestSteps).Select(n => (double)n / FinestSteps)];

        // The other workers wait for the reference, so it takes their threads.
        var reference = workspace.Shared((cell.Alpha, cells), () => new Fbdf2 { CorrectionCount = 1 }.Solve(
            Equation(space, cell.Alpha, new AllenCahn(), null),
            workspace.ReferenceGrid(ReferenceSteps),
            Accurate(workspace, cells) with { OutputTimes = times, Threads = null }));

        var problem = Equation(space, cell.Alpha, new AllenCahn(), reference.At);
        return new(
            Error(cell with { H = Invariant($"1/{cells}") }, workspace, problem, (u, t) => u.L2Error(reference.At(t))),
            cells == cell.Cells ? null : Invariant($"The run and its reference of 2^17 steps take h = 1/{cells}."));
    }

    // One run serves the table of final errors and that of the largest.
    private static double Error<TState>(
        Cell cell, Workspace workspace, Problem<TState> problem, Func<TState, double, double> errorAt)
    {
        var key = (cell.Text("case"), cell.Alpha, cell.Text("sigma"), cell.Text("m"), cell.Steps, cell.Cells);
        var errors = workspace.Shared(key, () =>
        {
            var all = new List<double>();
            var options = Accurate(workspace, cell.Cells);
            SchemeOf(cell).Solve(problem, TimeGrid.Uniform(end: 1, cell.Steps), options, step =>
            {
                all.Add(errorAt(step.State, step.Time));
                return true;
            });
            return all;
        });
        return cell.Text("error") == "max" ? errors.Max() : errors[^1];
    }

    private static Scheme SchemeOf(Cell cell)
    {
        var m = (int)cell.Number("m");
        return cell.Text("sigma") switch
        {
            "k*alpha" => new Fbdf2 { CorrectionCount = m },
            "(2k-1)/10" => new OddTenths { CorrectionCount = m },
            _ => new MixedExponents { CorrectionCount = m },
        };
    }

    private static Subdiffusion Equation(LagrangeSpace space, double alpha, Reaction? f, Func<double, Field>? start) =>
        new(space, alpha)
        {
            Diffusivity = 1 / (2 * PI * PI),
            Initial = Mode,
            InitialProjection = Projection.L2,
            Reaction = f,
            StartingValues = start,
        };

    // The smallest errors are near 1e-9, and starting weights amplify what the first steps leave.
    private static SolveOptions Accurate(Workspace workspace, int cells) => workspace.Options with
    {
        HistoryTolerance = 1e-13,
        NewtonTolerance = 1e-13,
        LinearSolver = cells > ReducedCells ? LinearSolver.ConjugateGradients(1e-13) : LinearSolver.Direct,
    };

    private static LagrangeSpace Bicubics(int cells) => new(Mesh.UnitSquare(cells, CellShape.Quadrilateral), degree: 3);

    private static double Mode(Point p) => Sin(PI * p.X) * Sin(PI * p.Y);

    [GeneratingFunction("(3/2 - 2*z + z^2/2)^alpha")]
    [CorrectionExponents("(2*k - 1)/10", Count = 4)]
    private sealed partial class OddTenths;

    [GeneratingFunction("(3/2 - 2*z + z^2/2)^alpha")]
    [CorrectionExponents("alpha", "1", "2*alpha", "1 + alpha")]
    private sealed partial class MixedExponents;

    [Reaction("u*(1 - u^2)")]
    private sealed partial class AllenCahn;
}
