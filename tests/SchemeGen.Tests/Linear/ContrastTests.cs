using SchemeGen.Fem;
using SchemeGen.Schemes;

namespace SchemeGen.Tests.Linear;

/// <summary>Good conductors that no coarse mesh separates, against a sparse factorisation.</summary>
public class ContrastTests
{
    [Theory]
    [InlineData(32, 1e4), InlineData(50, 1e8)]
    public void AmongManyGrainsCyclesAloneThrowAndConjugateGradientsConverge(int cells, double contrast)
    {
        static bool InGrain(double x) => (int)(16 * x) % 2 == 1 && x < 0.9;
        var error = ErrorOf(cells, p => InGrain(p.X) && InGrain(p.Y) ? contrast : 1);

        Assert.InRange(error(LinearSolver.ConjugateGradients(1e-6)), 0, 1e-6);
        Assert.All(
            [LinearSolver.Multigrid(1e-6), LinearSolver.IncompleteIterationTo(1e-4)],
            solver => Assert.Contains("Automatic", Assert.Throws<ConvergenceException>(() => error(solver)).Message));
    }

    [Theory]
    [InlineData(1e6), InlineData(1e-8)]
    public void OneBlockIsSolvedByEveryMethod(double contrast)
    {
        var error = ErrorOf(32, p => Math.Abs(p.X - 0.5) < 0.25 && Math.Abs(p.Y - 0.5) < 0.25 ? contrast : 1);

        Assert.InRange(error(LinearSolver.ConjugateGradients()), 0, 1e-7);
        Assert.InRange(error(LinearSolver.Multigrid()), 0, 1e-7);
        Assert.InRange(error(LinearSolver.IncompleteIterationTo(1e-4)), 0, 1e-4);
    }

    private static Func<LinearSolver, double> ErrorOf(int cells, Func<Point, double> diffusivity)
    {
        var problem = new Subdiffusion(KnownSystem.Square(cells), 0.5)
        {
            Diffusivity = Diffusivity.From(diffusivity),
            Source = Source.From((p, t) => 1),
        };
        Field Solve(LinearSolver solver) => new Fbdf1 { CorrectionCount = 0 }
            .Solve(problem, TimeGrid.Uniform(1, 4), new() { LinearSolver = solver, Threads = 1 }).Final;

        var exact = Solve(LinearSolver.Direct);
        return solver => Solve(solver).L2Error(exact) / exact.L2Norm();
    }
}
