using System.Numerics.Tensors;
using SchemeGen.CompilerServices;
using SchemeGen.Linear;

namespace SchemeGen.Stepping;

/// <summary>
/// Estimates the error that a scheme with an integrated source owes to the initial value, once its run is over. It
/// finds the rate a at which the problem damps the offset, and applies the scheme to D u = a (1 - u) with u(0) = 1.
/// </summary>
internal sealed class OffsetResponse
{
    private const int MostSteps = 256;
    private readonly ConvolutionScheme scheme;
    private readonly double elapsed;
    private readonly int steps;

    /// <summary>The response of a run that has ended at step n. This replaces the system's Jacobian.</summary>
    public OffsetResponse(ConvolutionScheme scheme, Semidiscrete system, TimeGrid grid, int n, double[] u)
    {
        (this.scheme, elapsed, steps, Retained) = (scheme, grid.Elapsed(n), n, new double[system.Size]);
        double[] shifts = [.. system.Groups.Select(group => Shift(group.Derivative))];
        var nodal = new double[system.Size];
        foreach (var (g, (start, length, _)) in system.Groups.Index())
        {
            TensorPrimitives.Multiply(system.Initial.AsSpan(start, length), shifts[g], nodal.AsSpan(start, length));
        }

        try
        {
            system.Linearise(grid[n], u);
            system.Solve(shifts, new(SolvePurpose.Accurate, WithJacobian: true, n, elapsed), nodal, null, Retained);
        }
        catch (ConvergenceException)
        {
            // A mode grows on the time scale of the run, so nothing speaks for any damping.
            system.Initial.CopyTo(Retained, 0);
        }
    }

    /// <summary>(S M + K - J)^-1 S M u0, where S is the size of the derivative over the whole run.</summary>
    public double[] Retained { get; }

    /// <summary>The error at the end, relative to an offset of which the share S / (S + a) is retained.</summary>
    public double RelativeError(DifferencedSource differences, Derivative derivative, double share)
    {
        var rate = share < 1 ? Shift(derivative) * (1 / Math.Max(share, 1e-30) - 1) : 0;
        var coarse = TimeGrid.Uniform(elapsed, Math.Min(steps, MostSteps));
        var weights = new DiscreteDerivative(scheme, derivative.Terms, coarse.MeanStep).First(coarse.Steps + 1);
        var source = differences.On(coarse);
        var (backwards, error) = (new double[coarse.Steps], 0.0);
        for (var n = 1; n <= coarse.Steps; n++)
        {
            var memory = TensorPrimitives.Dot<double>(weights.AsSpan(1, n - 1), backwards.AsSpan(^(n - 1)));
            backwards[^n] = (source.OfInitialValue(derivative.Terms, n) + rate * source.OfPower(0, n) - memory)
                / (weights[0] + rate);

            // The error may pass through zero at the end, so the last half counts, scaled to the run's last step.
            var scaled = Math.Abs(backwards[^n] / source.Jump(n) - 1) * Math.Pow((double)n / steps, scheme.Order);
            error = 2 * n > coarse.Steps ? Math.Max(error, scaled) : 0;
        }

        return error;
    }

    private double Shift(Derivative derivative) =>
        derivative.Terms.Sum(term => Math.Abs(term.Coefficient) * Math.Pow(elapsed, -term.Alpha));
}
