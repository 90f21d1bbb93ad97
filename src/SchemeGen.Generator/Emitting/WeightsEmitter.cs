using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Emitting;

/// <summary>
/// Writes a method that gives the Taylor coefficients of a function. Each product of powers of polynomials gets a
/// recurrence, and series arithmetic joins them where the function is more than one.
/// </summary>
/// <param name="code">Where the methods go.</param>
/// <param name="checksRoots">
/// Whether roots must be checked in each call, since a parameter's range is unbounded.
/// </param>
internal sealed class WeightsEmitter(CodeWriter code, bool checksRoots)
{
    private readonly List<Product> parts = [];

    /// <summary>The factors of a function that must have no root in the unit disc.</summary>
    /// <param name="function">The function.</param>
    /// <param name="allowsZeros">Whether only its singularities do harm.</param>
    public static IEnumerable<Factor> Critical(ProductSum function, bool allowsZeros) => function.Terms
        .SelectMany(term => term.Factors)
        .Where(factor => !factor.IsPolynomial || (function.Terms.Length == 1 && !allowsZeros));

    public void Emit(string method, string span, ProductSum function, IEnumerable<Factor> critical)
    {
        var written = parts.Count;
        code.InheritDoc();
        code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        code.Block($"protected override void {method}(double alpha, Span<double> {span})", () =>
        {
            CheckRoots(critical);
            if (function.Terms is [var product] && product.Factors.All(factor => factor.Polynomial is not null))
            {
                new RecurrenceEmitter(code, span).Emit(product);
                return;
            }

            code.Comment(function.ToString());
            code.Line($"({Series(function, $"{span}.Length")}).CopyTo({span});");
        });

        for (var i = written; i < parts.Count; i++)
        {
            code.Summary($"The Taylor coefficients of {parts[i]}.");
            code.Block(
                $"private void FillPart{i + 1}(double alpha, Span<double> w)",
                () => new RecurrenceEmitter(code, "w").Emit(parts[i]));
        }
    }

    private void CheckRoots(IEnumerable<Factor> critical)
    {
        var factors = critical.Where(
            factor => checksRoots && factor.Polynomial?.Coefficients.Any(c => c.Constant is null) == true);
        foreach (var factor in factors)
        {
            code.Line(
                $"PowerSeries.RequireNoRootInDisc({SeriesCode.List(factor.Polynomial!.Coefficients)}, Name, alpha);");
        }

        code.Gap();
    }

    private string Series(ProductSum function, string count) => Notation.Add(function.Terms.Select(term =>
    {
        var plain = new Product(term.Coefficient, term.Factors.Where(factor => factor.Polynomial is not null));
        var nested = term.Factors.Where(factor => factor.Polynomial is null).Select(factor =>
        {
            var basis = (Basis.Nested)factor.Basis;
            return SeriesCode.Pow(SeriesCode.Apply(basis, Series(basis.Inner, count)), factor.Exponent);
        });
        return plain.Factors.Length == 0 && term.Factors.Length > 0
            ? Notation.Code.Multiple(term.Coefficient, string.Join(" * ", nested))
            : string.Join(" * ", [Series(plain, count), .. nested]);
    }));

    private string Series(Product product, string count)
    {
        if (product.Factors.All(factor => factor.IsPolynomial))
        {
            var coefficients = SeriesCode.List(product.PolynomialPart.Coefficients);
            return code.Local("f", $"PowerSeries.Polynomial({coefficients}, {count})");
        }

        parts.Add(product);
        return code.Local("f", $"PowerSeries.From(FillPart{parts.Count}, alpha, {count})");
    }
}
