using System.ComponentModel;
using SchemeGen.Numerics;

namespace SchemeGen.CompilerServices;

/// <summary>The powers (n + shift)^(whole - alpha) of which weights in closed form are made.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ShiftedPower
{
    /// <summary>The number of terms that a binomial series needs once n is at least twice the shift.</summary>
    public static int Terms => 72;

    /// <summary>A power, or 0 if the base is not positive.</summary>
    /// <param name="basis">n + shift.</param>
    /// <param name="exponent">whole - alpha.</param>
    public static double Value(int basis, double exponent) => basis > 0 ? Math.Pow(basis, exponent) : 0;

    /// <summary>The coefficient of n^(-1 - alpha - k) in the binomial series of the power.</summary>
    /// <param name="shift">The shift.</param>
    /// <param name="whole">The whole part of the exponent, kept apart so that a small alpha keeps its digits.</param>
    /// <param name="alpha">The order of the derivative.</param>
    /// <param name="k">The number of the term, from 0.</param>
    public static double Coefficient(int shift, int whole, double alpha, int k)
    {
        var coefficient = 1.0;
        for (var i = 0; i <= whole + k; i++)
        {
            coefficient *= (whole - i - alpha) * shift / (i + 1);
        }

        return coefficient;
    }

    /// <summary>The sum of c[k] / n^k, to rounding.</summary>
    /// <param name="c">The coefficients, which grow like reach^k.</param>
    /// <param name="n">At least twice the reach.</param>
    /// <param name="reach">The largest size of a shift.</param>
    public static double Sum(ReadOnlySpan<double> c, int n, int reach)
    {
        var (sum, reciprocal) = (0.0, 1.0 / n);
        for (var k = Math.Min(c.Length - 1, 1 + Terms / int.Log2(n / reach)); k >= 0; k--)
        {
            sum = sum * reciprocal + c[k];
        }

        return sum;
    }

    /// <summary>
    /// The part of sum n^b exp(-n y) / gamma(1 + b) that is a power series: sum zeta(-b - k) (-y)^k / k!, over
    /// gamma(1 + b). Where zeta has its pole gamma has one too, and the term tends to -y^k.
    /// </summary>
    /// <param name="exponent">b.</param>
    /// <param name="count">The length of the series.</param>
    public static PowerSeries ZetaSeries(double exponent, int count)
    {
        var (c, factor) = (new double[count], Special.ReciprocalGamma(1 + exponent));
        for (var k = 0; k < count; k++)
        {
            c[k] = -exponent - k == 1 ? -1 : factor * Special.Zeta(-exponent - k);
            factor /= -(k + 1);
        }

        return new(c);
    }
}
