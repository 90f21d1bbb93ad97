using SchemeGen.Fem;
using SchemeGen.Plots;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Samples.Examples;

/// <summary>
/// D^alpha u = Laplace u / (2 pi^2) + u (1 - u^2) on the unit square: Figure 2 of Zhang, Zeng, Jiang and Karniadakis,
/// "Convergence analysis of the time-stepping numerical methods for time-fractional nonlinear subdiffusion equations".
/// </summary>
internal static class AllenCahn
{
    public static void Run(string folder)
    {
        // The paper has 32 cells along a side; with bicubic elements, 8 give the same picture.
        var space = new LagrangeSpace(Mesh.UnitSquare(cells: 8, CellShape.Quadrilateral), degree: 3);
        var options = new SolveOptions { OutputTimes = [1, 5, 10, 20] };
        var panels = new List<Picture>();
        foreach (var alpha in new[] { 0.2, 0.5, 0.8 })
        {
            var problem = new Subdiffusion(space, alpha)
            {
                Diffusivity = 1 / (2 * PI * PI),
                Initial = p => Sin(PI * p.X) * Sin(PI * p.Y),
                Reaction = Reaction.From(u => u * (1 - u * u), u => 1 - 3 * u * u),
                ReactionQuadrature = Quadrature.AtNodes,
            };
            var solution =
                new Fbdf2 { CorrectionCount = 1 }.Solve(problem, TimeGrid.Uniform(end: 20, steps: 2000), options);

            foreach (var (t, u) in solution.Times.Zip(solution.States))
            {
                Console.WriteLine($"alpha = {alpha}, t = {t,2}: u(0.5, 0.5) = {u.At(new Point(0.5, 0.5)):F4}");
                var panel = Picture.Field(u, range: (0, 0.8));
                panels.Add(panel with { Title = $"α = {alpha}, t = {t}", Width = 300, Height = 240 });
            }
        }

        Picture.Panels(columns: 4, panels).Save(Path.Combine(folder, "allen-cahn.png"), scale: 1.5);
    }
}
