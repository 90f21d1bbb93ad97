using SchemeGen.Fem;
using SchemeGen.Linear;
using SchemeGen.Schemes;
using Xunit.Abstractions;

namespace SchemeGen.Tests.Linear;

public class MultigridTests(ITestOutputHelper output)
{
    private static readonly SolveRequest LateStep = new(SolvePurpose.Step, WithJacobian: false, Step: 3, Elapsed: 1);

    [Theory]
    [InlineData("default")]
    [InlineData("Jacobi")]
    [InlineData("Gauss-Seidel")]
    public void ContractionIsBelowThreeTenthsOnEveryMesh(string name)
    {
        var smoother =
            name switch { "Jacobi" => Smoother.Jacobi(), "Gauss-Seidel" => Smoother.GaussSeidel(), _ => null };

        double[] rates = [.. new[] { 16, 32, 64, 128, 256 }.Select(cells => Contraction(cells, smoother))];

        output.WriteLine(string.Join(" ", rates.Select(rate => rate.ToString("0.000"))));
        Assert.All(rates, rate => Assert.InRange(rate, 0.01, 0.3));
        Assert.InRange(rates[^1], 0, rates[^2] + 0.01);
    }

    [Theory]
    [InlineData(1.0, 2)]
    [InlineData(8.0, 2)]
    [InlineData(0.3, 7)]
    [InlineData(0.125, 11)]
    public void TheScheduleCountsCycles(double elapsed, int expected)
    {
        var system = KnownSystem.Named("square");
        var solver = system.Solver(LinearSolver.IncompleteIteration(2, cyclesPerHalving: 3));

        system.Solve(solver, 1, LateStep with { Elapsed = elapsed });

        Assert.Equal(expected, solver.Iterations);
    }

    [Fact]
    public void OnlyLaterStepsAreIncomplete()
    {
        var system = KnownSystem.Named("square");
        var solver = system.Solver(LinearSolver.IncompleteIterationTo(1e-3));

        Assert.InRange(system.Error(system.Solve(solver, 1, LateStep with { Step = 2 })), 0, 1e-11);
        Assert.InRange(system.Error(system.Solve(solver, 1, LateStep)), 1e-6, 1e-3);
    }

    // Table 4 of Jin and Zhou, Incomplete Iterative Solution of the Subdiffusion Problem.
    [Theory]
    [InlineData(0.2, new[] { 1.12e-2, 5.71e-3, 2.86e-3, 1.43e-3, 7.17e-4, 3.58e-4 })]
    [InlineData(0.5, new[] { 3.63e-2, 1.84e-2, 9.20e-3, 4.58e-3, 2.29e-3, 1.14e-3 })]
    [InlineData(0.8, new[] { 7.70e-2, 3.89e-2, 1.94e-2, 9.71e-3, 4.90e-3, 2.47e-3 })]
    public void OneGaussSeidelCycleGivesThePublishedErrors(double alpha, double[] printed)
    {
        var mesh = Mesh.Rectangle(new(-1, -1), new(1, 1), 128, 128, diagonal: Diagonal.Falling);
        var problem = new Subdiffusion(new LagrangeSpace(mesh, 1), alpha)
        {
            Diffusivity = 5,
            Initial = p => (p.X < 0 ? 1 : 0) + (p.Y < 0 ? 1 : 0),
            InitialProjection = Projection.L2,
        };
        var reference = new CorrectedBdf4().Solve(problem, TimeGrid.Uniform(1, 80)).Final;
        var options =
            new SolveOptions { LinearSolver = LinearSolver.IncompleteIteration(1, smoother: Smoother.GaussSeidel()) };

        for (var i = 0; i < printed.Length; i++)
        {
            var u = new Fbdf1 { CorrectionCount = 0 }.Solve(problem, TimeGrid.Uniform(1, 10 << i), options).Final;
            output.WriteLine($"{u.L2Error(reference) / reference.L2Norm() / printed[i]:0.0000}");
            Assert.InRange(u.L2Error(reference) / reference.L2Norm(), 0.98 * printed[i], 1.02 * printed[i]);
        }
    }

    // With no data the iterate is the error, and repeated cycles leave the mode that decays most slowly.
    private static double Contraction(int cells, Smoother? smoother)
    {
        var system = new KnownSystem(KnownSystem.On(Mesh.UnitSquare(cells), 1));
        var solver = system.Solver(LinearSolver.IncompleteIteration(1, smoother: smoother));
        var random = new Random(2);
        double[] error = [.. system.Pencil.Fixed.Select(isFixed => isFixed ? 0 : random.NextDouble() - 0.5)];
        var (before, after) = (0.0, 0.0);
        for (var cycle = 0; cycle < 20; cycle++)
        {
            solver.Solve(1, LateStep, null, null, error);
            (before, after) = (after, Math.Sqrt(error.Sum(value => value * value)));
        }

        return after / before;
    }
}
