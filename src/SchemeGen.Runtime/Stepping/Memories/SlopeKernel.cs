using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The kernel t^-alpha / Gamma(1 - alpha) on the slopes of a piecewise linear function, at the end of a step.
/// </summary>
internal sealed class SlopeKernel(Derivative derivative) : PieceKernel
{
    // The kernel's integral is the sum of these multiples of t^Exponent.
    private readonly (double Coefficient, double Exponent)[] integral = Array.ConvertAll(
        derivative.Terms, term => (term.Coefficient * Special.ReciprocalGamma(2 - term.Alpha), 1 - term.Alpha));

    /// <inheritdoc/>
    public override int Width => 1;

    /// <inheritdoc/>
    public override InversePower[] Powers { get; } = Array.ConvertAll(
        derivative.Terms, term =>
            new InversePower(term.Coefficient * Special.ReciprocalGamma(1 - term.Alpha), term.Alpha));

    /// <summary>What the increment of a step gives to the derivative at its own end.</summary>
    public double LeadingWeight(double step)
    {
        var sum = 0.0;
        foreach (var (coefficient, exponent) in integral)
        {
            sum += coefficient * Math.Pow(step, exponent);
        }

        return sum / step;
    }

    /// <inheritdoc/>
    public override void FillBlock(double step, double gap, double earlier, Span<double> block)
    {
        // (lag + earlier)^b - lag^b, in a form that keeps its digits when the earlier step is short.
        var lag = step + gap;
        var logarithm = Exponential.LogOnePlus(earlier / lag);
        block[0] = 0;
        foreach (var (coefficient, b) in integral)
        {
            block[0] += coefficient * Math.Pow(lag, b) * b * logarithm * Exponential.Mean(-b * logarithm);
        }
    }

    /// <inheritdoc/>
    public override double FillMoments(double z, Span<double> moments, Span<double> sums)
    {
        sums[0] = Math.Exp(-z);
        moments[0] = Exponential.Mean(z, sums[0]);
        return sums[0];
    }
}
