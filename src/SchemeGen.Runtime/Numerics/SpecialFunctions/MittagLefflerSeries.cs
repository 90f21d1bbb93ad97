namespace SchemeGen.Numerics;

/// <summary>The two expansions of the Mittag-Leffler function. Each gives null where it does not converge.</summary>
internal static class MittagLefflerSeries
{
    private const int MaxTerms = 70;
    private const double Tolerance = 1e-17;

    /// <summary>The sum of z^k / Gamma(beta + alpha k) over k &gt;= 0.</summary>
    public static RoundedSum? AtZero(MittagLefflerTransform transform)
    {
        var (alpha, beta, z) = transform;
        return AddTerms(default(RoundedSum).Plus(Special.ReciprocalGamma(beta)), beta, alpha, z, sign: 1);
    }

    /// <summary>The residues less the asymptotic sum of z^-k / Gamma(beta - alpha k) over k &gt;= 1.</summary>
    public static RoundedSum? AtInfinity(MittagLefflerTransform transform)
    {
        var (alpha, beta, z) = transform;
        var residues = transform.HasPoles ? transform.Residues() : 0;
        return AddTerms(new RoundedSum(residues.Real, residues.Magnitude), beta, -alpha, 1 / z, sign: -1);
    }

    /// <summary>Adds sign ratio^k / Gamma(beta + step k) for k = 1, 2, ... until the terms are negligible.</summary>
    private static RoundedSum? AddTerms(RoundedSum sum, double beta, double step, double ratio, double sign)
    {
        var power = sign;
        for (var k = 1; k <= MaxTerms; k++)
        {
            power *= ratio;
            var (coefficient, envelope) = ReciprocalGamma(beta, step, k);
            sum = sum.Plus(power * coefficient);
            if (Math.Abs(power) * envelope <= Tolerance * sum.Magnitude)
            {
                return sum;
            }
        }

        return null;
    }

    /// <summary>
    /// 1 / Gamma(beta + step k), as if the argument were not rounded: next to a pole its last bits are all that
    /// counts. The envelope is the size without the zeros, so that a vanishing term does not end a sum.
    /// </summary>
    public static (double Value, double Envelope) ReciprocalGamma(double beta, double step, int k)
    {
        var product = step * k;
        var x = beta + product;
        var added = x - beta;
        var defect = beta - (x - added) + (product - added) + Math.FusedMultiplyAdd(step, k, -product);
        if (x >= 0.5)
        {
            var value = Special.ReciprocalGamma(x) * (1 - defect * Math.Log(x));
            return (value, value);
        }

        // 1 / Gamma(x) = Gamma(1 - x) sin(pi x) / pi
        var pole = Math.Round(x);
        var envelope = Special.Gamma(1 - x) / Math.PI;
        var sine = double.SinPi(x - pole + defect);
        return (envelope * (double.IsEvenInteger(pole) ? sine : -sine), envelope);
    }
}
