using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Analysis;

/// <summary>The order p in omega(e^-s) / s^alpha = 1 + O(s^p), found by exact series arithmetic.</summary>
/// <param name="Order">The whole order that holds for every alpha and all values of the parameters.</param>
/// <param name="Exponents">The order for one alpha is the least of these.</param>
/// <param name="Series">The first terms, as an equation.</param>
internal sealed record Consistency(int Order, Scalar[] Exponents, string Series)
{
    /// <summary>Derives the order, or refuses a formula that does not approximate the derivative.</summary>
    /// <param name="name">What the series is called in messages.</param>
    /// <param name="expand">The function at z = exp(-s), to a given depth.</param>
    /// <param name="domain">Where the order must hold.</param>
    public static Consistency Of(string name, Func<int, Expansion> expand, Domain domain)
    {
        var ratio = Deepen(depth => expand(depth) * Expansion.Exact(1, -Scalar.Alpha, domain.Generic));
        var series = $"{name} / s^alpha = {ratio}";
        if (!ratio.StartsWithOne)
        {
            throw new FaultException(
                Rules.Inconsistent,
                $"The formula does not approximate the derivative of order alpha: {series}, which must tend to 1.");
        }

        List<Scalar> exponents = [.. ratio.Terms.Skip(1).Select(term => term.Exponent).DefaultIfEmpty(Limits.Order)];
        var values = exponents.ConvertAll(exponent => domain.Samples.Select(exponent.At).ToArray());
        var order = Math.Floor(values.Min(row => row.Min()) + 1e-9);
        if (!(order >= 1))
        {
            throw new FaultException(Rules.Inconsistent, $"The formula has an order below 1 for some alpha: {series}");
        }

        var least = exponents.Where((_, i) => values.Take(i).All(row => row.Where((x, j) => values[i][j] < x).Any()));
        return new((int)Math.Min(order, Limits.Order), [.. least], series);
    }

    // Most schemes have a low order, and the work grows fast with the depth.
    private static Expansion Deepen(Func<int, Expansion> expand)
    {
        foreach (var depth in (int[])[3, 5, 7, 9])
        {
            var series = expand(depth);
            if (series.Terms.Length > (series.StartsWithOne ? 1 : 0))
            {
                return series;
            }
        }

        return expand(Limits.Order + 1);
    }
}
