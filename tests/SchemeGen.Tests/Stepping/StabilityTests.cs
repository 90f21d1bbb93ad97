using System.Globalization;
using System.Text.RegularExpressions;
using SchemeGen.CompilerServices;
using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

public partial class StabilityTests
{
    private static Subdiffusion Wave(double alpha) => new(new LagrangeSpace(Mesh.UnitInterval(64), 2), alpha)
    {
        Initial = p => Sin(PI * p.X),
        InitialRate = p => 0,
    };

    private static FractionalOde Decay(double alpha, double rate) =>
        new(alpha, 1.0, (t, u) => -rate * u) { InitialRate = alpha > 1 ? [0] : null };

    private static IReadOnlyList<string> Warnings<T>(
        Scheme scheme, Problem<T> problem, double end, int steps, Linearisation linearisation = default) =>
        scheme.Solve(problem, TimeGrid.Uniform(end, steps), new() { Linearisation = linearisation }).Warnings;

    private static void AssertSays(string cause, string wayOut, IEnumerable<string> warnings) =>
        Assert.Contains(wayOut, Assert.Single(warnings, warning => warning.Contains(cause)));

    // Of the backward difference formulas, only the first two are A-stable.
    [Fact]
    public void TheGeneratorKnowsWhichSchemesNeedNoWatching() => Assert.Equal(
        ["CorrectedBdf2", "Fbdf1", "Fbdf2", "Fbdf22", "Glbe", "L1"],
        Catalogue.Where(pair => ((ConvolutionScheme)pair.Value).IsStable).Select(pair => pair.Key).Order());

    [Theory]
    [InlineData("Fbdf4"), InlineData("Gngf5"), InlineData("CorrectedBdf5")]
    public void AHighOrderSchemeOnAWaveIsUnstable(string name) =>
        AssertSays($"{name} is unstable on this problem", "Fbdf2", Warnings(Catalogue[name], Wave(1.8), 4, 1000));

