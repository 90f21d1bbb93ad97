using SchemeGen.Fem;
using SchemeGen.Linear;
using SchemeGen.Numerics;
using Xunit.Abstractions;

namespace SchemeGen.Tests.Linear;

public class PencilSolverTests(ITestOutputHelper output)
{
    public static TheoryData<string> Systems =>
    [
        "interval", "square", "odd square", "cubic triangles", "quartic squares", "quadratic cube", "unstructured",
        "tiny", "insulated", "lumped", "no diffusion", "varying", "inclusion",
    ];

    [Theory]
    [MemberData(nameof(Systems))]
    public void ProductsMatchCompressedRows(string name)
    {
        var system = KnownSystem.Named(name);
        var (solver, load) = (system.Solver(LinearSolver.Automatic), new double[system.Exact.Length]);
        solver.AddMass(300, system.Exact, load);
        solver.AddStiffness(1, system.Exact, load);

        var expected = system.Load(300);
        var free = Enumerable.Range(0, load.Length).Where(i => !system.Pencil.Fixed[i]).ToList();
        Assert.InRange(free.Max(i => Math.Abs(load[i] - expected[i])), 0, 1e-12 * free.Max(i => Math.Abs(expected[i])));
    }

    [Theory]
    [MemberData(nameof(Systems))]
    public void EveryMethodMeetsItsTolerance(string name)
    {
        var system = KnownSystem.Named(name);
        (LinearSolver, double)[] methods =
        [
            (LinearSolver.Direct, 1e-8), (LinearSolver.ConjugateGradients(1e-4), 1e-4),
            (LinearSolver.ConjugateGradients(1e-8), 1e-8), (LinearSolver.Multigrid(1e-6), 1e-6),
            (LinearSolver.ConjugateGradients(1e-7, Smoother.GaussSeidel()), 1e-7),
        ];
        foreach (var (choice, tolerance) in methods)
        {
            var solver = system.Solver(choice);
            Assert.All([1e7, 3, 500], shift => Assert.InRange(system.Error(system.Solve(solver, shift)), 0, tolerance));
        }
    }

    [Theory]
    [MemberData(nameof(Systems))]
    public void ConjugateGradientsGainADigitInTwoCycles(string name)
    {
        var system = KnownSystem.Named(name);
        var solver = system.Solver(LinearSolver.ConjugateGradients(1e-8));

        system.Solve(solver, 3);

        output.WriteLine($"{solver.Iterations} cycles");
        Assert.InRange(solver.Iterations, 1, 2 * 8);
    }

    [Theory]
    [InlineData(1e-200, 1)]
    [InlineData(1e200, 1)]
    [InlineData(1, 1e-60)]
    [InlineData(1e-30, 1e60)]
    public void UnitsDoNotMatter(double ofSolution, double ofMatrix)
    {
        var system = new KnownSystem(new(KnownSystem.Square(40), 0.5) { Diffusivity = ofMatrix });
        double[] u = [.. system.Guess().Select(value => value * ofSolution)];
        double[] load = [.. system.Load(ofMatrix).Select(value => value * ofSolution)];

        system.Solver(LinearSolver.Automatic).Solve(ofMatrix, KnownSystem.Accurate, null, load, u);

        Assert.InRange(system.Error([.. u.Select(value => value / ofSolution)]), 0, LinearSolver.DefaultTolerance);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(-1e5, -1e5)]
    [InlineData(-1e4, 1e4)]
    [InlineData(60, 40)]
    public void JacobiansAreSolvedWhetherMildStiffOrIndefinite(double mean, double slope)
    {
        var system = KnownSystem.Named("varying");
        var mass = system.Pencil.Mass;
        double[] d = [.. system.Nodes.Select(p => 3 * mean + 3 * slope * p.X)];
        var rows = Enumerable.Range(0, d.Length)
            .SelectMany(i => Enumerable.Repeat(i, mass.RowStarts[i + 1] - mass.RowStarts[i])).ToArray();
        var nodal = mass.WithValues([.. mass.Values.Select((m, k) => m * d[mass.Columns[k]])]);
        var symmetric = mass.WithValues([.. mass.Values.Select((m, k) => m * (d[rows[k]] + d[mass.Columns[k]]) / 2)]);
        var request = KnownSystem.Accurate with { WithJacobian = true };

        foreach (var choice in new[] { LinearSolver.Direct, LinearSolver.ConjugateGradients(1e-9) })
        {
            var solver = system.Solver(choice);
            solver.SetNodalJacobian(d);
            Assert.InRange(system.Error(system.Solve(solver, 10, request, nodal)), 0, 1e-9);
            solver.SetJacobian(symmetric.Values);
            Assert.InRange(system.Error(system.Solve(solver, 10, request, symmetric)), 0, 1e-9);
            Assert.InRange(system.Error(system.Solve(solver, 10)), 0, 1e-9);
        }
    }

