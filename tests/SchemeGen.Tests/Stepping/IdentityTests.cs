using SchemeGen.Fem;
using SchemeGen.Schemes;
using static System.Math;
using static SchemeGen.BoundaryCondition;

namespace SchemeGen.Tests.Stepping;

/// <summary>Each case is a run with a number in it. It resumes with that number, and with no other.</summary>
public sealed partial class IdentityTests : IDisposable
{
    private static readonly TimeGrid Grid = TimeGrid.Uniform(2, 40);
    private static readonly FractionalOde Decay = new(0.6, 1.0, (t, u) => -u);
    private static readonly LagrangeSpace Square = new(Mesh.UnitSquare(3), 1);

    private static readonly Dictionary<string, (string Cause, Func<double, Case> Make)> Changes = new()
    {
        ["early pulse"] = ("the forcing differs by t", x => Forced(Forcing.From(t => x * Pulse(t, 0.05)))),
        ["late pulse"] = ("the forcing", x => Forced(Forcing.From(t => x * Pulse(t, 1.8)))),
        ["pulse inside a step"] = ("the forcing", x => Forced(Forcing.From(t => t is > 0 and < 1e-4 ? x : 0))),
        ["pulse after a pole"] = ("the forcing", x => Of(
            new Dg1(),
            new FractionalOde(0.6, 0.0, (t, u) => -u) { Forcing = Forcing.From(t => Pow(t, -0.9) + x * t) },
            TimeGrid.Graded(2, 40, 10))),
        ["Dirac mass"] = ("1 Dirac there", x => Forced(x * Forcing.Dirac)),
        ["tiny term"] = ("the forcing", x => Forced(Forcing.From(t => 1e20 * t) + Forcing.From(t => 1e-20 * x))),
        ["given derivative"] = ("a derivative at the start", x => Forced(Forcing.From(Sin, [x]))),
        ["pulse in f"] = ("the right-hand side", x => Ode(0, (t, u) => 1 - x * Pulse(t, 0.3) * u - u)),
        ["band of states"] = ("the right-hand side", x => Ode(1, (t, u) => u is > 0.6 and < 0.61 ? -x * u : -u)),
        ["f at rest"] = ("the right-hand side", x => Ode(300, (t, u) => x * (300 - u))),
        ["trace component"] = ("the right-hand side", x => Pair(1e-12, x)),
        ["trace initial value"] = ("the initial value", x => Pair(1e-12 * x, 1)),
        ["initial rate"] = ("the initial rate", x => Of(
            new FractionalOde(1.5, 1.0, (t, u) => -u) { InitialRate = [x] })),
        ["tempering"] = ("the tempering", x => Of(new FractionalOde(0.6, 1.0, (t, u) => -u) { Tempering = x })),
        ["starting values"] = ("starting value 1", x => Of(
            new Fbdf2 { CorrectionCount = 2 },
            new FractionalOde(0.6, 1.0, (t, u) => -u) { StartingValues = t => [1 - x * Pow(t, 0.6)] })),
        ["times with one sum"] = ("a time of the grid", x => Of(
            new L1(), Decay, TimeGrid.From([0, x, 4 - x, .. Enumerable.Range(5, 38).Select(n => (double)n)]))),
        ["outputs with one sum"] = ("an output time", x => With(new() { OutputTimes = [x / 2, 2 - x / 2] })),
        ["history tolerance"] = ("HistoryTolerance", x => With(new() { HistoryTolerance = 1e-8 * x })),
        ["Newton tolerance"] = ("NewtonTolerance", x => With(new() { NewtonTolerance = 1e-8 * x })),
        ["first step"] = ("LagFirstStep", x => With(
            new() { Linearisation = Linearisation.ExtrapolatedState, LagFirstStep = x > 1 })),
        ["weights"] = ("a weight of the scheme Twin", x => Twins(x, new Weighted.Twin())),
        ["exponents"] = ("a correction exponent", x => Of(x > 1 ? new Halved.Twin() : new Corrected.Twin(), Decay)),
        ["traits"] = ("the difference of the source", x => Twins(x, new Integrated.Twin())),
        ["degree"] = ("the order of the scheme", x => Of(x > 1 ? new Quadratic.Twin() : new Linear.Twin(), Decay)),
        ["mesh size"] = ("a vertex of the mesh", x => Of(
            new Subdiffusion(new(Mesh.Rectangle(default, new(x, x), 3, 3), 1), 0.6) { Initial = p => 1 })),
        ["element"] = ("the element", x => Of(
            new Subdiffusion(x > 1 ? new(Mesh.UnitInterval(3), 2) : new(Mesh.UnitInterval(6), 1), 0.6))),
        ["lumping"] = ("LumpedMass", x => Of(new Subdiffusion(Square, 0.6) { LumpedMass = x > 1 })),
        ["poor conductor"] = ("the diffusivity", x => Of(
            new Subdiffusion(Square, 0.6) { Diffusivity = Diffusivity.From(p => p.X < 0.3 ? 1e-15 * x : 1) })),
        ["weak direction"] = ("the diffusivity", x => Of(
            new Subdiffusion(Square, 0.6) { Diffusivity = new SymmetricTensor(1, 1e-15 * x) })),
        ["Robin"] = ("the Robin coefficient on 'top'", x => Bounded(Robin(1e-15 * x, 1).On("top"))),
        ["fixed nodes"] = ("the set of fixed nodes", x => Bounded(Neumann(0).On(x > 1 ? "top" : "left"))),
        ["steady wall"] = ("the Dirichlet value on 'top'", x => Bounded(Dirichlet(1e-20 * x).On("top"), Dirichlet(1))),
        ["wall pulse"] = ("the Dirichlet value", x => Bounded(Dirichlet((p, t) => x * Pulse(t, 0.1)))),
        ["flux pulse"] = ("the flux on 'top'", x => Bounded(Neumann((p, t) => x * Pulse(t, 0.1)).On("top"))),
        ["tiny profile"] = ("the source", x => Heated(Source.From(p => 1e20) + Source.From(p => 1e-20 * x))),
        ["moved well"] = ("the source", x => Heated(
            Source.From(p => (p - new Point(0.4 * x, 0.5)).Length < 0.02 ? 1 : 0))),
        ["local pulse"] = ("the source", x => Heated(Source.From((p, t) => p.Length < 0.2 ? x * Pulse(t, 0.1) : 1))),
        ["reaction"] = ("the reaction", x => Reacting(Reaction.From(u => u > 1.5 ? 3 - x * u : 3 - u))),
        ["reaction pulse"] = ("the reaction", x => Reacting(Reaction.From((p, t, u) => x * p.X * Pulse(t, 0.2) - u))),
        ["projected value"] = ("the initial value", x => Of(
            new Subdiffusion(Square, 0.6) { Initial = p => x * p.Y, InitialProjection = Projection.Ritz })),
    };

