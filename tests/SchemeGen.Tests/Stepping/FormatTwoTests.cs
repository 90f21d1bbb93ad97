using SchemeGen.Fem;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Tests.Stepping;

/// <summary>
/// The files in Fixtures/Format2 were saved by the release that brought the format, and answers.csv has the kept
/// states of its uninterrupted runs. Neither may ever be made anew.
/// </summary>
public sealed class FormatTwoTests
{
    /// <summary>The argument that makes this assembly call <see cref="SaveMissing"/>.</summary>
    public const string Command = "fixtures";

    private const double SavedAfter = 1.1, Tolerance = 1e-4;
    private static readonly TimeGrid Uniform = TimeGrid.Uniform(2, 40), Graded = TimeGrid.Graded(2, 24, 2.5);
    private static readonly TimeGrid Adaptive = TimeGrid.Adaptive(2, Tolerance);
    private static readonly FractionalOde Logistic = new(0.5, 0.1, (t, u) => u * (1 - u));
    private static readonly FractionalOde Wave = new(1.6, 1.0, (t, u) => -4 * Sin(u)) { InitialRate = [0.5] };
    private static readonly FractionalOde Tempered = new(0.7, 1.0, (t, u) => Cos(t) - u * u) { Tempering = 0.8 };
    private static readonly FractionalOde Ageing = new(Derivative.Variable(t => 0.9 - 0.1 * t), 1.0, (t, u) => -u);
    private static readonly FractionalOde Stopping = new(0.8, 1.0, (t, u) => -u) { StopWhen = (t, u) => u[0] - 0.27 };

    private static readonly DelayedOde Delayed =
        new(0.9, t => [0.5], [0.7], (t, u, past, f) => f[0] = 1.8 * u[0] * (1 - past[0]));

    private static readonly Subdiffusion Plate = new(new LagrangeSpace(Mesh.UnitSquare(3), 1), 0.6)
    {
        Diffusivity = 0.05,
        Initial = p => Sin(PI * p.X) * Cos(p.Y),
        Reaction = Reaction.From(u => u - u * u * u),
        Source = Source.From(p => p.X < 0.4 ? 1 : 0) + Source.From((p, t) => p.Y * Sin(t)),
        Boundary = [BoundaryCondition.Dirichlet((p, t) => t / 4).On("left"), BoundaryCondition.Robin(2, 1)],
    };

