using System.Numerics.Tensors;
using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// An averaging b with a zero in the unit disc, as the Adams-Moulton methods have. The coefficients of omega / b then
/// grow exponentially, so the steps take omega / b_0 for weights and keep the last right-hand sides G = R + g - K u:
/// sum_j omega_(n-j) v^j = tau^alpha sum_k b_k G^(n-k).
/// </summary>
internal sealed class DirectAveraging
{
    // A simple zero of b on the circle keeps the coefficients within a few times the first.
    private const int ShortestTrial = 4096, Growth = 16;
    private readonly Semidiscrete system;
    private readonly double decay;
    private readonly double[] carried;
    private readonly Combination sum = new();
    private readonly (double[] B, DiscreteDerivative Omega, PowerDefect Defect)[] parts;

    // G^j is at j modulo the length.
    private readonly double[][] past;

    private DirectAveraging(ConvolutionScheme scheme, Semidiscrete system, TimeGrid grid, double tempering)
    {
        (this.system, decay, carried) = (system, Math.Exp(-tempering * grid.MeanStep), new double[system.Size]);
        var omega = Unaveraged(scheme, _ => 1);
        Steps = Unaveraged(scheme, alpha => 1 / scheme.Averaging(alpha, 1)[0]);
        parts = [.. system.Groups.Select(group =>
        {
            var derivative = new DiscreteDerivative(omega, group.Derivative.Terms, grid.MeanStep);
            var defect = new PowerDefect(derivative, derivative.Alpha, grid.Steps);
            return (Coefficients(scheme, group.Derivative, grid.Steps + 1), derivative, defect);
        })];
        var lags = Math.Max(1, parts.Max(part => part.B.Length) - 1);
        MemoryBudget.Demand(
            (double)lags * system.Size,
            Invariant($"An averaging over {lags} steps on {system.Size} unknowns"),
            "Choose an averaging that is a polynomial.");
        past = [.. Enumerable.Range(0, lags).Select(_ => new double[system.Size])];
    }

    /// <summary>The weights omega / b_0.</summary>
    public ConvolutionScheme Steps { get; }

    /// <summary>The averaging of a run, or null if its steps can divide by b.</summary>
    public static DirectAveraging? Create(
        ConvolutionScheme scheme, Semidiscrete system, TimeGrid grid, double tempering) =>
        system.Groups.Any(group => group.Derivative.Terms.Any(term => IsNeeded(scheme, term.Alpha, grid.Steps)))
            ? new(scheme, system, grid, tempering)
            : null;

    /// <summary>Whether the coefficients of omega / b grow, within some steps or a few thousand.</summary>
    public static bool IsNeeded(ConvolutionScheme scheme, double alpha, int steps)
    {
        if (!scheme.Has(SchemeTraits.AveragingMayVanish))
        {
            return false;
        }

        var w = new double[Math.Max(steps + 1, ShortestTrial)];
        scheme.SteppingWeights(alpha, w);
        return !(Math.Abs(TensorPrimitives.MaxMagnitude<double>(w)) <= Growth * Math.Abs(w[0]));
    }

    /// <summary>The load that the earlier right-hand sides give to step n. It lasts until the next call.</summary>
    public double[] Evaluate(int n)
    {
        for (var g = 0; g < parts.Length; g++)
        {
            var (b, group) = (parts[g].B, system.Groups[g]);
            sum.Clear();
            for (var k = 1; k < Math.Min(n, b.Length); k++)
            {
                sum.Add(b[k] / b[0] * Math.Pow(decay, k), past[(n - k) % past.Length]);
            }

            sum.Evaluate(group.Start, carried.AsSpan(group.Start, group.Length));
        }

        return carried;
    }

    /// <summary>What step n of a group misses of (t / tau)^alpha: the defect of omega / b, times b / b_0.</summary>
    public double Defect(int g, int n)
    {
        var (b, omega, defect) = parts[g];
        var total = defect.At(n) - omega.OfPower(omega.Alpha, n);
        for (var k = 0; k < Math.Min(n, b.Length); k++)
        {
            total += b[k] * omega.OfPower(omega.Alpha, n - k);
        }

        return total / b[0];
    }

    /// <summary>Keeps the right-hand side of a step that has been solved.</summary>
    public void Commit(in TimeStep step, double[] u)
    {
        var load = past[step.Index % past.Length];
        Array.Clear(load);
        system.AddRightSide(step.Time, step.Elapsed, u, load);
    }

    /// <summary>Saves the right-hand sides after a step, or restores them.</summary>
    public void Transfer(Archive archive, int step)
    {
        for (var j = step; j > Math.Max(0, step - past.Length); j--)
        {
            archive.Transfer(past[j % past.Length]);
        }
    }

    private static DerivedWeights Unaveraged(ConvolutionScheme scheme, Func<double, double> scale) => new(
        scheme,
        order: 1,
        (alpha, w) => TensorPrimitives.Multiply(scheme.Weights(alpha, w.Length), scale(alpha), w),
        (alpha, terms) => [.. scheme.UnaveragedBranches(alpha, terms).Select(part => part.Times(0, [scale(alpha)]))]);

    // Up to the last that is not lost in rounding.
    private static double[] Coefficients(ConvolutionScheme scheme, Derivative derivative, int count)
    {
        var b = scheme.Averaging(derivative.Alpha, count);
        return derivative.Terms.All(term => scheme.Averaging(term.Alpha, count).SequenceEqual(b))
            ? b[..(Array.FindLastIndex(b, value => Math.Abs(value) > 1e-18) + 1)]
            : throw new ArgumentException(
                $"{scheme} cannot solve {derivative}: its averaging has a zero in the unit disc and differs between "
                + "the orders, so the sum has no stable recurrence. Use CrankNicolsonLinear or Fbdf3.");
    }
}
