using SchemeGen.Generator.Formulas;
using static SchemeGen.Generator.Formulas.Expression;

namespace SchemeGen.Generator.Analysis;

/// <summary>
/// Sums weights that are made of ratios of gamma functions, as Grünwald's are, to their generating function:
/// the sum of z^n gamma(n + a) / gamma(n + 1 - m) is z^m gamma(a + m) (1 - z)^(-a - m).
/// </summary>
internal static class GammaRatios
{
    private static readonly Scalar N = Scalar.Variable("n", "n");

    public static bool OccurIn(Expression formula) =>
        formula.Contains(part => part is Call("gamma", var argument) && argument.Mentions("n"));

    /// <summary>The formula in z whose Taylor coefficients are given by a formula in n.</summary>
    public static Expression Sum(Expression formula, Scope scope) => formula.Blame<Expression>(() => formula switch
    {
        Negation negation => negation with { Operand = Sum(negation.Operand, scope) },
        Binary('+' or '-', var a, var b) sum => sum with { Left = Sum(a, scope), Right = Sum(b, scope) },
        Binary('*' or '/', var a, var b) product when !b.Mentions("n") => product with { Left = Sum(a, scope) },
        Binary('*', var a, var b) product when !a.Mentions("n") => product with { Right = Sum(b, scope) },
        _ => SumRatio(formula, scope),
    });

    private static Binary SumRatio(Expression formula, Scope scope)
    {
        var factors = Reflected(Factors(formula, '*'), scope).ToLookup(factor => factor.Value.Mentions("n"));
        var ratio = factors[true].OrderBy(factor => factor.Operator).ToList();
        if (ratio is not [('*', Call("gamma", var above)), ('/', Call("gamma", var below))]
            || (1 - Offset(below, scope)).AsInt is not (>= 0 and var delay))
        {
            throw Refusal();
        }

        var (z, m) = (new Name("z"), new Number(delay));
        var a = new Number(Offset(above, scope) + delay);
        var power = new Binary('^', new Binary('-', new Number(1), z), new Negation(a));
        return factors[false].Aggregate(
            new Binary('*', new Binary('*', new Binary('^', z, m), new Call("gamma", a)), power),
            (product, factor) => new Binary(factor.Operator, product, factor.Value) { Span = formula.Span });
    }

    private static List<(char Operator, Expression Value)> Factors(Expression formula, char symbol) => formula switch
    {
        Binary('*', var a, var b) => [.. Factors(a, symbol), .. Factors(b, symbol)],
        Binary('/', var a, var b) => [.. Factors(a, symbol), .. Factors(b, symbol == '*' ? '/' : '*')],
        Negation(var a) => [('*', new Number(-1)), .. Factors(a, symbol)],
        _ => [(symbol, formula)],
    };

    // Binomial coefficients: (-1)^(n + k) / gamma(b - n) = (-1)^k gamma(n + 1 - b) / (gamma(b) gamma(1 - b)).
    private static List<(char Operator, Expression Value)> Reflected(
        List<(char Operator, Expression Value)> factors, Scope scope)
    {
        var sign = factors.Find(factor => factor.Value is Binary('^', var basis, var exponent)
            && exponent.Mentions("n") && !basis.Mentions("n") && scope.Evaluate(basis).AsInt == -1);
        var falling = factors.Find(factor => factor is ('/', Call("gamma", var argument))
            && Rise(argument, scope).SameAs(-N));
        if ((sign.Value, falling.Value) is not (Binary(_, _, var power), Call(_, var below)))
        {
            return factors;
        }

        var b = scope.With("n", 0).Evaluate(below);
        var constant = Transcendental.Pow(-1, Offset(power, scope)) / (scope.Gamma(b) * scope.Gamma(1 - b));
        return
        [
            .. factors.Where(factor => factor != sign && factor != falling),
            ('*', new Number(constant)),
            ('*', new Call("gamma", new Binary('+', new Name("n"), new Number(1 - b)))),
        ];
    }

    // What an argument gains from 0 to n. No sample has a value for n.
    private static Scalar Rise(Expression argument, Scope scope) =>
        scope.Over([]).With("n", N).Evaluate(argument) - scope.Over([]).With("n", 0).Evaluate(argument);

    // a in n + a.
    private static Scalar Offset(Expression argument, Scope scope) =>
        Rise(argument, scope).SameAs(N) ? scope.With("n", 0).Evaluate(argument) : throw Refusal();

    private static FaultException Refusal() => new(
        Rules.Unsupported,
        "With gamma functions of n, [Weights] takes a sum of multiples of gamma(n + a) / gamma(n + 1 - m) or of " +
        "(-1)^n / (gamma(a - n) gamma(n + 1 - m)), for whole m from 0 on. " +
        "State other weights by their [GeneratingFunction].");
}
