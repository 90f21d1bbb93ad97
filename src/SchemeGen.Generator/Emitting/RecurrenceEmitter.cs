using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Emitting;

/// <summary>
/// Writes the statements that fill a span with the Taylor coefficients of a product of powers of polynomials.
/// </summary>
/// <param name="code">Where they go.</param>
/// <param name="w">The name of the span.</param>
internal sealed class RecurrenceEmitter(CodeWriter code, string w)
{
    private const string Letters = "pqrsacdeghijklmo";

    private string EachStep => $"for (var n = 1; n < {w}.Length; n++)";

    /// <summary>
    /// Powers that are polynomials are applied last, as a filter. But 1 - z stays in the recurrence, since differences
    /// of rounded weights would cancel.
    /// </summary>
    public void Emit(Product product)
    {
        var finite = product.Factors.All(factor => factor.IsPolynomial);
        var filters = product.Factors.Where(factor => factor.IsPolynomial && (finite || !factor.VanishesAt(1)))
            .ToList();
        var (filter, powers) = (product.Expand(filters), product.Factors.Except(filters).ToList());
        if (finite)
        {
            Finite(filter);
            return;
        }

        code.Line($"{w}[0] = {Notation.Code.Multiple(filter.Degree > 0 ? 1 : product.Coefficient, AtZero(powers))};");
        if (powers is [var only] && only.VanishesAt(1))
        {
            Binomial(only);
        }
        else
        {
            Powers([.. powers.Select((factor, i) => new Sequence(factor, Letters[i]))]);
        }

        if (filter.Degree > 0)
        {
            Filter(filter, string.Join(" ", filters));
        }
    }

    private static string AtZero(List<Factor> powers) => string.Join(" * ", powers
        .Where(factor => !factor.Polynomial![0].IsOne)
        .Select(f => $"Math.Pow({Notation.Code.Write(f.Polynomial![0])}, {Notation.Code.Write(f.Exponent)})"));

    private static IEnumerable<int> Lags(int count) => Enumerable.Range(1, count);

    private static string Lagged(string name, int lag) => lag == 0 ? name : name + lag;

    private void Finite(Polynomial polynomial)
    {
        code.Comment($"The coefficients of {polynomial}.");
        code.List("ReadOnlySpan<double> head = ", Array.ConvertAll(polynomial.Coefficients, Notation.Code.Write), ";");
        code.Line($"{w}.Clear();");
        code.Line($"head[..Math.Min(head.Length, {w}.Length)].CopyTo({w});");
    }

    private void Binomial(Factor factor)
    {
        var (exponent, opposite) = (Notation.Group(factor.Exponent.ToString()), -factor.Exponent);
        code.Comment($"For w = {factor}, (1 - z) w' = {Notation.Text.Multiple(opposite, "w")}, " +
            $"so n w[n] = (n - 1 - {exponent}) w[n-1].");
        code.Comment("In double precision the product would drift like n times the rounding error.", joined: true);
        code.Line($"Extended exponent = {Notation.Code.Write(factor.Exponent)}, weight = {w}[0];");
        code.Block(EachStep, () =>
        {
            code.Line("weight *= (n - 1 - exponent) / n;");
            code.Line($"{w}[n] = (double)weight;");
        });
    }

