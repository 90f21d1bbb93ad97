using static System.Math;

namespace SchemeGen.Petsc.Tests;

/// <summary>Good conductors, on which PETSc's own test misleads, against the factors of one process.</summary>
internal sealed class Conductors(PetscSession world)
{
    public void Check()
    {
        static bool InGrain(double x) => (int)(16 * x) % 2 == 1 && x < 0.9;
        static double Grains(Point p) => InGrain(p.X) && InGrain(p.Y) ? 1e8 : 1;
        static double Block(Point p) => Abs(p.X - 0.5) < 0.25 && Abs(p.Y - 0.5) < 0.25 ? 1e6 : 1;

        AssertSolves(Grains, LinearSolver.ConjugateGradients(1e-6));
        var stall = Assert.Throws<ConvergenceException>(() => AssertSolves(Grains, LinearSolver.Multigrid(1e-6)));
        Assert.Contains("relative residual", stall.Message);

        // The tolerance is below the level of rounding, where the cycles must stop.
        Assert.InRange(AssertSolves(Block, LinearSolver.Multigrid()), 1, 500);
    }

    // Returns the iterations.
    private long AssertSolves(Func<Point, double> diffusivity, LinearSolver solver)
    {
        var problem = new Subdiffusion(new(Mesh.UnitSquare(32), 1), 0.5)
        {
            Diffusivity = Diffusivity.From(diffusivity),
            Source = Source.From((p, t) => 1),
        };
        Case By(LinearSolver choice) =>
            new(new Fbdf1 { CorrectionCount = 0 }, problem, new() { LinearSolver = choice }, TimeGrid.Uniform(1, 1));

        var (exact, shared) = (By(LinearSolver.Direct).Solve().Final, By(solver).Solve(world));
        Assert.InRange(shared.Final.Gather().L2Error(exact) / exact.L2Norm(), 0, 1e-6);
        return shared.Statistics.LinearIterations;
    }
}
