using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Benchmarks;

/// <summary>
/// The mesh and diffusivity of <see cref="AllenCahn"/> with every default, and a source that is a lambda of the point
/// and the time. By default it is a product, and the solution is (1 + t^2) sin(pi x) sin(pi y),
/// whose norm at t = 1 is 1. The others cannot be separated, and the pulse is no plain formula.
/// </summary>
internal sealed class Heat : Workload
{
    /// <inheritdoc/>
    public override string Usage => "heat CELLS STEPS [--moving | --wave | --pulse] [--threads N] [--verbose]";

    /// <inheritdoc/>
    public override string Summary => "Subdiffusion with a general source; prints the final L2 norm.";

    /// <inheritdoc/>
    protected override (double, SolveStatistics) Solve(Arguments arguments, SolveOptions options)
    {
        var rate = 2 / Special.Gamma(2.5);
        var problem = new Subdiffusion(new LagrangeSpace(Mesh.UnitSquare(arguments.Count(0)), degree: 1), alpha: 0.5)
        {
            Diffusivity = 1 / (2 * PI * PI),
            Initial = p => Sin(PI * p.X) * Sin(PI * p.Y),
            Source = arguments.Has("--moving") ? Source.From((p, t) => 1 / (1 + 400 * (p.X - t) * (p.X - t) + p.Y))
                : arguments.Has("--wave") ? Source.From((p, t) => p.Y * Sin(6 * p.X - 20 * t))
                : arguments.Has("--pulse") ? Source.From((p, t) => t < 0.5 && p.X < 0.3 ? p.Y : 0)
                : Source.From((p, t) => (1 + t * t + rate * t * Sqrt(t)) * Sin(PI * p.X) * Sin(PI * p.Y)),
        };
        var solution = new Fbdf2().Solve(problem, TimeGrid.Uniform(end: 1, steps: arguments.Count(1)), options);
        return (solution.Final.L2Norm(), solution.Statistics);
    }
}
