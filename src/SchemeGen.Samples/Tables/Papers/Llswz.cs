using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Samples.Tables.Papers;

/// <summary>
/// Three linearised L1 schemes for D^alpha u = Laplace u + f(u) + g, where g makes a chosen product T(t) S(x) the
/// solution. Every integral, that of the error too, is taken by the rule of degree 5.
/// </summary>
internal static partial class Llswz
{
    private const int RuleDegree = 5;

    // N / h^3 of a Fisher run that takes about ten minutes.
    private const double LongestRun = 1e9;

    /// <summary>Tables 1 to 4.</summary>
    public static Paper Paper { get; } = new(
        "llswz",
        "Li, Liao, Sun, Wang and Zhang, " +
        "\"Analysis of L1-Galerkin FEMs for time-fractional nonlinear parabolic problems\"",
        new(1, "Huxley in 2D, refined in time", Huxley),
        new(2, "Huxley in 2D, refined in space", Huxley),
        new(3, "Fisher in 3D, refined in time", Fisher) { Gigabytes = 4 },
        new(4, "Fisher in 3D, refined in space", Fisher) { Gigabytes = 2 });

    /// <summary>
    /// The error of a long Fisher run, from a short one. The two differ by an error in time, which is smooth and is
    /// found on a coarse mesh, where the long run is extrapolated linearly in 1/N.
    /// </summary>
    public static double ShortenedFisher(Cell cell, Workspace workspace)
    {
        const int Short = 100, Lower = 500, Upper = 1000;
        var timeError = workspace.Shared((cell.Alpha, cell.Steps), () =>
        {
            var coarse = new LagrangeSpace(Mesh.UnitCube(Min(cell.Cells, 10)), degree: 2);
            double[] Run(int steps) => [.. SolveFisher(coarse, cell, steps, workspace).Values];
            var (brief, lower, upper) = (Run(Short), Run(Lower), Run(Upper));
            var beyond = (1.0 / Upper - 1.0 / cell.Steps) / (1.0 / Lower - 1.0 / Upper);
            return new Field(coarse, [.. brief.Select((u, i) => u - (upper[i] + beyond * (upper[i] - lower[i])))]);
        });
        return SolveFisher(SpaceOf(cell, Mesh.UnitCube(cell.Cells)), cell, Short, workspace)
            .L2Error(p => Sines(p) + timeError.At(p), RuleDegree);
    }

    // u = (1 + t^3) S with S = s(x) s(y), and f = -u + 2 u^2 - u^3.
    private static Computed Huxley(Cell cell, Workspace workspace)
    {
        static double Factor(double x) => (1 - x) * Sin(x);
        static double Curvature(double x) => -2 * Cos(x) - Factor(x);
        static double S(Point p) => Factor(p.X) * Factor(p.Y);
        static double Laplacian(Point p) => Curvature(p.X) * Factor(p.Y) + Factor(p.X) * Curvature(p.Y);
        static Forcing Amplitude(int power) => Forcing.From(t => Pow(1 + t * t * t, power));

        var problem = new Subdiffusion(SpaceOf(cell, Mesh.UnitSquare(cell.Cells)), cell.Alpha)
        {
            Initial = S,
            Reaction = new HuxleyReaction(),
            Source = Source.Separable(DerivativeOfPower(3, cell.Alpha), S)
                + Source.Separable(Amplitude(1), p => S(p) - Laplacian(p))
                + Source.Separable(Amplitude(2), p => -2 * Pow(S(p), 2))
                + Source.Separable(Amplitude(3), p => Pow(S(p), 3)),
            ReactionQuadrature = Quadrature.OfDegree(RuleDegree),
            SourceQuadrature = Quadrature.OfDegree(RuleDegree),
        };
        return new(Solve(problem, cell, cell.Steps, workspace.Options).L2Error(p => 2 * S(p), RuleDegree));
    }

    private static Computed Fisher(Cell cell, Workspace workspace)
    {
        if (workspace.Effort != Effort.Full && cell.Steps * Pow(cell.Cells, 3) > LongestRun)
        {
            return new(ShortenedFisher(cell, workspace), "100 steps, less their error in time as found at h = 1/10.");
        }

        var key = (cell.Cells, cell.Text("element"));
        var space = workspace.Shared(key, () => SpaceOf(cell, Mesh.UnitCube(cell.Cells)));
        return new(SolveFisher(space, cell, cell.Steps, workspace).L2Error(Sines, RuleDegree));
    }

    // u = t^2 S with Laplace S = -3 pi^2 S, and f = u - u^2.
    private static Field SolveFisher(LagrangeSpace space, Cell cell, int steps, Workspace workspace)
    {
        var problem = new Subdiffusion(space, cell.Alpha)
        {
            Reaction = new FisherReaction(),
            Source = Source.Separable(DerivativeOfPower(2, cell.Alpha) + (3 * PI * PI - 1) * Forcing.Power(2), Sines)
                + Source.Separable(Forcing.Power(4), p => Pow(Sines(p), 2)),
            ReactionQuadrature = Quadrature.OfDegree(RuleDegree),
            SourceQuadrature = Quadrature.OfDegree(RuleDegree),
        };

        // No error of these tables is below 1e-5 of the solution.
        var options = workspace.Options with
        {
            HistoryTolerance = 1e-8,
            LinearSolver = LinearSolver.ConjugateGradients(tolerance: 1e-8),
        };
        return Solve(problem, cell, steps, options);
    }

    private static Field Solve(Subdiffusion problem, Cell cell, int steps, SolveOptions options)
    {
        var linearisation = cell.Scheme switch
        {
            "L1 (2.6)" => Linearisation.Lagged,
            "L1 (2.10)" => Linearisation.Newton,
            _ => Linearisation.ExtrapolatedState,
        };
        return new L1 { CorrectionCount = 0 }
            .Solve(problem, TimeGrid.Uniform(end: 1, steps), options with { Linearisation = linearisation })
            .Final;
    }

    private static LagrangeSpace SpaceOf(Cell cell, Mesh mesh) =>
        new(mesh, degree: cell.Text("element") == "P1" ? 1 : 2);

    private static Forcing DerivativeOfPower(int power, double alpha) =>
        Special.Gamma(power + 1) / Special.Gamma(power + 1 - alpha) * Forcing.Power(power - alpha);

    private static double Sines(Point p) => Sin(PI * p.X) * Sin(PI * p.Y) * Sin(PI * p.Z);

    [Reaction("-u*(1 - u)^2")]
    private sealed partial class HuxleyReaction;

    [Reaction("u*(1 - u)")]
    private sealed partial class FisherReaction;
}