    [Fact]
    public void StrongAnisotropyIsSolvedHonestlyAndThenByFactors()
    {
        var tensor = new SymmetricTensor(XX: 1, YY: 1e-5, XY: 0);
        var system = new KnownSystem(new(KnownSystem.Square(96), 0.5) { Diffusivity = tensor });
        var automatic = system.Solver(LinearSolver.Automatic);

        Assert.InRange(system.Error(system.Solve(system.Solver(LinearSolver.ConjugateGradients(1e-5)), 1)), 0, 1e-5);
        Assert.InRange(system.Error(system.Solve(automatic, 1)), 0, LinearSolver.DefaultTolerance);
        Assert.Equal("sparse Cholesky", automatic.Name);
    }

    [Theory]
    [InlineData(1e6, 1)]
    [InlineData(1e-6, 1e-3)]
    [InlineData(1e4, 1e3)]
    public void ACheckerboardThatNoCoarseMeshFollowsIsSolvedHonestly(double contrast, double shift)
    {
        var diffusivity = Diffusivity.From(p => (int)(7 * p.X) % 2 + (int)(5 * p.Y) % 2 == 2 ? contrast : 1.0);
        var system = new KnownSystem(new(KnownSystem.Square(64), 0.5) { Diffusivity = diffusivity });
        var solver = system.Solver(LinearSolver.ConjugateGradients(1e-6));

        var error = system.Error(system.Solve(solver, shift));

        output.WriteLine($"{error} after {solver.Iterations} cycles");
        Assert.InRange(error, 0, 1e-6);
    }

    [Fact]
    public void AutomaticStopsFactoringWhenEveryShiftIsNew()
    {
        var system = new KnownSystem(KnownSystem.On(Mesh.UnitSquare(16), 1));
        var solver = system.Solver(LinearSolver.Automatic);
        Assert.Equal("sparse Cholesky", solver.Name);

        Assert.All(Enumerable.Range(1, 40), n => Assert.InRange(system.Error(system.Solve(solver, n * n)), 0, 1e-11));
        Assert.Equal("conjugate gradients with multigrid", solver.Name);
    }

    [Theory]
    [InlineData("square")]
    [InlineData("odd square")]
    [InlineData("quadratic cube")]
    public void APreconditioningSolveIsOneUsefulCycle(string name)
    {
        var system = KnownSystem.Named(name);
        system.Exact = [.. system.Exact.Select((value, i) => system.Pencil.Fixed[i] ? 0 : value)];
        var solver = system.Solver(LinearSolver.Automatic);

        var u = system.Solve(solver, 20, KnownSystem.Accurate with { Purpose = SolvePurpose.Precondition });

        Assert.InRange(system.Error(u), 0, 0.4);
        Assert.Equal(1, solver.Iterations);
    }

    [Fact]
    public void ProjectionsAreSolvedToRounding()
    {
        var system = KnownSystem.Named("cubic triangles");
        var (ritz, l2, mass) = (system.Guess(), system.Guess(), system.Pencil.Mass);

        PencilSolver.SolveOnce(system.Pencil, 0, system.Load(0), ritz, Team.All);
        PencilSolver.SolveOnce(
            system.Pencil with { Stiffness = mass }, 0, KnownSystem.Product(mass, system.Exact), l2, Team.All);

        Assert.InRange(system.Error(ritz), 0, 1e-12);
        Assert.InRange(system.Error(l2), 0, 1e-13);
    }

