using SchemeGen.Generator.Analysis;
using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Emitting;

/// <summary>Writes the weights and the expansion of a scheme whose weights are given in closed form.</summary>
internal sealed class ClosedFormEmitter(CodeWriter code, ShiftedPowers weights)
{
    // A factor common to all terms, such as 1 / gamma(2 - alpha), is computed once.
    private readonly Scalar scale = weights.Terms.All(
        term => (term.Coefficient / weights.Terms[0].Coefficient).Constant is not null)
        ? weights.Terms[0].Coefficient
        : 1;

    public void Emit(Domain domain)
    {
        code.InheritDoc();
        code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        code.Block("protected override void FillWeights(double alpha, Span<double> w)", Weights);
        code.InheritDoc();
        code.Block(SymbolEmitter.Header("ExpandSymbol"), () => Symbol(domain.Generic));
    }

    private static string Whole(int value) => Notation.Code.Write(value);

    private static string Shifted(int shift) => Notation.Code.Combine([(1, "n"), (shift, "")]);

    // The sum of c z^-shift at z = exp(-y).
    private static string Stencil(IEnumerable<(int Shift, Scalar Coefficient)> terms, string count)
    {
        var byShift = terms.ToLookup(term => term.Shift, term => term.Coefficient);
        var (low, high) = (byShift.Min(group => group.Key), byShift.Max(group => group.Key));
        var coefficients = Enumerable.Range(0, high - low + 1).Select(k => Scalar.Sum(byShift[high - k]));
        return $"PowerSeries.AtExponential({SeriesCode.List(coefficients)}, {count}, firstPower: {Whole(-high)})";
    }

    private void Weights()
    {
        var head = 2 * weights.Reach;
        code.Line($"var scale = {Notation.Code.Write(scale)};");
        code.Block($"for (var n = 0; n < Math.Min({head}, w.Length); n++)", () => Sum("w[n]", term =>
            $"ShiftedPower.Value({Shifted(term.Shift)}, {Notation.Code.Write(term.Exponent)})"));

        code.Comment(
            "Further on the powers cancel, so expand them binomially: w[n] = n^(-1 - alpha) (c[0] + c[1] / n + ...).");
        code.Line("Span<double> c = stackalloc double[ShiftedPower.Terms];");
        code.Block("for (var k = 0; k < c.Length; k++)", () => Sum("c[k]", term => term is { Shift: 0, Whole: >= 0 }
            ? null
            : $"ShiftedPower.Coefficient({Whole(term.Shift)}, {Whole(term.Whole)}, alpha, k)"));
        code.Block(
            $"for (var n = {head}; n < w.Length; n++)",
            () => code.Line($"w[n] = Math.Pow(n, -1 - alpha) * ShiftedPower.Sum(c, n, reach: {weights.Reach});"));
    }

    private void Sum(string target, Func<ShiftedPowers.Term, string?> value)
    {
        var terms = weights.Terms.Where(term => value(term) is not null)
            .Select(term => Notation.Code.Multiple(term.Coefficient / scale, value(term)!)).ToList();
        code.Sum($"{target} = scale * (", terms, ");");
    }

    private void Symbol(Sample generic)
    {
        var groups = weights.Terms.GroupBy(term => term.Whole).ToList();
        var lead = weights.RegularPart(Limits.Order / 2, generic).Terms is [var first, ..] ? (int)first.Rank : 0;
        var count = SeriesCode.More("terms", lead);
        code.Comment("At z = exp(-y), the sum of n^b z^n / gamma(1 + b) is y^(-1 - b) plus a power series with zeta " +
            "coefficients. A shift of n multiplies both parts by a power of z.");
        var singular = groups.Select(group => SeriesCode.Skip(
            Stencil(
                group.Select(term => (term.Shift, term.Singular)),
                SeriesCode.More("terms", group.Key + 1)), group.Key + 1));
        code.Line($"var singular = {Notation.Add(singular)};");
        foreach (var group in groups)
        {
            code.Line($"{(group == groups[0] ? "var regular =" : "regular +=")} " +
                $"ShiftedPower.ZetaSeries({Notation.Code.Write(group.First().Exponent)}, {count})");
            var stencil = Stencil(group.Select(term => (term.Shift, term.Singular)), count);
            code.Indented(() => code.Line($"* {stencil};"));
        }

        if (weights.Overhang.Any())
        {
            code.Line($"regular -= {Stencil(weights.Overhang, count)};");
        }

        var regular = SeriesCode.Skip("regular", lead);
        code.List("return ", ["new(alpha, singular.ToArray())", $"new({lead}, {regular}.ToArray())"], ";");
    }
}