    [Fact]
    public void TheSchemeThatTheWarningNamesSolvesTheWave()
    {
        var solution = new Fbdf2().Solve(Wave(1.8), TimeGrid.Uniform(4, 4000));
        Assert.Equal(MittagLeffler.Evaluate(1.8, 1, -PI * PI * Pow(4, 1.8)), solution.Final.At(new(0.5, 0)), 1e-4);
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void UnstableModesThatAreStillTinyGiveNoWarning()
    {
        var solution = new Fbdf4().Solve(Wave(1.8), TimeGrid.Uniform(0.4, 100));
        var exact = MittagLeffler.Evaluate(1.8, 1, -PI * PI * Pow(0.4, 1.8));
        Assert.Equal(exact, solution.Final.At(new(0.5, 0)), 1e-5);
        Assert.Empty(solution.Warnings);
    }

    // At alpha = 1, BDF3 multiplies exp(i t) by 1.0436 in a step of 1: the root of delta_3(1 / r) = i, by mpmath.
    [Theory]
    [InlineData(1, 1), InlineData(1e15, 1), InlineData(1e-15, 1), InlineData(1, 20)]
    public void TheWarningGivesTheGrowthInAnyUnitsAndForAnyNumberOfEquations(double unit, int copies)
    {
        var rotation = new FractionalOde(1, [.. Enumerable.Repeat(0.0, 2 * copies - 1), unit], (t, u, f) =>
        {
            for (var i = 0; i < u.Length; i += 2)
            {
                (f[i], f[i + 1]) = (-u[i + 1] / unit, u[i] * unit);
            }
        });
        Assert.Matches(@"grows by 4\.3\d?% a step", Assert.Single(Warnings(new Fbdf3(), rotation, 200, 200)));
    }

    [Theory]
    [InlineData("Fbdf3"), InlineData("Fbdf4"), InlineData("Fbdf6"), InlineData("Gngf5"), InlineData("BtTheta")]
    public void AResolvedOscillatorIsQuiet(string name)
    {
        var solution = Catalogue[name].Solve(Decay(2, 1), TimeGrid.Uniform(20, 2000));
        Assert.Equal(Cos(20), solution.Final[0], 1e-3);
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void GrowthThatTheEquationHasIsNotBlamedOnTheScheme()
    {
        Assert.Empty(Warnings(new Fbdf4(), Decay(0.5, -3), 1, 30));
        Assert.Empty(Warnings(new Fbdf2(), Decay(0.5, -3), 1, 30, Linearisation.Lagged));
        var spiral = new FractionalOde(1, [1, 0], (t, u, f) => (f[0], f[1]) = (0.1 * u[0] - u[1], u[0] + 0.1 * u[1]));
        Assert.Empty(Warnings(new Fbdf3(), spiral, 50, 100));
    }

    [Fact]
    public void SumsAndMixturesOfOrdersAreChecked()
    {
        var sum = new FractionalOde(Derivative.Caputo(2) + 0.01 * Derivative.Caputo(0.5), 1.0, (t, u) => -u)
        {
            InitialRate = [0],
        };
        var mixture = new FractionalOde([1, 0.95], [1, 0], (t, u, f) => (f[0], f[1]) = (-u[1], u[0]));
        Assert.All([sum, mixture], ode =>
        {
            AssertSays("Fbdf4 is unstable", "Fbdf2", Warnings(new Fbdf4(), ode, 300, 200));
            Assert.Empty(Warnings(new Fbdf4(), ode, 30, 600));
        });
    }

    [Fact]
    public void ARunThatItsCallbackStopsIsCheckedWhereItStops() => AssertSays(
        "Fbdf4 is unstable",
        "Fbdf2",
        new Fbdf4().Solve(Decay(2, 1), TimeGrid.Uniform(600, 1000), onStep: step => step.Index < 30).Warnings);

    // The zero is at 1 + log(1 + 1/theta).
    [Fact]
    public void TheGeneratingFunctionIsCheckedWithTheRunsParameters()
    {
        var ode = Decay(0.5, 1);
        AssertSays("a zero inside the unit disc, near |z| = 0.25", "Fbdf2", Warnings(new Free(-1.4), ode, 1, 9));
        AssertSays("multiple zero on the unit circle", "Fbdf2", Warnings(new TripleZero(), ode, 1, 200));
        AssertSays("pole", "Fbdf2", Warnings(new Inverted(-1.4), ode, 1, 20));
        Assert.Empty(Warnings(new Free(0.25), ode, 1, 200));
    }

    // The limit is at z = -1, where W = (4 / tau)^alpha = 20 and the extrapolation is -1 or -3.
    [Theory]
    [InlineData(Linearisation.Lagged, 20), InlineData(Linearisation.ExtrapolatedState, 20.0 / 3)]
    [InlineData(Linearisation.ExtrapolatedReaction, 20.0 / 3)]
    public void AnExplicitReactionWarnsBeyondItsLimit(Linearisation linearisation, double limit)
    {
        Subdiffusion Rod(double rate) => new(new LagrangeSpace(Mesh.UnitInterval(20), 1), 0.5)
        {
            Diffusivity = 0.01,
            Initial = p => Sin(PI * p.X),
            Reaction = Reaction.From(u => -rate * u),
        };
        var (cause, scheme) = ($"Linearisation.{linearisation} is unstable", new Fbdf2());
        AssertSays(cause, "Implicit", Warnings(scheme, Decay(0.5, 1.1 * limit), 1, 100, linearisation));
        AssertSays(cause, "Implicit", Warnings(scheme, Rod(1.1 * limit), 1, 100, linearisation));
        Assert.Empty(Warnings(scheme, Decay(0.5, 0.7 * limit), 1, 100, linearisation));
        Assert.Empty(Warnings(scheme, Rod(0.7 * limit), 1, 100, linearisation));
    }

    [Fact]
    public void AnExplicitReactionIsCheckedOnAGradedGrid() => AssertSays(
        "Lagged is unstable",
        "Implicit",
        new L1().Solve(Decay(0.5, 40), TimeGrid.Graded(1, 100, 3), new() { Linearisation = Linearisation.Lagged })
            .Warnings);

    [Theory]
    [InlineData(17), InlineData(20), InlineData(25), InlineData(60)]
    public void AReactionThatGrowsTooStiffIsBlamedWhetherItCyclesOrOverflows(double rate)
    {
        var logistic = new FractionalOde(0.5, 1e-3, (t, u) => rate * t * u * (1 - u));
        var scheme = new Fbdf2 { CorrectionCount = 4 };
        string[] said = [];
        var failure = Record.Exception(
            () => said = [.. Warnings(scheme, logistic, 1, 100, Linearisation.ExtrapolatedState)]);
        AssertSays("Linearisation.ExtrapolatedState", "Implicit", said = failure is null ? said : [failure.Message]);

        // At u = 1 and t = 1 a sawtooth grows by less than 2 rate / W_0, where W_0 = sqrt(150).
        var percent = Regex.Match(said[0], @"by (\S+)% a step").Groups[1].Value;
        Assert.InRange(double.Parse(percent, CultureInfo.InvariantCulture), 0, 200 * rate / Sqrt(150));
    }

    // The starting block is implicit, and takes the steps in which the reaction is stiff.
    [Fact]
    public void AStiffStartThatDoesNoHarmIsQuiet() => Assert.DoesNotContain(
        Warnings(
            new Fbdf4 { CorrectionCount = 4 },
            new FractionalOde(0.5, 1.0, (t, u) => -100 * u * u),
            1,
            100,
            Linearisation.Lagged),
        warning => warning.Contains("unstable"));

    [Fact]
    public void AnOverflowNamesTheInstabilityAndABlowUpDoesNot()
    {
        var overflow = Assert.Throws<ConvergenceException>(() => Warnings(new Fbdf6(), Decay(2, 1), 6000, 3000));
        Assert.Contains("Fbdf6 is unstable", overflow.Message);
        Assert.DoesNotContain("blow up", overflow.Message);
        Assert.NotNull(overflow.Step);

        Assert.Contains("Lagged is unstable", Failure(u => -100 * u * u, Linearisation.Lagged));
        Assert.DoesNotContain("unstable", Failure(u => u * u, Linearisation.Lagged));
        Assert.DoesNotContain("unstable", Failure(u => u * u, Linearisation.Implicit));

        static string Failure(Func<double, double> f, Linearisation linearisation) =>
            Assert.Throws<ConvergenceException>(
                () => Warnings(
                    new Gngf2 { CorrectionCount = 0 }, new FractionalOde(0.5, 1, (t, u) => f(u)), 1, 99, linearisation))
                .Message;
    }

    [Theory]
    [InlineData("Trapezoidal", 0.9), InlineData("Trapezoidal", 1.9), InlineData("CrankNicolsonLinear", 1)]
    [InlineData("CrankNicolsonPower", 0.9)]
    public void RingingOnAStiffModeIsReported(string name, double alpha) =>
        AssertSays("rings", "Fbdf2", Warnings(Catalogue[name], Decay(alpha, 1e5), 1, 50));

    [Fact]
    public void RoughDataRingWhereSmoothDataDoNot()
    {
        Subdiffusion Rod(Func<Point, double> start) =>
            new(new LagrangeSpace(Mesh.UnitInterval(200), 1), 1) { Initial = start };
        Assert.All(new Scheme[] { new CrankNicolsonLinear(), new BtTheta(0.499) { CorrectionCount = 0 } }, scheme =>
        {
            AssertSays("rings", "Fbdf2", Warnings(scheme, Rod(p => p.X < 0.5 ? 1 : 0), 0.2, 20));
            Assert.Empty(Warnings(scheme, Rod(p => Sin(PI * p.X)), 0.2, 20));
        });
    }

    [Fact]
    public void AJumpInTheLastStepsIsNotRinging() => Assert.All(Enumerable.Range(91, 9), jump => Assert.Empty(
        Warnings(new Fbdf3(), new FractionalOde(0.5, 1.0, (t, u) => 1e4 * ((t > jump + 0.5 ? 2 : 1) - u)), 100, 100)));

    [Fact]
    public void ASmoothRunEvaluatesItsReactionOnlyForItsSteps()
    {
        var calls = 0;
        Warnings(new Fbdf1 { CorrectionCount = 0 }, new FractionalOde(0.5, 1.0, F), 1, 1000, Linearisation.Lagged);
        Assert.Equal(1000, calls);

        double F(double t, double u)
        {
            calls++;
            return -u;
        }
    }

    [GeneratingFunction("(1 - z)^alpha * ((1 + z)/2)^3")]
    private sealed partial class TripleZero;

    [GeneratingFunction("(1 - z)^alpha * (1 + theta*(1 - exp(z - 1)))"), Parameter("theta")]
    private sealed partial class Free;

    [GeneratingFunction("(1 - z)^alpha / (1 + theta*(1 - exp(z - 1)))^2"), Parameter("theta")]
    private sealed partial class Inverted;
}