    private static readonly StoredRuns Stored = new("Format2");

    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["listed-weights"] = Ode(new Fbdf2(), Logistic, Uniform),
        ["compressed"] = Ode(new Fbdf2(), Logistic, TimeGrid.Uniform(2, 6000)),
        ["dropped-weights"] = Ode(new Fbdf2(), new FractionalOde(0.5, 1.0, (t, u) => -1e4 * u), Uniform),
        ["exact-history"] = Ode(new Gngf2(), Logistic, Uniform, new() { History = HistoryMethod.Fft }),
        ["every-step"] = Ode(new Fbdf2(), Logistic, Uniform, new() { KeepEveryStep = true, OutputTimes = [0.31, 1.7] }),
        ["averaged"] = Ode(new CrankNicolsonLinear(), Logistic, Uniform),
        ["initially-corrected"] = Ode(new CorrectedBdf3(), Logistic, Uniform),
        ["integrated"] = Ode(
            new Fbdf22(), new FractionalOde(0.6, 1.0, (t, u) => -u) { Forcing = Forcing.Power(-0.5) }, Uniform),
        ["tempered"] = Ode(new Fbdf2(), Tempered, Uniform),
        ["above-one"] = Ode(new Fbdf2(), Wave, Uniform),
        ["graded-l1"] = Ode(new L1(), Logistic, Graded),
        ["shifted"] = Ode(new L21Sigma(), Logistic, Graded),
        ["interpolation"] = Ode(new L2(), Logistic, Graded),
        ["integral-form"] = Ode(new ProductTrapezoidal(), Wave, Graded),
        ["predictor"] = Ode(new Pece(), Logistic, Uniform),
        ["runge-kutta"] = Ode(new Radau3(), Logistic, Uniform),
        ["dg"] = Ode(new Dg2(), Logistic, Graded),
        ["dg-direct"] =
            Ode(new Dg1(), Logistic, Graded, new() { History = HistoryMethod.Direct, KeepEveryStep = true }),
        ["dg-above-one"] = Ode(new Dg3(), Wave, Graded),
        ["variable-order"] = Ode(new Dg2(), Ageing, Graded),
        ["distributed-order"] = Ode(
            new Fbdf2(), new FractionalOde(Derivative.Distributed(0.2, 0.8, a => a), 1.0, (t, u) => -u), Uniform),
        ["above-two"] = Ode(
            new Dg2(),
            new FractionalOde(Derivative.Caputo(2.4), 1.0, (t, u) => 1 - u * u) { InitialDerivatives = [[0], [-1]] },
            Graded),
        ["delay"] = Ode(new Fbdf2(), Delayed, Uniform),
        ["event"] = Ode(new Fbdf2(), Stopping, Uniform),
        ["adaptive"] = Ode(new Dg5(), Logistic, Adaptive, new() { OutputTimes = [0.31, 1.7], Breakpoints = [0.5] }),
        ["adaptive-l1"] = Ode(new L1(), Logistic, Adaptive),
        ["adaptive-above-one"] = Ode(new Dg3(), Wave, Adaptive),
        ["adaptive-tempered"] = Ode(new Dg3(), Tempered, Adaptive),
        ["adaptive-variable-order"] = Ode(new Dg3(), Ageing, Adaptive),
        ["adaptive-delay"] = Ode(new Dg3(), Delayed, Adaptive),
        ["adaptive-event"] = Ode(new Dg3(), Stopping, Adaptive),
        ["pde"] = Of(new Fbdf2(), Plate, Uniform, field => [.. field.Values]),
        ["adaptive-pde"] = Of(new Dg3(), Plate, Adaptive, field => [.. field.Values]),
        ["transport"] = Of(
            new Dg1(),
            new Subdiffusion(new LagrangeSpace(Mesh.UnitInterval(6), 2), 0.7)
            {
                Advection = Advection.Conservative(new Point(1)),
                Storage = 2,
                Source = Source.At(new(0.3), Forcing.Power(0)),
            },
            Graded,
            field => [.. field.Values]),
        ["species"] = Of(new Fbdf2(), Species(), Uniform, fields => [.. fields.SelectMany(field => field.Values)]),
    };

    private delegate double[] Case(Func<SolveOptions, SolveOptions> change, Func<double, bool> onStep);

    public static IEnumerable<object[]> Names => Cases.Keys.Select(name => new object[] { name });

    // A later release may choose other steps for the rest of an adaptive run.
    [Theory]
    [MemberData(nameof(Names))]
    public void AFileResumesToTheAnswerOfItsRelease(string name)
    {
        var expected = Stored.AnswerOf(name);
        var times = new List<double>();

        var final = Cases[name](options => options with { ResumeFrom = Stored.PathOf(name) }, t =>
        {
            times.Add(t);
            return true;
        });

        var tolerance = (name.StartsWith("adaptive", StringComparison.Ordinal) ? Tolerance : 1e-9) * expected.Max(Abs);
        Assert.True(times[0] > SavedAfter);
        Assert.Equal(expected, final, (x, y) => Abs(x - y) <= tolerance);
    }

    /// <summary>Saves the file and the answer of each case that has none yet.</summary>
    internal static void SaveMissing()
    {
        foreach (var (name, solve) in Cases.Where(pair => !File.Exists(Stored.PathOf(pair.Key))))
        {
            solve(options => options with { Checkpoint = new(Stored.PathOf(name)) }, t => t < SavedAfter);
            Stored.AddAnswer(name, solve(options => options, _ => true));
        }
    }

    private static CoupledSubdiffusion Species()
    {
        var space = new LagrangeSpace(Mesh.UnitInterval(5), 1);
        var free = new Subdiffusion(space, 0.8) { Boundary = [BoundaryCondition.Dirichlet(1).On("left")] };
        var bound = new Subdiffusion(space, 1) { Diffusivity = 0, Boundary = [BoundaryCondition.Neumann(0)] };
        return new([free, bound], (p, t, u, f) => f[0] = -(f[1] = 2 * u[0] * (1 - u[1]) - u[1]));
    }

    private static Case Ode(Scheme scheme, Problem<double[]> problem, TimeGrid grid, SolveOptions options = null) =>
        Of(scheme, problem, grid, state => state, options);

    // The answer is all kept states and then the last time, which may be that of an event.
    private static Case Of<T>(
        Scheme scheme, Problem<T> problem, TimeGrid grid, Func<T, double[]> values, SolveOptions options = null) =>
        (change, onStep) =>
        {
            var solution = scheme.Solve(problem, grid, change(options ?? new()), step => onStep(step.Time));
            return [.. solution.States.SelectMany(values), solution.Times[^1]];
        };
}
