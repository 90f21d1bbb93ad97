using SchemeGen.Fem;
using SchemeGen.Plots;
using SchemeGen.Schemes;

namespace SchemeGen.Samples.Examples;

/// <summary>
/// Heat spreads from a hot bore through a pipe's wall and its insulation. The mesh is made from pipe.geo.
/// </summary>
internal static class InsulatedPipe
{
    public static void Run(string folder)
    {
        var mesh = Mesh.Read(Path.Combine(AppContext.BaseDirectory, "Examples", "pipe.msh"));
        Console.WriteLine($"{mesh.CellCount} cells; regions {string.Join(", ", mesh.RegionNames)}");
        var problem = new Subdiffusion(new LagrangeSpace(mesh, degree: 2), alpha: 0.8)
        {
            Diffusivity = Diffusivity.ByRegion(("wall", 4), ("insulation", 0.5)),
            Boundary =
            [
                BoundaryCondition.Dirichlet(100).On("bore"),
                BoundaryCondition.Robin(coefficient: 2, flux: 0).On("outside"), // surroundings at 0
            ],
        };

        // The bore heats up at once, so the first steps are short.
        var grid = TimeGrid.Graded(end: 100, steps: 60, grading: 5);
        var solution = new Dg1().Solve(problem, grid, new SolveOptions { OutputTimes = [0.001, 0.01, 0.1, 1, 10] });
        solution.WritePvd(Path.Combine(folder, "pipe.pvd"), "temperature");

        double[] radii = [.. Enumerable.Range(0, 141).Select(i => 0.3 + 0.7 * i / 140)];
        var profiles = new List<(string, IEnumerable<double>, IEnumerable<double>)>();
        foreach (var (t, u) in solution.Times.Zip(solution.States))
        {
            double At(double radius) => u.At(new Point(radius, 0));
            Console.WriteLine($"t = {t,5}: {At(0.6),6:F2} under the insulation, {At(1),6:F2} outside");
            profiles.Add(($"t = {t}", radii, radii.Select(At)));
        }

        Picture.Panels(
            columns: 2,
            Picture.Field(solution.At(0.1), "temperature") with { Title = "t = 0.1" },
            Picture.Curves(profiles) with { XLabel = "radius", YLabel = "temperature" })
            .Save(Path.Combine(folder, "pipe.png"));
    }
}
