using SchemeGen.Fem;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Tests.Stepping;

/// <summary>
/// The files in Fixtures/Format1 were saved by the first release, and answers.csv has the final states that it
/// reached from them. Neither may ever be made anew.
/// </summary>
public sealed class FormatOneTests
{
    private const int Steps = 120, SavedAfter = 70;
    private static readonly TimeGrid Uniform = TimeGrid.Uniform(2, Steps), Graded = TimeGrid.Graded(2, Steps, 2.5);
    private static readonly FractionalOde Logistic = new(0.5, 0.1, (t, u) => u * (1 - u));

    private static readonly StoredRuns Stored = new("Format1");

    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["default-weights"] = Ode(new Fbdf2(), Logistic, Uniform),
        ["default-weights-stiff"] = Ode(new Fbdf2(), new(0.5, 1.0, (t, u) => -1e4 * u), Uniform),
        ["default-weights-pulse"] = Ode(
            new L1(),
            new(0.5, 0.0, (t, u) => -u) { Forcing = Forcing.From(t => t < 0.2 ? Pow(Sin(PI * t / 0.2), 2) : 0) },
            TimeGrid.Uniform(12, Steps)),
        ["averaged"] = Ode(new CrankNicolsonLinear(), Logistic, Uniform),
        ["initially-corrected"] = Ode(new CorrectedBdf3(), Logistic, Uniform),
        ["integrated"] = Ode(
            new Fbdf22(), new(0.6, 1.0, (t, u) => -u) { Forcing = Forcing.Power(-0.5) + Forcing.Dirac }, Uniform),
        ["tempered"] = Ode(new Fbdf2(), new(0.7, 1.0, (t, u) => Cos(t) - u * u) { Tempering = 0.8 }, Uniform),
        ["two-orders"] = Ode(
            new Fbdf2(),
            new([0.5, 1.5, 0.5], [1, 2, 3], (t, u, f) => (f[0], f[1], f[2]) = (-u[0] * u[1], u[2] - u[1], -u[2]))
            {
                InitialRate = [0, 1, 0],
            },
            Uniform),
        ["two-terms"] = Ode(
            new Fbdf2(), new(Derivative.Caputo(0.8) + 0.5 * Derivative.Caputo(0.3), 1.0, (t, u) => -u), Uniform),
        ["exact-history"] = Ode(new Gngf2(), Logistic, Uniform, new() { History = HistoryMethod.Direct }),
        ["every-step"] = Ode(new Fbdf2(), Logistic, Uniform, new() { KeepEveryStep = true, OutputTimes = [0.31, 1.7] }),
        ["dg"] = Ode(new Dg2(), Logistic, Graded),
        ["dg-every-step"] = Ode(new Dg1(), Logistic, Graded, new() { KeepEveryStep = true }),
        ["graded-l1"] = Ode(new L1(), Logistic, Graded),
        ["pde"] = Pde(
            new Fbdf2(),
            new(new LagrangeSpace(Mesh.UnitSquare(3), 1), 0.6)
            {
                Diffusivity = 0.05,
                Initial = p => Sin(PI * p.X) * Cos(p.Y),
                Reaction = Reaction.From(u => u - u * u * u),
                Source = Source.From(p => p.X < 0.4 ? 1 : 0) + Source.From((p, t) => p.Y * Sin(t)),
                Boundary = [BoundaryCondition.Dirichlet((p, t) => t / 4).On("left"), BoundaryCondition.Robin(2, 1)],
            },
            Uniform),
        ["pde-stiff"] = Pde(
            new Fbdf2(),
            new(new LagrangeSpace(Mesh.UnitInterval(4), 2), 0.5) { Initial = p => Sin(PI * p.X) },
            TimeGrid.Uniform(120, Steps)),
    };

    private delegate double[] Case(Func<SolveOptions, SolveOptions> change, Func<int, bool> onStep);

    public static IEnumerable<object[]> Names => Cases.Keys.Select(name => new object[] { name });

    // Newton's method stops at 1e-14 for ODEs and at 1e-11 for PDEs, on each of the 50 steps that are left.
    // At order 1.5 those errors add up to 50^1.5 times as much.
    [Theory]
    [MemberData(nameof(Names))]
    public void AFileResumesToTheAnswerOfItsRelease(string name)
    {
        var expected = Stored.AnswerOf(name);
        var taken = 0;
        var final = Cases[name](options => options with { ResumeFrom = Stored.PathOf(name) }, _ => ++taken > 0);

        var tolerance = (name == "pde" ? 5e-10 : name == "two-orders" ? 3.5e-12 : 5e-13) * expected.Max(Abs);
        Assert.Equal(Steps - SavedAfter, taken);
        Assert.Equal(expected, final, (x, y) => Abs(x - y) <= tolerance);
    }

    [Fact]
    public void AFileStillRefusesAnotherEquation()
    {
        var options = new SolveOptions { ResumeFrom = Stored.PathOf("default-weights") };
        var error = Assert.Throws<InvalidDataException>(
            () => new Fbdf2().Solve(new FractionalOde(0.5, 0.1, (t, u) => u * (2 - u)), Uniform, options));
        Assert.Contains("a measure of the equation", error.Message);
    }

    private static Case Ode(Scheme scheme, FractionalOde problem, TimeGrid grid, SolveOptions options = null) =>
        (change, onStep) => scheme.Solve(problem, grid, change(options ?? new()), step => onStep(step.Index)).Final;

    private static Case Pde(Scheme scheme, Subdiffusion problem, TimeGrid grid) =>
        (change, onStep) => [.. scheme.Solve(problem, grid, change(new()), step => onStep(step.Index)).Final.Values];
}
