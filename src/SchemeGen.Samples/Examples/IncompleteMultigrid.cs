using SchemeGen.Fem;
using SchemeGen.Plots;
using SchemeGen.Schemes;

namespace SchemeGen.Samples.Examples;

/// <summary>
/// From an extrapolated guess, a fixed few V-cycles on each step are as good as an exact solve: Example 1 of Jin and
/// Zhou, "Incomplete iterative solution of the subdiffusion problem".
/// </summary>
internal static class IncompleteMultigrid
{
    public static void Run(string folder)
    {
        var mesh = Mesh.Rectangle(new(-1, -1), new(1, 1), 128, 128, diagonal: Diagonal.Falling);
        var problem = new Subdiffusion(new LagrangeSpace(mesh, degree: 1), alpha: 0.5)
        {
            Diffusivity = 5,
            Source = Source.Separable(Forcing.Power(2), p => (1 - p.X * p.X) * (1 - p.Y * p.Y)),
        };
        var reference = new CorrectedBdf3().Solve(problem, TimeGrid.Uniform(end: 1, steps: 100)).Final;
        double Error(int steps, LinearSolver solver) => new Fbdf1 { CorrectionCount = 0 }
            .Solve(problem, TimeGrid.Uniform(end: 1, steps), new SolveOptions { LinearSolver = solver })
            .Final.L2Error(reference) / reference.L2Norm();

        var study = new ConvergenceStudy(10, 20, 40, 80, 160)
            .With("exact solves", steps => Error(steps, LinearSolver.Automatic))
            .With("1 cycle", steps => Error(steps, LinearSolver.IncompleteIteration(cycles: 1)))
            .With("2 cycles", steps => Error(steps, LinearSolver.IncompleteIteration(cycles: 2)));

        Console.Write(study);
        File.WriteAllText(Path.Combine(folder, "multigrid.csv"), study.ToCsv());
        (Picture.Convergence(study, orders: [1]) with { XLabel = "steps", YLabel = "relative L² error at t = 1" })
            .Save(Path.Combine(folder, "multigrid.png"));
    }
}
