using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;

namespace SchemeGen.Tests.Galerkin;

/// <summary>
/// Examples 4.1 and 4.2 of Zhang, Zeng, Jiang and Zhang, whose solution in time is 1 + t^alpha + t^(2 alpha).
/// </summary>
internal static class PaperExamples
{
    public static readonly SolveOptions EveryStep = new() { KeepEveryStep = true };

    public static Scheme Dg(int degree) => new Scheme[] { new Dg0(), new Dg1(), new Dg2(), new Dg3() }[degree];

    public static double Exact(double alpha, double t) => 1 + Math.Pow(t, alpha) + Math.Pow(t, 2 * alpha);

    public static double Caputo(double alpha, double t) =>
        Special.Gamma(1 + alpha) + Special.Gamma(1 + 2 * alpha) / Special.Gamma(1 + alpha) * Math.Pow(t, alpha);

    public static FractionalOde Ode(double alpha) => new(alpha, 1, (t, u) => -u) { Forcing = Driving(alpha, 1) };

    public static Subdiffusion Pde(double alpha, int cells) => new(new(Mesh.UnitInterval(cells), 1), alpha)
    {
        Initial = Sine,
        Source = Source.Separable(Driving(alpha, 4 * Math.PI * Math.PI), Sine),
        InitialProjection = Projection.L2,
    };

    public static double Sine(Point p) => Math.Sin(2 * Math.PI * p.X);

    /// <summary>sqrt(sum tau_n e_n^2), the measure of the paper's tables.</summary>
    public static double AverageError<T>(
        Scheme scheme, Problem<T> problem, TimeGrid grid, Func<double, T, double> error)
    {
        var sum = 0.0;
        scheme.Solve(problem, grid, onStep: step =>
        {
            sum += (step.Time - grid[step.Index - 1]) * Math.Pow(error(step.Time, step.State), 2);
            return true;
        });
        return Math.Sqrt(sum);
    }

    // D^alpha u + k u
    private static Forcing Driving(double alpha, double k) =>
        (k + Caputo(alpha, 0)) * Forcing.Power(0)
        + (k + Caputo(alpha, 1) - Caputo(alpha, 0)) * Forcing.Power(alpha)
        + k * Forcing.Power(2 * alpha);
}
