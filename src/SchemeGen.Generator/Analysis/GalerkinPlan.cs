using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Analysis;

/// <summary>A [DiscontinuousGalerkin] declaration, and the constants that its degree fixes.</summary>
/// <param name="Degree">The degree p of the Legendre polynomials P_0, ..., P_p of (0, 1).</param>
internal sealed record GalerkinPlan(int Degree)
{
    // The block between neighbouring steps goes through powers of x, which cost about two digits in three degrees.
    private const int HighestDegree = 8;

    /// <summary>The number of polynomials, which is also the order.</summary>
    public int Size => Degree + 1;

    /// <summary>
    /// The rate z from which the upward recurrence for the exponential moments loses under two digits.
    /// </summary>
    public int SeriesLimit => 2 * Degree + 1;

    /// <summary>The number of terms after the first that the series need below that rate.</summary>
    public int SeriesTerms
    {
        get
        {
            var (k, y) = (0, SeriesLimit * SeriesLimit / 4.0);
            for (var term = 1.0; term > 1e-17; term *= y / SeriesDivisor(Math.Max(0, Degree - 1), k))
            {
                k++;
            }

            return k - 1;
        }
    }

    public static GalerkinPlan Of(Declaration declaration, AttributeUse primary)
    {
        if (declaration.Find(AttributeKind.Parameter) is { } parameter)
        {
            throw parameter.Site.Refuse(
                Rules.Combination,
                "[Parameter] cannot be combined with [DiscontinuousGalerkin], which has no formula to use it.");
        }

        var degree = (int)(primary.Option("Degree") ?? 1);
        return degree is >= 0 and <= HighestDegree
            ? new(degree)
            : throw primary.Site.Refuse(
                Rules.Limit, Invariant($"Degree must be between 0 and {HighestDegree}, but it is {degree}."));
    }

    /// <summary>The coefficient of x^k in P_i: (-1)^(i + k) (i + k)! / (k!^2 (i - k)!).</summary>
    public static Rational Legendre(int i, int k) =>
        ((i + k) % 2 == 0 ? 1 : -1) * Rational.Factorial(i + k) / (Rational.Factorial(k).Pow(2) * Rational.Factorial(
            i - k));

    /// <summary>In the series of moment i, term k is term k - 1 times (z / 2)^2 over this.</summary>
    public static int SeriesDivisor(int i, int k) => 2 * k * (2 * i + 2 * k + 1);
}
