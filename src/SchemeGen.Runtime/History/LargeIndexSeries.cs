using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>
/// The Taylor coefficients of a function at large n, from its singularities on the unit circle: each term y^b of a
/// branch gives n^(-b-1) / Gamma(-b). The series is asymptotic, so callers check it before they trust it.
/// </summary>
internal sealed class LargeIndexSeries
{
    private const int MostTerms = 20;
    private readonly List<SymbolBranch> parts = [];

    /// <summary>The series of the function with these branches.</summary>
    public LargeIndexSeries(IEnumerable<SymbolBranch> branches)
    {
        foreach (var branch in branches)
        {
            var terms = new double[Math.Min(MostTerms, branch.Coefficients.Length)];
            var first = terms.Length;
            for (var k = terms.Length - 1; k >= 0; k--)
            {
                terms[k] = branch.Coefficients[k] * Special.ReciprocalGamma(-branch.Exponent - k);
                first = terms[k] == 0 ? first : k;
            }

            if (first < terms.Length)
            {
                parts.Add(
                    new SymbolBranch(-branch.Exponent - first - 1, terms.AsSpan(first).ToArray(), branch.Alternating));
            }
        }
    }

    /// <summary>Whether a part of it alternates in sign.</summary>
    public bool Alternates => parts.Exists(part => part.Alternating);

    /// <summary>The coefficient of z^n.</summary>
    public double At(int n)
    {
        var (total, inverse, logarithm) = (0.0, 1.0 / n, Math.Log(n));
        var wanted = n > 32768 ? 6 : n > 2048 ? 10 : MostTerms;
        foreach (var part in parts)
        {
            var sum = 0.0;
            for (var k = Math.Min(wanted, part.Coefficients.Length) - 1; k >= 0; k--)
            {
                sum = sum * inverse + part.Coefficients[k];
            }

            total += (part.Alternating && n % 2 == 1 ? -sum : sum) * Math.Exp(part.Exponent * logarithm);
        }

        return total;
    }
}
