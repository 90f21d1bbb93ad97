using System.Numerics;
using static SchemeGen.Numerics.MittagLefflerTransform;

namespace SchemeGen.Numerics;

/// <summary>
/// The Mittag-Leffler function as the integral of e^s F(s) / (2 pi i) along the parabola s = w^2, w = c + iy, by the
/// midpoint rule in y. The rule's error at a pole is known in closed form, so the parabola need not avoid the poles
/// and can pass through the saddle of e^s s^-beta, where nothing cancels.
/// </summary>
internal static class MittagLefflerContour
{
    public static RoundedSum Integrate(MittagLefflerTransform transform)
    {
        var (alpha, beta, z) = transform;
        if (alpha < 1.2 || z > -50 || beta > alpha + 0.5)
        {
            return IntegrateDirectly(transform);
        }

        // The integrand is of size 1/z, but the function of size 1/z^2 where 1 / Gamma(beta - alpha) vanishes. So that
        // term is taken out: z E(alpha, beta) = E(alpha, beta - alpha) - 1 / Gamma(beta - alpha).
        var sum = IntegrateDirectly(new(alpha, beta - alpha, z))
            .Plus(-MittagLefflerSeries.ReciprocalGamma(beta, -alpha, 1).Value);
        return new RoundedSum(sum.Value / z, sum.Magnitude / -z);
    }

    private static RoundedSum IntegrateDirectly(MittagLefflerTransform transform)
    {
        var c = Math.Sqrt(Math.Max(0.5, transform.Beta));

        // The rule's error is about e^(-frequency c) from the cut and e^(-frequency^2 / 8) from the saddle.
        var frequency = 20 + 34 / c;
        var step = Math.Tau / frequency;
        if (transform.HasPoles && Math.Abs(transform.RootOfPole.Real - c) < step / 2)
        {
            c += step;
        }

        var limit = NearbyLimit(transform);
        var sum = MidpointRule(transform, limit, c, step).Plus(PoleCorrection(transform, c, frequency));
        return limit is { Alpha: 1 } exponential ? sum.Plus(Exponential(exponential.Beta, transform.Z)) : sum;
    }

    /// <summary>
    /// For whole numbers beta &lt;= alpha the transform has no cut, and the function is far smaller than the integrand:
    /// 0 for alpha = 0 and exponentially small for alpha = 1. Near such a limit only the difference is integrated.
    /// </summary>
    private static (double Alpha, double Beta)? NearbyLimit(MittagLefflerTransform transform)
    {
        var (alpha, beta) = (Math.Round(transform.Alpha), Math.Round(transform.Beta));
        var distance = Math.Abs(transform.Alpha - alpha) + Math.Abs(transform.Beta - beta);
        var isClearOfPoles = alpha == 0 ? transform.Z < 1 - transform.Alpha : alpha == 1 && transform.Z < 0;
        return distance < 0.2 && beta <= alpha && isClearOfPoles ? (alpha, beta) : null;
    }

    private static RoundedSum MidpointRule(
        MittagLefflerTransform transform, (double Alpha, double Beta)? limit, double c, double step)
    {
        var beta = limit?.Beta ?? transform.Beta;
        var logVertex = 2 * Math.Log(c);
        var sum = default(RoundedSum);
        var (size, peak) = (0.0, 0.0);
        for (var j = 0; size > peak - 48; j++)
        {
            // e^s s^-beta is taken relative to its value at the vertex s = c^2.
            var y = (j + 0.5) * step;
            var w = new Complex(c, y);
            var logRatio = new Complex(Math.Log(1 + y * y / (c * c)), 2 * Math.Atan(y / c));
            var exponent = new Complex(-y * y, 2 * c * y) - beta * logRatio;
            var factor = limit is { } whole
                ? DifferenceFromLimit(transform, whole, w * w, logVertex + logRatio)
                : Resolvent(transform, logVertex + logRatio);
            sum = sum.Plus((Complex.Exp(exponent) * factor * w).Real);
            size = exponent.Real;
            peak = Math.Max(peak, size);
        }

        var scale = 2 * step / Math.PI * Math.Exp(c * c) * Math.Pow(c, -2 * beta);
        return new RoundedSum(scale * sum.Value, scale * sum.Magnitude);
    }

    /// <summary>s^beta F(s) = s^alpha / (s^alpha - z), accurate also for a small alpha and z near 1.</summary>
    private static Complex Resolvent(MittagLefflerTransform transform, Complex logS)
    {
        var excess = ExpM1(transform.Alpha * logS);
        return (1 + excess) / (excess + (1 - transform.Z));
    }

    /// <summary>
    /// s^b (F(s) - s^(a - b) / (s^a - z)) for the limit (a, b). With alpha = a + d and beta = b + e this is
    /// s^a (s^alpha (s^-e - 1) - z (s^(d - e) - 1)) / ((s^alpha - z) (s^a - z)), in which nothing cancels.
    /// </summary>
    private static Complex DifferenceFromLimit(
        MittagLefflerTransform transform, (double Alpha, double Beta) limit, Complex s, Complex logS)
    {
        var (alpha, beta, z) = transform;
        var (d, e) = (alpha - limit.Alpha, beta - limit.Beta);
        var limitPower = limit.Alpha == 0 ? Complex.One : s;
        var excess = ExpM1(alpha * logS);
        var numerator = (1 + excess) * ExpM1(-e * logS) - z * ExpM1((d - e) * logS);
        return numerator / (excess + (1 - z)) * limitPower / (limitPower - z);
    }

    /// <summary>
    /// A pole at w adds its residue times 1 / (1 + e^(frequency (c - w))): all of it far to the right of the contour,
    /// none far to the left. Left of the saddle of the rule's error, the singularity at 0 cancels even that.
    /// </summary>
    private static double PoleCorrection(MittagLefflerTransform transform, double c, double frequency)
    {
        var saddle = (Math.Sqrt(frequency * frequency + 16 * Math.Max(0, transform.Beta)) - frequency) / 4;
        return transform.HasPoles && transform.RootOfPole.Real > saddle
            ? (transform.Residues() / (1 + Complex.Exp(frequency * (c - transform.RootOfPole)))).Real
            : 0;
    }
}
