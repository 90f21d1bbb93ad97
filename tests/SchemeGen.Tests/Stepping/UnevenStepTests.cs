using SchemeGen.Schemes;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

/// <summary>
/// Whatever a step takes from earlier ones is exact for u = 1 + 2t, if it has the right ratio of their lengths.
/// </summary>
public class UnevenStepTests
{
    private const double Alpha = 0.6;

    // No step is as long as the one before it, and they both grow and shrink.
    private static readonly TimeGrid Grid =
        TimeGrid.From([0, 0.1, 0.16, 0.25, 0.3, 0.38, 0.5, 0.57, 0.67, 0.82, 0.9, 1]);

    [Theory]
    [InlineData(Linearisation.ExtrapolatedReaction, HistoryMethod.Compressed)]
    [InlineData(Linearisation.ExtrapolatedState, HistoryMethod.Compressed)]
    [InlineData(Linearisation.Implicit, HistoryMethod.Compressed)]
    [InlineData(Linearisation.Implicit, HistoryMethod.Direct)]
    public void L1AndItsExtrapolationsAreExactForALine(Linearisation linearisation, HistoryMethod history)
    {
        var ode = new FractionalOde(Alpha, 1.0, (t, u) => -u)
        {
            Forcing = 2 * DerivativeOfPower(Alpha, 1) + 1 + 2 * Forcing.Power(1),
        };
        var options = new SolveOptions { Linearisation = linearisation, History = history, KeepEveryStep = true };
        AssertIsTheLine(new L1().Solve(ode, Grid, options), 1e-10);
    }

    [Theory]
    [InlineData(HistoryMethod.Compressed), InlineData(HistoryMethod.Direct)]
    public void DgIsExactForALine(HistoryMethod history) => AssertIsTheLine(
        new Dg2().Solve(Quadratic((_, _) => { }), Grid, new() { History = history, KeepEveryStep = true }), 1e-8);

    // A poor guess costs iterations and leaves the result alone, so only the arguments of f show it. The first two
    // steps have too little past, and the bound leaves room for difference quotients.
    [Theory]
    [InlineData(true), InlineData(false)]
    public void NewtonsMethodStartsOnTheContinuationOfALine(bool galerkin)
    {
        var (misses, step) = (new List<double>(), 1);
        var ode = Quadratic((t, u) => misses.AddRange(step > 2 && t > Grid[step - 1] ? [Math.Abs(u - Line(t))] : []));
        Scheme scheme = galerkin ? new Dg2() : new L1();
        scheme.Solve(ode, Grid, onStep: done => (step = Math.Min(done.Index + 1, Grid.Steps)) > 0);
        Assert.InRange(misses.Max(), 0, 1e-4);
    }

    private static double Line(double t) => 1 + 2 * t;

    private static FractionalOde Quadratic(Action<double, double> watch) => new(Alpha, 1.0, (t, u) =>
    {
        watch(t, u);
        return Line(t) * Line(t) - u * u;
    })
    {
        Forcing = 2 * DerivativeOfPower(Alpha, 1),
    };

    private static void AssertIsTheLine(Solution<double[]> solution, double tolerance) => Assert.All(
        Enumerable.Range(0, Grid.Steps + 1), n => Assert.Equal(Line(Grid[n]), solution.States[n][0], tolerance));
}
