using SchemeGen.Numerics;
using SchemeGen.Plots;
using SchemeGen.Schemes;

namespace SchemeGen.Samples.Examples;

/// <summary>
/// The solution 1 + t^alpha + t^(2 alpha) is not smooth at 0, so high degrees pay only on a graded grid: Example 4.1 of
/// Zhang, Zeng, Jiang and Zhang, "Fast time-stepping discontinuous Galerkin method for the subdiffusion equation".
/// </summary>
internal static class GradedDg
{
    private const double Alpha = 0.5, End = 4;

    public static void Run(string folder)
    {
        TimeGrid Graded(int steps, int degree) => TimeGrid.Graded(End, steps, TimeGrid.OptimalGrading(degree, Alpha));
        var study = new ConvergenceStudy(16, 32, 64, 128, 256)
            .With("Dg1, uniform", steps => Error(new Dg1(), TimeGrid.Uniform(End, steps)))
            .With("Dg1, graded", steps => Error(new Dg1(), Graded(steps, degree: 1)))
            .With("Dg2, graded", steps => Error(new Dg2(), Graded(steps, degree: 2)))
            .With("Dg3, graded", steps => Error(new Dg3(), Graded(steps, degree: 3)));

        Console.Write(study);
        File.WriteAllText(Path.Combine(folder, "graded-dg.csv"), study.ToCsv());
        (Picture.Convergence(study) with { XLabel = "steps", YLabel = "error in L²(0, 4)" })
            .Save(Path.Combine(folder, "graded-dg.png"));
    }

    private static double Exact(double t) => 1 + Math.Pow(t, Alpha) + Math.Pow(t, 2 * Alpha);

    // The square root of the sum of tau_n |U(t_n) - u(t_n)|^2.
    private static double Error(Scheme scheme, TimeGrid grid)
    {
        var (g1, g2) = (Special.Gamma(1 + Alpha), Special.Gamma(1 + 2 * Alpha));
        var problem = new FractionalOde(Alpha, initial: 1.0, (t, u) => -u)
        {
            Forcing = (1 + g1) * Forcing.Power(0) + (1 + g2 / g1) * Forcing.Power(Alpha) + Forcing.Power(2 * Alpha),
        };
        var solution = scheme.Solve(problem, grid, new SolveOptions { KeepEveryStep = true });
        return Math.Sqrt(Enumerable.Range(1, grid.Steps)
            .Sum(n => (grid[n] - grid[n - 1]) * Math.Pow(solution.At(grid[n])[0] - Exact(grid[n]), 2)));
    }
}
