namespace SchemeGen.Generator.Formulas;

/// <summary>
/// Finds the fraction behind a value such as sqrt(2)^2, 4^(alpha/2) / 2^alpha or gamma(1/2)^2 / pi. No set of rules
/// knows every identity between functions, so the value is computed to 60 digits at a few probes: choices of alpha
/// and the parameters that span their ranges and have nothing special about them.
/// </summary>
internal static class Identities
{
    /// <summary>The number of probes.</summary>
    public const int Probes = 4;

    /// <summary>The fraction that a value equals at all probes where it is real, if those are two or more.</summary>
    public static Rational? Fraction(Scalar scalar)
    {
        var values = new List<Precise>();
        for (var probe = 0; probe < Probes; probe++)
        {
            var value = scalar.At(probe);
            if (!value.IsDefined)
            {
                continue;
            }

            values.Add(value);
            if (!(value - values[0]).IsZero)
            {
                return null;
            }
        }

        return values.Count > 1 ? values[0].AsFraction() : null;
    }
}
