using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Emitting;

/// <summary>C# expressions of the runtime's type PowerSeries.</summary>
internal static class SeriesCode
{
    /// <summary>Applies the function of a nested base to the series of its argument.</summary>
    public static string Apply(Basis.Nested basis, string inner) =>
        basis.Name.Length == 0 ? inner : $"{Operand(inner)}.{Names.Capitalized(basis.Name)}()";

    public static string Pow(string series, Scalar exponent) =>
        exponent.IsOne ? Notation.Group(series) : $"{Operand(series)}.Pow({Notation.Code.Write(exponent)})";

    public static string Skip(string series, int count) => count == 0 ? series : $"{Operand(series)}.Skip({count})";

    /// <summary>A number of terms, and some more that <see cref="Skip"/> will take away.</summary>
    public static string More(string count, int extra) => extra == 0 ? count : $"{count} + {extra}";

    public static string List(IEnumerable<Scalar> coefficients) =>
        $"[{string.Join(", ", coefficients.Select(Notation.Code.Write))}]";

    private static string Operand(string series) => Notation.Group(series, "+-*");
}