    private void Powers(List<Sequence> sequences)
    {
        var joined = false;
        foreach (var sequence in sequences)
        {
            var terms = Lags(sequence.Degree).Where(k => !sequence.Coefficient(k).IsZero).Select(
                k => sequence.Multiple(k, Notation.Power("z", k)).Replace(" * ", " "));
            var scaled = Notation.Add(["1", .. terms]);
            var text = sequence.Factor.Basis.Text;
            code.Comment(
                $"{sequence.Letter}(z) = {scaled}" + (scaled == text ? "" : $", a multiple of {text}"), joined);
            joined = Lags(sequence.Degree).All(k => sequence.Coefficient(k).AsInt is not null);
            foreach (var k in Lags(sequence.Degree).Where(k => sequence.Coefficient(k).AsInt is null))
            {
                Declare($"{sequence.Letter}{k}", sequence.Coefficient(k));
            }
        }

        var product = string.Join(" ", sequences.Select(s => Notation.Power($"{s.Letter}", s.Factor.Exponent)));
        code.Comment($"For {w} = {w}[0] {product}, let tf = (z f' / f) {w} for each factor f.");
        code.Comment($"Then n {w}[n] = {Slope(sequences, Notation.Text, "[n]")}.", joined: true);
        code.Comment(
            "Extended precision keeps the tail accurate at large n and for a nearly whole exponent.", joined: true);
        var degree = sequences.Max(sequence => sequence.Degree);
        code.Line($"Extended {string.Join(", ", Lags(degree).Select(k => $"{w}{k} = {(k == 1 ? $"{w}[0]" : "0")}"))};");
        sequences.ForEach(
            s => code.Line($"Extended {string.Join(", ", Lags(s.Degree).Select(k => $"{s.Name}{k} = 0"))};"));
        code.Block(EachStep, () =>
        {
            sequences.ForEach(sequence => code.Sum($"var {sequence.Name} = ", sequence.Terms(w), ";"));
            code.Line($"var next = {Notation.Group(Slope(sequences, Notation.Code, ""))} / n;");
            code.Line($"{w}[n] = (double)next;");
            Shift(w, "next", degree);
            sequences.ForEach(sequence => Shift(sequence.Name, sequence.Name, sequence.Degree));
        });
    }

    // The coefficient of z^n in z w'.
    private static string Slope(List<Sequence> sequences, Notation notation, string index) => notation.Combine(
        sequences.GroupBy(sequence => sequence.Factor.Exponent.ToString()).Select(like => (
            like.First().Factor.Exponent, Notation.Group(
                Notation.Add(like.Select(sequence => sequence.Name + index))))));

    private void Filter(Polynomial filter, string text)
    {
        var used = Enumerable.Range(0, filter.Degree + 1).Where(k => !filter[k].IsZero).ToList();
        var sum = Notation.Add(used.Select(k => k == 0 ? "f0" : $"f{k} {Notation.Power("z", k)}"));
        code.Comment(
            $"Multiply by {sum}" + (text.Length < 60 ? $", which comes from {text}." : ", the polynomial factor."));
        used.ForEach(k => Declare($"f{k}", filter[k]));
        code.Line($"double {string.Join(", ", Lags(filter.Degree).Select(k => $"v{k} = 0"))};");
        code.Block($"for (var n = 0; n < {w}.Length; n++)", () =>
        {
            code.Line($"var v = {w}[n];");
            code.Sum($"{w}[n] = ", [.. used.Select(k => $"f{k} * {Lagged("v", k)}")], ";");
            Shift("v", "v", filter.Degree);
        });
    }

    private void Declare(string name, Scalar value) =>
        code.Line($"{(value.Constant is null ? "var" : "const double")} {name} = {Notation.Code.Write(value)};");

    private void Shift(string name, string newest, int count)
    {
        var (older, newer) =
            (Lags(count).Select(k => name + k), Lags(count).Select(k => k == 1 ? newest : name + (k - 1)));
        code.Line(
            count == 1 ? $"{name}1 = {newest};" : $"({string.Join(", ", older)}) = ({string.Join(", ", newer)});");
    }

    /// <summary>t = (z f' / f) w for one factor f, scaled to f(0) = 1: t[n] = sum f_k (k w[n-k] - t[n-k]).</summary>
    private sealed record Sequence(Factor Factor, char Letter)
    {
        public string Name => $"t{Letter}";

        public int Degree => Factor.Polynomial!.Degree;

        public Scalar Coefficient(int k) => Factor.Polynomial![k] / Factor.Polynomial[0];

        public string Multiple(int k, string operand) => Coefficient(k).AsInt is null
            ? $"{Letter}{k} * {operand}"
            : Notation.Code.Multiple(Coefficient(k), operand);

        public List<string> Terms(string w) => Degree == 1 && Coefficient(1).AsInt is 1 or -1
            ? [Coefficient(1).IsOne ? $"{w}1 - {Name}1" : $"{Name}1 - {w}1"]
            : [.. Lags(Degree).Where(k => !Coefficient(k).IsZero)
                .Select(k => Multiple(k, $"({Notation.Code.Multiple(k, w + k)} - {Name}{k})"))];
    }
}
