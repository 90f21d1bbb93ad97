using static SchemeGen.Generator.Formulas.Expression;

namespace SchemeGen.Generator.Formulas;

/// <summary>Differentiates a formula as written, since multiplying it out could lose digits near its zeros.</summary>
internal static class Derivative
{
    public static Expression Of(Expression formula, string variable)
    {
        return !formula.Mentions(variable) ? Whole(0) : formula switch
        {
            Negation(var a) => Minus(Whole(0), D(a)),
            Binary('+', var a, var b) => Plus(D(a), D(b)),
            Binary('-', var a, var b) => Minus(D(a), D(b)),
            Binary('*', var a, var b) => Plus(Times(D(a), b), Times(a, D(b))),
            Binary('/', var a, var b) => Minus(Over(D(a), b), Over(Times(a, D(b)), Power(b, Whole(2)))),
            Binary('^', var a, var b) => Plus(
                Times(Times(b, Power(a, Minus(b, Whole(1)))), D(a)), Times(Times(new Call("log", a), formula), D(b))),
            Call("exp", var a) => Times(D(a), formula),
            Call("log", var a) => Over(D(a), a),
            Call("sqrt", var a) => Over(D(a), Times(Whole(2), formula)),
            Call("sin", var a) => Times(D(a), new Call("cos", a)),
            Call("cos", var a) => Minus(Whole(0), Times(D(a), new Call("sin", a))),
            Call("tanh", var a) => Times(D(a), Minus(Whole(1), Power(formula, Whole(2)))),
            Call call => throw new FaultException(
                Rules.Unsupported,
                $"{call.Function} cannot take {variable}. Use exp, log, sqrt, sin, cos or tanh.",
                call.Span),
            _ => Whole(1),
        };

        Expression D(Expression part) => Of(part, variable);
    }

    private static Number Whole(int value) => new(value);

    private static bool Is(Expression formula, int value) => formula is Number number && number.Value.AsInt == value;

    private static Expression Plus(Expression a, Expression b) =>
        Is(a, 0) ? b : Is(b, 0) ? a : b is Negation(var c) ? Minus(a, c) : new Binary('+', a, b);

    private static Expression Minus(Expression a, Expression b) =>
        Is(b, 0) ? a : Is(a, 0) ? new Negation(b) : new Binary('-', a, b);

    private static Expression Times(Expression a, Expression b) =>
        Is(a, 0) || Is(b, 1) ? a
        : Is(b, 0) || Is(a, 1) ? b
        : b is Negation(var c) ? new Negation(Times(a, c))
        : new Binary('*', a, b);

    private static Expression Over(Expression a, Expression b) => Is(a, 0) ? a : new Binary('/', a, b);

    private static Binary Power(Expression a, Expression b) => new('^', a, b);
}
