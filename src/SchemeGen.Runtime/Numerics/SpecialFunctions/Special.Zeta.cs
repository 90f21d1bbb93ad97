namespace SchemeGen.Numerics;

public static partial class Special
{
    /// <summary>(2 pi - Math.Tau) / (2 pi), which a power of Math.Tau multiplies by its exponent.</summary>
    private const double TauDefect = 3.8981718325193755e-17;

    /// <summary>B(2k) / (2k)! for k = 1, 2, ..., where B are the Bernoulli numbers.</summary>
    private static ReadOnlySpan<double> EulerMaclaurinCoefficients =>
    [
        0.08333333333333333, -0.001388888888888889, 3.306878306878307e-05, -8.267195767195768e-07,
        2.08767569878681e-08, -5.284190138687493e-10, 1.3382536530684679e-11, -3.3896802963225827e-13,
        8.586062056277845e-15, -2.174868698558062e-16, 5.5090028283602295e-18, -1.3954464685812522e-19,
    ];

    /// <summary>
    /// Riemann's zeta function: exactly 0 at -2, -4, ..., and infinite where it exceeds the range of a double
    /// (below -260).
    /// </summary>
    /// <param name="s">Any real number but the pole 1.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="s"/> is 1, NaN or minus infinity.</exception>
    public static double Zeta(double s)
    {
        RequireRealOrPlusInfinity(s, nameof(s));
        return s switch
        {
            1 => throw new ArgumentOutOfRangeException(nameof(s), "Zeta has a pole at 1."),
            > 0 => ZetaByEulerMaclaurin(s, s - 1),
            > -1e-17 => -0.5,
            _ => ZetaByReflection(s),
        };
    }

    /// <summary>zeta(s) = (2 pi)^s / pi sin(pi s / 2) Gamma(1 - s) zeta(1 - s).</summary>
    private static double ZetaByReflection(double s)
    {
        if (double.IsEvenInteger(s))
        {
            return 0;
        }

        var sine = double.SinPi(s / 2);
        if (s < -Saturation)
        {
            return sine * double.PositiveInfinity;
        }

        // Gamma(1 - s) = -s Gamma(-s) avoids rounding the argument.
        var (numerator, denominator, exponent) = GammaAsQuotient(-s);
        var power = Math.Pow(Math.Tau, s) * (1 + s * TauDefect);
        var scaled = -s * numerator / denominator * power * sine / Math.PI * ZetaByEulerMaclaurin(1 - s, -s);
        return Math.ScaleB(scaled, exponent);
    }

    /// <summary>For s &gt; 0. The caller may know s - 1, the distance to the pole, better than s itself.</summary>
    private static double ZetaByEulerMaclaurin(double s, double distanceToPole)
    {
        const double Cut = 8;
        if (s > 54)
        {
            return 1;
        }

        var corrections = 0.0;
        var derivative = s / Cut;
        for (var k = 0; k < EulerMaclaurinCoefficients.Length; k++)
        {
            corrections += EulerMaclaurinCoefficients[k] * derivative;
            derivative *= (s + 2 * k + 1) * (s + 2 * k + 2) / (Cut * Cut);
        }

        var sum = Math.Pow(Cut, -s) * (Cut / distanceToPole + 0.5 + corrections);
        for (var n = Cut - 1; n >= 1; n--)
        {
            sum += Math.Pow(n, -s);
        }

        return sum;
    }
}
