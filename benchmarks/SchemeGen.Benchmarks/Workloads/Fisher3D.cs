using System.Runtime.CompilerServices;
using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Petsc;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Benchmarks;

/// <summary>
/// P2 on the unit cube, L1, the reaction at 2 u[n-1] - u[n-2]. The solution is t^2 times a product of sines.
/// </summary>
internal sealed partial class Fisher3D : Workload
{
    private const double Alpha = 0.5;

    /// <inheritdoc/>
    public override string Usage => "fisher-3d CELLS STEPS [--threads N] [--verbose] [--petsc [PETSC OPTIONS]]";

    /// <inheritdoc/>
    public override string Summary => "The time-fractional Fisher equation in 3D; prints the final L2 error.";

    /// <inheritdoc/>
    protected override (double, SolveStatistics) Solve(Arguments arguments, SolveOptions options)
    {
        var linearPart = 2 / Special.Gamma(3 - Alpha) * Forcing.Power(2 - Alpha) + (3 * PI * PI - 1) * Forcing.Power(2);
        var problem = new Subdiffusion(new LagrangeSpace(Mesh.UnitCube(arguments.Count(0)), degree: 2), Alpha)
        {
            Reaction = new Growth(),
            Source = Source.Separable(linearPart, Shape) + Source.Separable(Forcing.Power(4), p => Pow(Shape(p), 2)),
            ReactionQuadrature = Quadrature.OfDegree(5),
            SourceQuadrature = Quadrature.OfDegree(5),
        };
        var grid = TimeGrid.Uniform(end: 1, steps: arguments.Count(1));
        (var scheme, options) = (new L1 { CorrectionCount = 0 }, AllenCahn.Extrapolated(options));
        if (arguments.Has("--petsc"))
        {
            return SolveOnAllRanks(arguments, scheme, problem, grid, options);
        }

        var solution = scheme.Solve(problem, grid, options);
        return (solution.Final.L2Error(Shape, quadratureDegree: 5), solution.Statistics);
    }

    private static double Shape(Point p) => Sin(PI * p.X) * Sin(PI * p.Y) * Sin(PI * p.Z);

    // A method of its own, so that a serial run never loads the package.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private (double, SolveStatistics) SolveOnAllRanks(
        Arguments arguments, Scheme scheme, Subdiffusion problem, TimeGrid grid, SolveOptions options)
    {
        using var world = PetscSession.Start(arguments.Words);
        Reports = world.Rank == 0;
        var solution = scheme.Solve(problem.Distributed(world), grid, options);
        return (solution.Final.L2Error(Shape, quadratureDegree: 5), solution.Statistics);
    }

    [Reaction("u*(1 - u)")]
    private sealed partial class Growth;
}