    [Fact]
    public void ThreadsDoNotChangeTheAnswer()
    {
        var system = new KnownSystem(KnownSystem.On(Mesh.UnitSquare(150), 1));

        Assert.Equal(
            system.Solve(system.Solver(LinearSolver.Automatic, threads: 1), 7),
            system.Solve(system.Solver(LinearSolver.Automatic, threads: 2), 7));
    }

    [Fact]
    public void NewShiftsAllocateNothingOnceTheCacheIsFull()
    {
        var system = KnownSystem.Named("odd square");
        var (solver, load, u) = (system.Solver(LinearSolver.Automatic), system.Load(1), system.Guess());
        var before = 0L;
        for (var n = 1; n <= 24; n++)
        {
            before = n == 12 ? GC.GetAllocatedBytesForCurrentThread() : before;
            solver.Solve(n, KnownSystem.Accurate, system.Exact, load, u);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void ZeroDataGiveZero()
    {
        var system = KnownSystem.Named("square");
        var u = new double[system.Exact.Length];

        system.Solver(LinearSolver.Automatic).Solve(1, KnownSystem.Accurate, null, null, u);

        Assert.All(u, value => Assert.Equal(0, value));
    }

    [Fact]
    public void DataThatAreNotFiniteAreRefusedAndSpoilNothing()
    {
        var system = KnownSystem.Named("insulated");
        var load = system.Load(5);
        load[100] = double.NaN;
        foreach (var choice in new[] { LinearSolver.Direct, LinearSolver.Automatic, LinearSolver.Multigrid() })
        {
            var solver = system.Solver(choice);
            var error = Assert.Throws<ConvergenceException>(
                () => solver.Solve(5, KnownSystem.Accurate, null, load, system.Guess()));
            Assert.Contains("not finite", error.Message);
            Assert.InRange(system.Error(system.Solve(solver, 5)), 0, 1e-10);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ADivergingSmootherIsReported(bool incomplete)
    {
        var system = KnownSystem.Named("quadratic cube");
        var smoother = Smoother.Jacobi(damping: 1);
        var solver = system.Solver(
            incomplete ? LinearSolver.IncompleteIteration(1, 0, smoother) : LinearSolver.Multigrid(1e-6, smoother));

        var error = Assert.Throws<ConvergenceException>(() => system.Solve(solver, 1e4));

        Assert.Contains("Jacobi 2+2, damping 1) diverged", error.Message);
    }

    [Fact]
    public void ASingularMatrixIsReported()
    {
        var system = KnownSystem.Named("no diffusion");
        var solver = system.Solver(LinearSolver.Direct);
        solver.SetNodalJacobian([.. system.Exact.Select(_ => 2.0)]);

        var error = Assert.Throws<ConvergenceException>(
            () => system.Solve(solver, 2, KnownSystem.Accurate with { WithJacobian = true }));

        Assert.Contains("singular", error.Message);
    }

    [Fact]
    public void BadChoicesNameTheArgument()
    {
        Assert.Throws<ArgumentOutOfRangeException>("tolerance", () => LinearSolver.ConjugateGradients(0));
        Assert.Throws<ArgumentOutOfRangeException>("tolerance", () => LinearSolver.Multigrid(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>("cycles", () => LinearSolver.IncompleteIteration(0));
        Assert.Throws<ArgumentOutOfRangeException>("cyclesPerHalving", () => LinearSolver.IncompleteIteration(1, -1));
        Assert.Throws<ArgumentOutOfRangeException>("sweeps", () => Smoother.GaussSeidel(0));
        Assert.Throws<ArgumentOutOfRangeException>("damping", () => Smoother.Jacobi(damping: 1.5));
    }
}
