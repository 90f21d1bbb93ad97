using SchemeGen.Numerics;
using SchemeGen.Schemes;

namespace SchemeGen.Tests.Stepping;

/// <summary>Equations with known solutions, and the check of an observed order.</summary>
internal static class Refinement
{
    public static readonly Dictionary<string, Scheme> Catalogue = new Scheme[]
    {
        new Fbdf1(), new Fbdf2(), new Fbdf3(), new Fbdf4(), new Fbdf5(), new Fbdf6(),
        new Gngf2(), new Gngf3(), new Gngf4(), new Gngf5(), new Gngf6(),
        new BnTheta(0.25), new BtTheta(0.25), new Trapezoidal(), new CrankNicolsonLinear(), new CrankNicolsonPower(),
        new L1(), new CorrectedBdf2(), new CorrectedBdf3(),
        new CorrectedBdf4(), new CorrectedBdf5(), new CorrectedBdf6(),
        new Glbe(), new Fbdf22(),
    }.ToDictionary(scheme => scheme.GetType().Name);

    public static FractionalOde Relaxation(double alpha) => new(alpha, 1.0, (t, u) => -u);

    /// <summary>The Caputo derivative of t^power.</summary>
    public static Forcing DerivativeOfPower(double alpha, double power) =>
        Special.Gamma(power + 1) / Special.Gamma(power + 1 - alpha) * Forcing.Power(power - alpha);

    public static double Final(
        Scheme scheme, FractionalOde ode, int steps, SolveOptions? options = null, double end = 1) =>
        scheme.Solve(ode, TimeGrid.Uniform(end, steps), options).Final[0];

    /// <summary>From steps to twice as many, the error falls at this order and ends below the bound.</summary>
    public static void AssertOrder(double order, double bound, int steps, Func<int, double> error, double slack = 0.15)
    {
        var (coarse, fine) = (Math.Abs(error(steps)), Math.Abs(error(2 * steps)));
        var observed = Math.Log2(coarse / fine);
        Assert.True(
            Math.Abs(observed - order) <= slack && fine <= bound,
            $"Errors {coarse:E2} and {fine:E2} give order {observed:F3}; "
            + $"expected order {order} and at most {bound:E1}.");
    }
}
