namespace SchemeGen.Numerics;

/// <summary>
/// The Mittag-Leffler function E(alpha, beta; z), the sum of z^k / Gamma(alpha k + beta), on the real line.
/// The solution of D^alpha u = lambda u with u(0) = 1 is E(alpha, 1; lambda t^alpha).
/// </summary>
/// <remarks>The relative error is below 1e-12; next to a zero it is relative to the size of the oscillation.</remarks>
public static class MittagLeffler
{
    private const double MinBeta = -10;
    private const double MaxBeta = 100;

    /// <summary>The one-parameter function, for which beta = 1.</summary>
    /// <param name="alpha">The order, in (0, 2].</param>
    /// <param name="z">Any finite number.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    /// <exception cref="OverflowException">The value exceeds the range of a double.</exception>
    public static double Evaluate(double alpha, double z) => Evaluate(alpha, 1, z);

    /// <summary>The two-parameter function.</summary>
    /// <param name="alpha">The order, in (0, 2].</param>
    /// <param name="beta">The second parameter, in [-10, 100].</param>
    /// <param name="z">Any finite number.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    /// <exception cref="OverflowException">The value exceeds the range of a double.</exception>
    public static double Evaluate(double alpha, double beta, double z)
    {
        if (!(alpha > 0 && alpha <= 2))
        {
            throw Require.Refusal(nameof(alpha), "above 0 and at most 2", alpha);
        }

        var transform = new MittagLefflerTransform(alpha, Require.Within(beta, MinBeta, MaxBeta), Require.Finite(z));
        var value = Evaluate(transform);
        return double.IsFinite(value)
            ? value
            : throw new OverflowException(Invariant(
                $"The Mittag-Leffler function overflows a double at alpha = {alpha}, beta = {beta}, z = {z}."));
    }

    private static double Evaluate(MittagLefflerTransform transform)
    {
        var (alpha, beta, z) = transform;
        var radius = transform.PoleRadius;
        if (alpha == 1 && beta <= 1 && double.IsInteger(beta))
        {
            return MittagLefflerTransform.Exponential(beta, z);
        }

        if (z > 0 && radius > MittagLefflerTransform.SaturatingRadius)
        {
            return double.PositiveInfinity;
        }

        if (Math.Abs(z) > 2 && radius > 40 + Math.Abs(beta) && MittagLefflerSeries.AtInfinity(transform) is { } far)
        {
            return far.Value;
        }

        var isNear = Math.Abs(z) <= 0.5 || (radius <= 5 && alpha >= 0.5);
        var series = isNear ? MittagLefflerSeries.AtZero(transform) : null;
        if (series is { } near && near.Magnitude <= 16 * Math.Abs(near.Value))
        {
            return near.Value;
        }

        var integral = MittagLefflerContour.Integrate(transform);
        return series?.Magnitude < integral.Magnitude ? series.Value.Value : integral.Value;
    }
}
