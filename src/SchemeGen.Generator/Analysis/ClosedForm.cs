using SchemeGen.Generator.Formulas;
using static SchemeGen.Generator.Formulas.Expression;

namespace SchemeGen.Generator.Analysis;

/// <summary>Brings a formula in n to the form of <see cref="ShiftedPowers"/>.</summary>
internal sealed class ClosedForm(Scope scope)
{
    private const int LargestShift = 8;
    private const int LargestWhole = 8;

    public ShiftedPowers Read(Expression formula) => new(
        from part in Parts(formula)
        from term in part.Factor.At(new Polynomial(-part.Shift, 1)).Coefficients.Select((c, k) => (Value: c, Power: k))
        where !term.Value.IsZero
        let whole = (part.Exponent + term.Power + Scalar.Alpha).AsInt
        select (term.Value, part.Shift, whole is >= -1 and <= LargestWhole ? whole.Value : throw Refusal()),
        scope);

    private static FaultException Refusal() => new(
        Rules.Unsupported,
        "[Weights] takes a sum of terms P(n) (n + s)^(j - alpha), with a polynomial P, " +
        $"a whole s up to {LargestShift} in size, and whole powers j from -1 to {LargestWhole}. " +
        "State other weights by their [GeneratingFunction].");

    private static List<Part> Sum(IEnumerable<Part> parts)
    {
        List<Part> sum =
        [
            .. parts.GroupBy(part => (part.Shift, part.Exponent.ToString()))
                .Select(like => like.Aggregate((a, b) => a with { Factor = a.Factor + b.Factor })),
        ];
        Limits.Require(sum.Count, 2 * Limits.Terms, "The number of unlike powers of n");
        return sum;
    }

    private static List<Part> Times(List<Part> left, List<Part> right) => Sum(left.SelectMany(_ => right, (a, b) =>
        a.Exponent.IsZero || b.Exponent.IsZero || a.Shift == b.Shift
            ? new Part(a.Factor * b.Factor, a.Exponent.IsZero ? b.Shift : a.Shift, a.Exponent + b.Exponent)
            : throw Refusal()));

    private static List<Part> Constant(Scalar value) => [new(new(value), 0, 0)];

    private static List<Part> Pow(List<Part> basis, Scalar exponent) => basis switch
    {
        [{ Factor.Degree: <= 0 } part] =>
            [new(new(Transcendental.Pow(part.Factor[0], exponent)), part.Shift, part.Exponent * exponent)],
        _ when exponent.AsInt is >= 0 and <= LargestWhole =>
            Enumerable.Repeat(basis, exponent.AsInt.Value).Aggregate(Constant(1), Times),
        [{ Factor: { Degree: 1 } line, Exponent.IsZero: true }]
            when (line[0] / line[1]).AsInt is >= -LargestShift and <= LargestShift and var shift =>
            [new(new(Transcendental.Pow(line[1], exponent)), shift, exponent)],
        _ => throw Refusal(),
    };

    private List<Part> Parts(Expression formula) => !formula.Mentions("n")
        ? Constant(scope.Evaluate(formula))
        : formula.Blame(() => formula switch
        {
            Name => [new(new(0, 1), 0, 0)],
            Negation negation => Times(Constant(-1), Parts(negation.Operand)),
            Binary('+', var a, var b) => Sum([.. Parts(a), .. Parts(b)]),
            Binary('-', var a, var b) => Sum([.. Parts(a), .. Times(Constant(-1), Parts(b))]),
            Binary('*', var a, var b) => Times(Parts(a), Parts(b)),
            Binary('/', var a, var b) => Times(Parts(a), Pow(Parts(b), -1)),
            Binary('^', var a, var b) when !b.Mentions("n") => Pow(Parts(a), scope.Evaluate(b)),
            _ => throw Refusal(),
        });

    /// <summary>A polynomial in n times (n + shift)^exponent.</summary>
    private sealed record Part(Polynomial Factor, int Shift, Scalar Exponent);
}
