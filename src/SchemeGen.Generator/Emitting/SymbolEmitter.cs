using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Emitting;

/// <summary>Writes the expansion of a function at z = exp(-y), and at z = -exp(-y) if it is singular at -1.</summary>
internal sealed class SymbolEmitter(CodeWriter code, Sample generic)
{
    public static string Header(string method) =>
        $"protected override SymbolBranch[] {method}(double alpha, int terms)";

    public void Emit(string method, ProductSum function)
    {
        code.InheritDoc();
        var factors = function.Terms.SelectMany(term => term.Factors).ToList();
        if (!factors.Select(factor => factor.Basis).OfType<Basis.Nested>().All(IsAnalytic))
        {
            code.Line($"{Header(method)} => [];");
            return;
        }

        int[] points = factors.Exists(factor => factor.VanishesAt(-1) && !factor.IsPolynomial) ? [1, -1] : [1];
        code.Block(Header(method), () =>
        {
            var branches = new List<string>();
            foreach (var point in points)
            {
                var z = point == 1 ? "exp(-y)" : "-exp(-y)";
                code.Comment($"The factors at z = {z}, each divided by the power of y with which it vanishes.");
                branches.AddRange(function.Terms.Select(term => Branch(term, point)));
            }

            code.Gap();
            code.List("return ", branches, ";");
        });
    }

    // Whether a function has a Taylor series about 1 and -1, as far as its form tells.
    private bool IsAnalytic(Basis.Nested basis) =>
        (basis.Name != "log" || Expansion.Of(basis.Inner, 5, generic).Terms is [{ Exponent.IsZero: true }, ..])
        && basis.Inner.Terms.SelectMany(term => term.Factors).All(factor => factor.Basis is Basis.Nested nested
            ? IsAnalytic(nested) && (factor.Exponent.AsInt >= 0 || Multiplicity(nested, 1) == 0)
            : factor.IsPolynomial || !(factor.VanishesAt(1) || factor.VanishesAt(-1)));

    private int Multiplicity(Basis basis, int point) => basis switch
    {
        Basis.Plain plain => plain.VanishesAt(point) ? 1 : 0,
        _ => point == 1 && Expansion.Of(basis, 5, generic).Terms is [var first, ..] ? first.Exponent.AsInt ?? 0 : 0,
    };

    private string Branch(Product term, int point)
    {
        Scalar exponent = 0;
        var series = new List<string>();
        foreach (var factor in term.Factors.Where(factor => !factor.IsPolynomial || factor.VanishesAt(point)))
        {
            var multiplicity = Multiplicity(factor.Basis, point);
            var whole = Series(factor.Basis, point, SeriesCode.More("terms", multiplicity));
            series.Add(SeriesCode.Pow(code.Local("f", SeriesCode.Skip(whole, multiplicity)), factor.Exponent));
            exponent += multiplicity * factor.Exponent;
        }

        var filter = term.Expand(term.Factors.Where(factor => factor.IsPolynomial && !factor.VanishesAt(point)));
        if (filter.Degree > 0 || series.Count == 0)
        {
            series.Add(code.Local("f", Series(filter, point, "terms")));
            filter = new(1);
        }

        var product = Notation.Group(Notation.Code.Multiple(filter[0], string.Join(" * ", series)), "-*");
        return $"new({Notation.Code.Write(exponent)}, {product}.ToArray(){(point == 1 ? "" : ", alternating: true")})";
    }

    private static string Series(Polynomial polynomial, int point, string count) =>
        $"PowerSeries.AtExponential({SeriesCode.List(polynomial.At(new Polynomial(0, point)).Coefficients)}, {count})";

    private static string Series(Basis basis, int point, string count) => basis is Basis.Nested nested
        ? SeriesCode.Apply(nested, Notation.Add(nested.Inner.Terms.Select(term => Series(term, point, count))))
        : Series(((Basis.Plain)basis).Polynomial, point, count);

    private static string Series(Product term, int point, string count) => string.Join(" * ", term.Factors
        .Where(factor => !factor.IsPolynomial)
        .Select(factor => SeriesCode.Pow(Series(factor.Basis, point, count), factor.Exponent))
        .Prepend(Series(term.PolynomialPart, point, count)));
}
