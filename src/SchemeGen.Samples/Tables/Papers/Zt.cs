using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Samples.Tables.Papers;

/// <summary>Sources that are unbounded at t = 0, by schemes that sample them and schemes that integrate them.</summary>
internal static class Zt
{
    private const int ReferenceSteps = 10240;
    private const int SemidiscreteSteps = 128;

    /// <summary>Tables 1 to 10.</summary>
    public static Paper Paper { get; } = new(
        "zt",
        "Zhou and Tian, \"Two time-stepping schemes for sub-diffusion equations with singular source terms\"",
        new(1, "u = t^nu by backward Euler", Scalar),
        new(2, "u = t^nu by BDF2", Scalar),
        new(3, "u = t^nu by GLBE", Scalar),
        new(4, "u = t^nu by FBDF22", Scalar),
        new(5, "lumped mass in 1D, refined in space", (cell, workspace) => InSpace(cell, workspace, dimension: 1)),
        new(6, "lumped mass in 2D, refined in space", (cell, workspace) => InSpace(cell, workspace, dimension: 2)),
        new(7, "a singular source in 1D", (cell, workspace) => InTime(cell, workspace, dimension: 1)),
        new(8, "an initial value with jumps in 1D", (cell, workspace) => InTime(cell, workspace, dimension: 1)),
        new(9, "a singular source in 2D", (cell, workspace) => InTime(cell, workspace, dimension: 2)),
        new(10, "an initial value with jumps in 2D", (cell, workspace) => InTime(cell, workspace, dimension: 2)));

    // D^alpha u + u = f with u = t^nu. At nu - alpha = -1, the derivative of t^nu is a mass at the start.
    private static Computed Scalar(Cell cell, Workspace workspace)
    {
        var nu = cell.Number("nu");
        var mu = nu - cell.Alpha;
        var derivative = Abs(mu + 1) < 1e-12 ? Forcing.Dirac : Forcing.Power(mu) / Special.Gamma(mu + 1);
        var problem = new FractionalOde(cell.Alpha, initial: 0.0, (_, u) => -u)
        {
            Forcing = Special.Gamma(nu + 1) * derivative + Forcing.Power(nu),
        };
        var options = workspace.Options with { HistoryTolerance = 1e-13 };
        return new(Abs(SchemeOf(cell).Solve(problem, TimeGrid.Uniform(end: 1, cell.Steps), options).Final[0] - 1));
    }

    // |u_2h - u_h|. The paper is exact in time; here both take the same steps, whose error all but cancels.
    private static Computed InSpace(Cell cell, Workspace workspace, int dimension)
    {
        Field On(int cells) => workspace.Shared((dimension, cell.Series, cells), () => new Fbdf22().Solve(
            new Subdiffusion(LinearElements(dimension, cells), cell.Alpha)
            {
                LumpedMass = true,
                Source = Source.Separable(OnePlusPower(cell), dimension == 1 ? Pole : Square),
            },
            TimeGrid.Uniform(end: 1, SemidiscreteSteps),
            workspace.Options).Final);

        return new(On(cell.Cells).L2Error(On(cell.Cells / 2)));
    }

    // Against the same scheme on the same mesh, with many more steps.
    private static Computed InTime(Cell cell, Workspace workspace, int dimension)
    {
        var space = LinearElements(dimension, cell.Cells);
        var problem = cell.Text("case") == "b"
            ? new Subdiffusion(space, cell.Alpha)
            {
                Initial = dimension == 1 ? Middle : Square,
                InitialProjection = Projection.L2,
            }
            : new Subdiffusion(space, cell.Alpha)
            {
                Source = dimension == 1
                    ? Source.Separable(Forcing.Power(cell.Number("mu")), Pole)
                    : Source.Separable(OnePlusPower(cell), Square),
            };
        Field On(TimeGrid grid) => SchemeOf(cell).Solve(problem, grid, workspace.Options).Final;

        var key = (cell.Table, cell.Series, cell.Cells);
        var reference = workspace.Shared(key, () => On(workspace.ReferenceGrid(ReferenceSteps)));
        return new(On(TimeGrid.Uniform(end: 1, cell.Steps)).L2Error(reference));
    }

    private static Scheme SchemeOf(Cell cell) => cell.Scheme switch
    {
        "BE" => new Fbdf1 { CorrectionCount = 0 },
        "SBD" => new Fbdf2 { CorrectionCount = 0 },
        "GLBE" => new Glbe(),
        _ => new Fbdf22(),
    };

    private static LagrangeSpace LinearElements(int dimension, int cells) =>
        new(dimension == 1 ? Mesh.UnitInterval(cells) : Mesh.UnitSquare(cells), degree: 1);

    private static Forcing OnePlusPower(Cell cell) => Forcing.Power(0) + Forcing.Power(cell.Number("mu"));

    private static double Pole(Point p) => Pow(p.X, -0.25);

    private static double Middle(Point p) => Abs(p.X - 0.5) < 0.25 ? 1 : 0;

    private static double Square(Point p) => Max(Abs(p.X - 0.5), Abs(p.Y - 0.5)) < 0.25 ? 1 : 0;
}
