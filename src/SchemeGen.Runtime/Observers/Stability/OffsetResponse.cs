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
    private readonly DifferencedSource differences;
    private readonly double elapsed;
    private readonly int steps;

    /// <summary>The response of a run that has ended at step n. This replaces the system's Jacobian.</summary>
    public OffsetResponse(
        ConvolutionScheme scheme, DifferencedSource differences, Semidiscrete system, TimeGrid grid, int n, double[] u)
    {
        (this.scheme, this.differences, elapsed, steps) = (scheme, differences, grid.Elapsed(n), n);
        (Retained, Push, NonlinearError) = (new double[system.Size], new double[system.Size], new double[system.Size]);
        double[] shifts = [.. system.Groups.Select(group => Shift(group.Derivative))];
        var (nodal, above, below) = (new double[system.Size], new double[system.Size], new double[system.Size]);
        foreach (var (g, (start, length, derivative)) in system.Groups.Index())
        {
            var initial = system.Initial.AsSpan(start, length);
            var kick = derivative.Alpha > 1 ? 0 : Math.Abs(Errors(derivative, 0).Take(3).MaxBy(Math.Abs));
            TensorPrimitives.Multiply(initial, shifts[g], nodal.AsSpan(start, length));
            TensorPrimitives.Multiply(initial, 1 + kick, above.AsSpan(start, length));
            TensorPrimitives.Multiply(initial, 1 - kick, below.AsSpan(start, length));
        }

        var request = new SolveRequest(SolvePurpose.Accurate, WithJacobian: false, n, elapsed);
        try
        {
            if (system.Reaction != ReactionForm.None)
            {
                // The first steps are off by a share of u0. What R does not make of that linearly stays as a source.
                var (load, t) = (new double[system.Size], grid[1]);
                system.AddRightSide(t, grid.Elapsed(1), system.Initial, load);
                system.Solve(shifts, request, null, load, Push);
                Array.Clear(load);
                system.AddReaction(t, -2.0 / n, system.Initial, load);
                system.AddReaction(t, 1.0 / n, above, load);
                system.AddReaction(t, 1.0 / n, below, load);
                Array.Fill(NonlinearError, double.PositiveInfinity);
                request = request with { WithJacobian = system.Linearise(grid[n], u) };
                Grows = request.WithJacobian && system.Outgrows(shifts);
                if (Norms.IsFinite(system, load))
                {
                    Array.Clear(NonlinearError);
                    system.Solve(shifts, request with { WithJacobian = false }, null, load, NonlinearError);
                }
            }

            system.Solve(shifts, request, nodal, null, Retained);
        }
        catch (ConvergenceException)
        {
            Grows = true;
        }
    }

    /// <summary>Whether a mode grows on the time scale of the run.</summary>
    public bool Grows { get; }

    /// <summary>How far the right-hand side at u0 would move the solution over the run.</summary>
    public double[] Push { get; }

    /// <summary>The error of first order that a nonlinear reaction makes of the offset.</summary>
    public double[] NonlinearError { get; }

    /// <summary>(S M + K - J)^-1 S M u0, where S is the size of the derivative over the whole run.</summary>
    public double[] Retained { get; }

    /// <summary>The error at the end, relative to an offset of which the share S / (S + a) is retained.</summary>
    public double RelativeError(Derivative derivative, double share)
    {
        // The error may pass through zero at the end, so the last three quarters count, scaled to the run's steps.
        var errors = Errors(derivative, Shift(derivative) * (Grows ? -1 : Math.Max(0, 1 / Math.Max(share, 1e-30) - 1)));
        return errors.Index().Skip(errors.Length / 4)
            .Max(error => Math.Abs(error.Item) * Math.Pow((double)errors.Length / steps, scheme.Order));
    }

    // u^n - 1 from step 1 on, on a grid that is no finer than it need be.
    private double[] Errors(Derivative derivative, double rate)
    {
        var coarse = TimeGrid.Uniform(elapsed, Math.Min(steps, MostSteps));
        var weights = new DiscreteDerivative(scheme, derivative.Terms, coarse.MeanStep).First(coarse.Steps + 1);
        var (source, backwards, errors) = (differences.On(coarse), new double[coarse.Steps], new double[coarse.Steps]);
        for (var n = 1; n <= coarse.Steps; n++)
        {
            var memory = TensorPrimitives.Dot<double>(weights.AsSpan(1, n - 1), backwards.AsSpan(^(n - 1)));
            backwards[^n] = (source.OfLastDatum(derivative.Terms, n) + rate * source.OfPower(0, n) - memory)
                / (weights[0] + rate);
            errors[n - 1] = backwards[^n] / source.Jump(n) - 1;
        }

        return errors;
    }

    private double Shift(Derivative derivative) =>
        derivative.Terms.Sum(term => Math.Abs(term.Coefficient) * Math.Pow(elapsed, -term.Alpha));
}
