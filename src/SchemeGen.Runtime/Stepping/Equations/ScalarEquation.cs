using System.Runtime.CompilerServices;

namespace SchemeGen.Stepping;

/// <summary>
/// The right-hand side f(t, u) of a system with one unknown, M = 1 and K = 0, and its derivative in u.
/// </summary>
internal sealed record ScalarReaction(Func<double, double, double> Value, Func<double, double, double>? Slope);

/// <summary>Solves shift u = given + f(t, u), keeping the slope from step to step while that converges.</summary>
internal sealed class ScalarEquation(Run run, ScalarReaction reaction, double shift)
{
    private const int MostIterations = 100, MostHalvings = 30;

    // An iteration that stalls below this relative change has reached the rounding errors of its equation.
    private const double RoundingLevel = 1e-10;

    private readonly Func<double, double, double> f = reaction.Value;

    // A slope that served the last steps removes at least nine tenths of the error, so a change this small ends it.
    private readonly double acceptable = 10 * run.NewtonTolerance;
    private double inverseSlope = double.NaN;

    /// <summary>One correction of a guess that has this residual, with the slope of the last steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Correct(double guess, double residual) => double.MultiplyAddEstimate(residual, inverseSlope, guess);

    /// <summary>Whether that correction was so small that it is the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Accepts(double guess, double u) => Math.Abs(u - guess) < acceptable * Math.Abs(guess);

    /// <summary>The solution of step n at time t, from a guess or, if that fails, from the previous value.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public double Solve(int n, double t, double given, double guess, double previous)
    {
        var u = Correct(guess, Residual(t, given, guess));
        if (Accepts(guess, u))
        {
            return u;
        }

        var lastChange = u - guess;
        for (var iteration = 0; iteration < 4 && double.IsFinite(u); iteration++)
        {
            run.Statistics.NewtonIterations++;
            var change = Residual(t, given, u) * inverseSlope;
            var rate = change == 0 ? 0 : Math.Abs(change / lastChange);
            if (!(rate < 0.1))
            {
                break;
            }

            (u, lastChange) = (u + change, change);
            if (Math.Abs(change) * rate <= 0.1 * run.NewtonTolerance * Math.Abs(u))
            {
                return u;
            }
        }

        return Newton(n, t, given, previous);
    }

    // Newton's method with a line search, which also backs away from where f is not defined.
    private double Newton(int n, double t, double given, double u)
    {
        var (residual, floor) = (Residual(t, given, u), Math.Abs(given / shift));
        if (!double.IsFinite(residual))
        {
            throw run.NotFinite(n, double.IsFinite(given) ? Invariant($"f(t, u) for u = {u:G6}") : "The forcing");
        }

        for (var iteration = 0; iteration < MostIterations && double.IsFinite(residual); iteration++)
        {
            run.Statistics.NewtonIterations++;
            var slope = Slope(t, u, floor);
            inverseSlope = 1 / (shift - (double.IsFinite(slope) ? slope : 0));
            var change = residual * inverseSlope;
            var next = Residual(t, given, u + change);
            var size = Math.Max(Math.Abs(u), Math.Abs(given * inverseSlope));
            var stalled = Math.Abs(change) <= RoundingLevel * size && Math.Abs(next) > Math.Abs(residual) / 2;
            if (Math.Abs(change) <= run.NewtonTolerance * size || stalled)
            {
                return inverseSlope > 0 ? u + change : throw run.StepTooLong(n);
            }

            for (var halving = 0; halving < MostHalvings && !(Math.Abs(next) < Math.Abs(residual)); halving++)
            {
                change /= 2;
                next = Residual(t, given, u + change);
            }

            if (!double.IsFinite(next))
            {
                throw run.NotFinite(n, Invariant($"f(t, u) for u = {u + change:G6}"));
            }

            (u, residual) = (u + change, next);
        }

        throw run.NewtonFailure(n, Math.Abs(residual));
    }

    private double Residual(double t, double given, double u) => given - shift * u + f(t, u);

    private double Slope(double t, double u, double typical)
    {
        run.Statistics.Jacobians++;
        if (reaction.Slope is { } slope)
        {
            return slope(t, u);
        }

        var h = 1e-8 * (u != 0 ? Math.Max(Math.Abs(u), 1e-4 * typical) : typical > 0 ? typical : 1);
        var value = f(t, u);
        var forward = (f(t, u + h) - value) / h;
        return double.IsFinite(forward) ? forward : (value - f(t, u - h)) / h;
    }
}
