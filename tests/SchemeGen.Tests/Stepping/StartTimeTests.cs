using SchemeGen.Numerics;
using SchemeGen.Schemes;

namespace SchemeGen.Tests.Stepping;

/// <summary>On a grid that does not start at 0, f gets the time itself and the memory counts from the start.</summary>
public class StartTimeTests
{
    private const double Alpha = 0.6;
    private const int Steps = 40;
    private static readonly SolveOptions EveryStep = new() { KeepEveryStep = true };

    // The solution rests for half of the run. A step whose guess is perfect is accepted on one value of f, so a wrong
    // time in that value shows only here: the solution would go on resting.
    [Theory]
    [InlineData(2, 1, 0), InlineData(-3, 1, 0), InlineData(2, 1, 0.5), InlineData(-3, 1, 0.5), InlineData(2, 2, 0.5)]
    public void EachStepSolvesTheGrunwaldLetnikovEquationAtItsOwnTime(double start, int size, double forcing)
    {
        double Ramp(double t) => Math.Max(0, t - start - 0.5);
        var ode = Equation(size, (t, u) => Ramp(t) - (u - 1), forcing == 0 ? null : forcing * Forcing.Power(1));
        var grid = TimeGrid.Uniform(start + 1, Steps, start);
        var solution = new Fbdf1 { CorrectionCount = 0 }.Solve(ode, grid, EveryStep);

        // tau^-alpha sum_j w_j v_(n-j) = ramp(t_n) - v_n + forcing (t_n - start), for v = u - 1.
        var (w, v, scale) = (new double[Steps + 1], new double[Steps + 1], Math.Pow(Steps, Alpha));
        w[0] = 1;
        for (var n = 1; n <= Steps; n++)
        {
            w[n] = (n - 1 - Alpha) * w[n - 1] / n;
            var (elapsed, past) = ((double)n / Steps, Enumerable.Range(1, n).Sum(j => w[j] * v[n - j]));
            v[n] = (Ramp(start + elapsed) + forcing * elapsed - scale * past) / (scale + 1);
            Assert.Equal(1 + v[n], solution.States[n][size - 1], 1e-10);
        }
    }

    [Theory]
    [InlineData(2, 1), InlineData(-3, 1), InlineData(2, 2)]
    public void StartingWeightsAreExactForAPowerOfTheTimeSinceTheStart(double start, int size)
    {
        double Exact(double t) => 1 + Math.Pow(t - start, Alpha);
        var ode = Equation(size, (t, u) => Special.Gamma(1 + Alpha) + Exact(t) * Exact(t) - u * u, null);
        var grid = TimeGrid.Uniform(start + 1, Steps, start);
        var solution = new Fbdf2 { CorrectionCount = 2 }.Solve(ode, grid, EveryStep);
        Assert.All(
            Enumerable.Range(0, Steps + 1), n => Assert.Equal(Exact(grid[n]), solution.States[n][size - 1], 1e-9));
    }

    private static FractionalOde Equation(int size, Func<double, double, double> f, Forcing? forcing) => size == 1
        ? new(Alpha, 1.0, f) { Forcing = forcing }
        : new(Alpha, [1.0, 1.0], (t, u, r) => (r[0], r[1]) = (f(t, u[0]), f(t, u[1]))) { Forcing = forcing };
}
