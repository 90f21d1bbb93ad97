using Microsoft.CodeAnalysis.Text;

namespace SchemeGen.Generator.Formulas;

/// <summary>A constant times powers of distinct functions of z, in a standard order that begins with 1 - z.</summary>
internal sealed class Product
{
    private Polynomial? polynomialPart;

    public Product(Scalar coefficient, params IEnumerable<Factor> factors)
    {
        Coefficient = coefficient;
        Factors =
        [
            .. factors.GroupBy(factor => factor.Basis.Text)
                .Select(same => new Factor(same.First().Basis, Scalar.Sum(same.Select(factor => factor.Exponent))))
                .Where(factor => !factor.Exponent.IsZero)
                .OrderBy(factor => !factor.VanishesAt(1))
                .ThenBy(factor => factor.Basis.Text, StringComparer.Ordinal),
        ];
        Limits.Require(Factors.Length, Limits.Terms, "The number of distinct factors in a product");
    }

    public Scalar Coefficient { get; }

    public Factor[] Factors { get; }

    /// <summary>
    /// The coefficient times all factors that are polynomials, multiplied out so that their scales cancel.
    /// </summary>
    public Polynomial PolynomialPart => polynomialPart ??= Expand(Factors.Where(factor => factor.IsPolynomial));

    public static Product operator *(Product a, Product b) =>
        new(a.Coefficient * b.Coefficient, [.. a.Factors, .. b.Factors]);

    /// <summary>Takes the roots 1 and -1 out of a polynomial, and scales the rest to be 1 at z = 1.</summary>
    public static Product Of(Polynomial polynomial, TextSpan span)
    {
        var factors = new List<Factor>();
        foreach (var root in (int[])[1, -1])
        {
            while (polynomial.Degree > 0 && polynomial.At(root).IsZero)
            {
                Scalar scale = root == 1 ? 1 : 2;
                factors.Add(new(new Basis.Plain(new Polynomial(1, -root) * (1 / scale), span), 1));
                polynomial = polynomial.Deflate(root) * scale;
            }
        }

        var value = polynomial.At(1);
        return polynomial.Degree > 0
            ? new(value, [.. factors, new(new Basis.Plain(polynomial * (1 / value), span), 1)])
            : new(value, factors);
    }

    /// <summary>The sum as one product, or null unless the exponents of each base differ by a whole number.</summary>
    public static Product? Merge(Product a, Product b, TextSpan span)
    {
        var ratio = new Product(1, [.. a.Factors, .. b.Factors.Select(factor => factor.Reciprocal)]);
        if (ratio.Factors.Any(factor => factor.Polynomial is null || factor.Exponent.AsInt is null))
        {
            return null;
        }

        var onlyInA = ratio.Factors.Where(factor => factor.IsPolynomial).ToList();
        var onlyInB = ratio.Factors.Except(onlyInA).Select(factor => factor.Reciprocal);
        var common = new Product(1, [.. a.Factors, .. onlyInA.Select(factor => factor.Reciprocal)]);
        return common * Of(a.Expand(onlyInA) + b.Expand(onlyInB), span);
    }

    public Product Pow(Scalar exponent) => new(
        Transcendental.Pow(Coefficient, exponent),
        Factors.Select(factor => factor with { Exponent = factor.Exponent * exponent }));

    /// <summary>The coefficient times some factors that are polynomials, multiplied out.</summary>
    public Polynomial Expand(IEnumerable<Factor> factors) => factors.Aggregate(
        new Polynomial(Coefficient), (product, factor) =>
            product * factor.Polynomial!.Pow(factor.Exponent.AsInt!.Value));

    public override string ToString() => Coefficient.IsOne && Factors is [{ Exponent.IsOne: true } only]
        ? only.Basis.Text
        : Notation.Text.Multiple(Coefficient, string.Join(" ", Factors.AsEnumerable()));
}
