using SchemeGen.Fem;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Benchmarks;

/// <summary>The problem of <see cref="AllenCahn"/> as a user first writes it: the reaction is a lambda.</summary>
internal abstract class DefaultAllenCahn : Workload
{
    /// <inheritdoc/>
    protected sealed override (double, SolveStatistics) Solve(Arguments arguments, SolveOptions options)
    {
        var problem = new Subdiffusion(new LagrangeSpace(Mesh.UnitSquare(arguments.Count(0)), degree: 1), alpha: 0.5)
        {
            Diffusivity = 1 / (2 * PI * PI),
            Initial = p => Sin(PI * p.X) * Sin(PI * p.Y),
            Reaction = Reaction.From(u => u * (1 - u * u)),
        };
        var solution = Solve(problem, arguments, options);
        return (solution.Final.L2Norm(), solution.Statistics);
    }

    /// <summary>Solves it up to t = 1.</summary>
    protected abstract Solution<Field> Solve(Subdiffusion problem, Arguments arguments, SolveOptions options);

    private sealed class ByFbdf2 : DefaultAllenCahn
    {
        public override string Usage => "allen-cahn-default CELLS STEPS [--threads N] [--verbose]";

        public override string Summary => "allen-cahn by Fbdf2, with every default.";

        protected override Solution<Field> Solve(Subdiffusion problem, Arguments arguments, SolveOptions options) =>
            new Fbdf2().Solve(problem, TimeGrid.Uniform(end: 1, steps: arguments.Count(1)), options);
    }

    private sealed class ByDg3 : DefaultAllenCahn
    {
        public override string Usage => "allen-cahn-dg CELLS STEPS [--threads N] [--verbose]";

        public override string Summary => "allen-cahn by Dg3 on a graded grid, with every default.";

        protected override Solution<Field> Solve(Subdiffusion problem, Arguments arguments, SolveOptions options) =>
            new Dg3().Solve(problem, TimeGrid.Graded(end: 1, steps: arguments.Count(1), grading: 4), options);
    }

    private sealed class ToTolerance : DefaultAllenCahn
    {
        public override string Usage => "allen-cahn-tolerance CELLS TOLERANCE [--threads N] [--verbose]";

        public override string Summary => "allen-cahn to a tolerance, with every default.";

        protected override Solution<Field> Solve(Subdiffusion problem, Arguments arguments, SolveOptions options) =>
            problem.Solve(end: 1, tolerance: arguments.Real(1), options);
    }
}