    private readonly ScratchFolder folder = new();

    // Returns the first step that it takes.
    private delegate int Case(Func<SolveOptions, SolveOptions> change, int last);

    public static IEnumerable<object[]> Names => Changes.Keys.Select(name => new object[] { name });

    private string Saved => folder["run.checkpoint"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void AChangeIsRefusedByName(string name)
    {
        var (cause, make) = Changes[name];
        Save(make(1));
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Resume(make(1.001))).Message);
        Assert.Equal(25, Resume(make(1)));
    }

    [Fact]
    public void AnotherMachineMayRoundOtherwise()
    {
        // The tail of the forcing, and f at the equilibrium, are nothing but rounding errors.
        static Case Make(double one) => Of(new FractionalOde(0.6 * one, 0.1 * one, (t, u) => 0.3 * one - 3 * u)
        {
            Forcing = 1e-30 * one * Forcing.From(t => one - Tanh(100 * t)),
        });
        Save(Make(1));
        Assert.Equal(25, Resume(Make(BitIncrement(1))));
    }

    [Fact]
    public void TheSolverAndTheThreadsMayDiffer()
    {
        var run = Reacting(Reaction.From((p, t, u) => p.X - u * u));
        run(options => options with { Checkpoint = new(Saved), LinearSolver = LinearSolver.Direct, Threads = 1 }, 24);
        var iterative = LinearSolver.ConjugateGradients();
        Assert.Equal(25, run(options => options with { ResumeFrom = Saved, LinearSolver = iterative }, 25));
    }

    [Fact]
    public void AFunctionMayFailBesideThePathAndIsNeverCalledOutsideTheGrid()
    {
        var (earliest, latest) = (double.MaxValue, double.MinValue);
        Case Make(double rate) => Of(
            new Fbdf2 { CorrectionCount = 0 },
            new FractionalOde(0.6, [0.5, 0.5], (t, u, f) =>
            {
                (earliest, latest) = (Min(earliest, t), Max(latest, t));
                f[1] = -(f[0] = Abs(u[0] + u[1] - 1) < 1e-7 ? -rate * u[0] : throw new InvalidOperationException());
            }),
            TimeGrid.Uniform(end: 0.7, 40, start: 0.1),
            new() { Linearisation = Linearisation.Lagged });
        Save(Make(1));
        Assert.Equal(25, Resume(Make(1)));
        Assert.Throws<InvalidDataException>(() => Resume(Make(1.001)));
        Assert.Equal((0.1, 0.7), (earliest, latest));
    }

    [Fact]
    public void ALongRunIsSampledOnceAndSparselyHoweverOftenItIsSaved()
    {
        const int Steps = 1_000_000;
        var calls = 0;
        Case Make(double height) => Of(
            new Fbdf2(),
            new FractionalOde(0.6, 0.0, (t, u) => -u)
            {
                Forcing = Forcing.From(t => ++calls > 0 && t is > 300_000 and <= 300_016 ? height : 1),
            },
            TimeGrid.Uniform(Steps, Steps));
        Make(2)(options => options with { Checkpoint = new(Saved) { EverySteps = 100_000 } }, 400_000);
        Assert.InRange(calls - 400_000, 0, (1 << 17) + 400_000 / 16);

        // A file that a resumed run has saved is as good as the first.
        Make(2)(options => options with { ResumeFrom = Saved, Checkpoint = new(Saved) }, 400_010);
        Assert.Throws<InvalidDataException>(() => Resume(Make(3)));
        Assert.Equal(400_011, Resume(Make(2)));
    }

    private static double Pulse(double t, double at) => Abs(t - at) < 0.02 ? 1 : 0;

    private static Case Of<T>(Scheme scheme, Problem<T> problem, TimeGrid grid = null, SolveOptions options = null) =>
        (change, last) =>
        {
            var first = 0;
            scheme.Solve(problem, grid ?? Grid, change(options ?? new()), step =>
            {
                first = first == 0 ? step.Index : first;
                return step.Index < last;
            });
            return first;
        };

    private static Case Of<T>(Problem<T> problem) => Of(new Fbdf2(), problem);

    private static Case With(SolveOptions options) => Of(new Fbdf2(), Decay, Grid, options);

    private static Case Ode(double initial, Func<double, double, double> f) => Of(new FractionalOde(0.6, initial, f));

    private static Case Forced(Forcing forcing) =>
        Of(new Fbdf22(), new FractionalOde(0.6, 0.0, (t, u) => -u) { Forcing = forcing });

    private static Case Pair(double trace, double rate) =>
        Of(new FractionalOde(0.6, [1e20, trace], (t, u, f) => (f[0], f[1]) = (-u[0], -rate * u[1])));

    private static Case Twins(double x, Scheme other) => Of(x > 1 ? other : new Plain.Twin(), Decay);

    private static Case Bounded(params BoundaryCondition[] conditions) =>
        Of(new Subdiffusion(Square, 0.6) { Boundary = conditions });

    private static Case Heated(Source source) => Of(new Subdiffusion(Square, 0.6) { Source = source });

    private static Case Reacting(Reaction reaction) =>
        Of(new Subdiffusion(Square, 0.6) { Reaction = reaction, Boundary = [Neumann(0)] });

    private void Save(Case run) => run(options => options with { Checkpoint = new(Saved) }, 24);

    private int Resume(Case run) => run(options => options with { ResumeFrom = Saved }, 25);

    internal static partial class Plain
    {
        [GeneratingFunction("(1 - z)^alpha")]
        internal sealed partial class Twin;
    }

    internal static partial class Weighted
    {
        [GeneratingFunction("(1 - z)^alpha * (5/4 - z/4)^alpha")]
        internal sealed partial class Twin;
    }

    internal static partial class Corrected
    {
        [GeneratingFunction("(1 - z)^alpha"), CorrectionExponents("k*alpha", Count = 1)]
        internal sealed partial class Twin;
    }

    internal static partial class Halved
    {
        [GeneratingFunction("(1 - z)^alpha"), CorrectionExponents("k*alpha/2", Count = 1)]
        internal sealed partial class Twin;
    }

    internal static partial class Integrated
    {
        [GeneratingFunction("(1 - z)^alpha"), IntegratedSource(Times = 1)]
        internal sealed partial class Twin;
    }

    internal static partial class Linear
    {
        [DiscontinuousGalerkin(Degree = 1)]
        internal sealed partial class Twin;
    }

    internal static partial class Quadratic
    {
        [DiscontinuousGalerkin(Degree = 2)]
        internal sealed partial class Twin;
    }
}
