using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Plots;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Samples.Examples;

/// <summary>
/// D^alpha u = Laplace u - u (1 - u)^2 + g with one linear solve a step: Example 4.1 of Li, Liao, Sun, Wang and Zhang,
/// "Analysis of L1-Galerkin FEMs for time-fractional nonlinear parabolic problems".
/// </summary>
internal static class Huxley
{
    private const double Alpha = 0.5;

    public static void Run(string folder)
    {
        // Quartic elements leave only the error in time.
        var space = new LagrangeSpace(Mesh.UnitSquare(cells: 8, CellShape.Quadrilateral), degree: 4);
        var problem = new Subdiffusion(space, Alpha)
        {
            Initial = p => Exact(p, 0),
            Reaction = Reaction.From(F),
            Source = Source.From(G),
        };

        var study = new ConvergenceStudy(10, 20, 40, 80);
        foreach (var choice in new[] { Linearisation.Lagged, Linearisation.Newton, Linearisation.ExtrapolatedState })
        {
            var options = new SolveOptions { Linearisation = choice };
            study = study.With($"{choice}", steps => new L1 { CorrectionCount = 0 }
                .Solve(problem, TimeGrid.Uniform(end: 1, steps), options).Final.L2Error(p => Exact(p, 1)));
        }

        Console.Write(study);
        File.WriteAllText(Path.Combine(folder, "huxley.csv"), study.ToCsv());
        (Picture.Convergence(study, orders: [1, 2 - Alpha]) with { XLabel = "steps", YLabel = "L² error at t = 1" })
            .Save(Path.Combine(folder, "huxley.svg"));
    }

    private static double F(double u) => -u * (1 - u) * (1 - u);

    private static double Shape(double x) => (1 - x) * Sin(x);

    private static double Exact(Point p, double t) => (1 + t * t * t) * Shape(p.X) * Shape(p.Y);

    // The source that makes Exact the solution.
    private static double G(Point p, double t)
    {
        var (a, b) = (Shape(p.X), Shape(p.Y));
        var derivative = 6 / Special.Gamma(4 - Alpha) * Pow(t, 3 - Alpha) * a * b;
        var laplacian = -2 * (1 + t * t * t) * (a * b + Cos(p.X) * b + a * Cos(p.Y));
        return derivative - laplacian - F(Exact(p, t));
    }
}
