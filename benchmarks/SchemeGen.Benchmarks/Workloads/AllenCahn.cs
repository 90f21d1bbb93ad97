using SchemeGen.Fem;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Benchmarks;

/// <summary>
/// P1 on the unit square, FBDF-2 without corrections, the reaction interpolated at 2 u[n-1] - u[n-2].
/// </summary>
internal sealed partial class AllenCahn : Workload
{
    /// <inheritdoc/>
    public override string Usage => "allen-cahn CELLS STEPS [--threads N] [--verbose] [--no-history]";

    /// <inheritdoc/>
    public override string Summary => "The time-fractional Allen-Cahn equation in 2D; prints the final L2 norm.";

    /// <summary>The problem on a mesh of the unit square.</summary>
    public static Subdiffusion Problem(Mesh mesh) => new(new LagrangeSpace(mesh, degree: 1), alpha: 0.5)
    {
        Diffusivity = 1 / (2 * PI * PI),
        Initial = p => Sin(PI * p.X) * Sin(PI * p.Y),
        Reaction = new DoubleWell(),
        ReactionQuadrature = Quadrature.AtNodes,
    };

    /// <summary>The options that make a step the one that the peers take.</summary>
    public static SolveOptions Extrapolated(SolveOptions options) =>
        options with { Linearisation = Linearisation.ExtrapolatedState, LagFirstStep = true };

    /// <inheritdoc/>
    protected override (double, SolveStatistics) Solve(Arguments arguments, SolveOptions options)
    {
        var problem = Problem(Mesh.UnitSquare(arguments.Count(0)));
        var grid = TimeGrid.Uniform(end: 1, steps: arguments.Count(1));
        options = Extrapolated(options) with { GivenHistory = arguments.Has("--no-history") ? new Forgetful() : null };
        var solution = new Fbdf2 { CorrectionCount = 0 }.Solve(problem, grid, options);
        return (solution.Final.L2Norm(), solution.Statistics);
    }

    [Reaction("u*(1 - u^2)")]
    private sealed partial class DoubleWell;
}
