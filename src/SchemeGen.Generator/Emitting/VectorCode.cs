using SchemeGen.Generator.Formulas;
using static SchemeGen.Generator.Formulas.Expression;

namespace SchemeGen.Generator.Emitting;

/// <summary>
/// Writes a formula in u and t as C#: on vectors where it mentions u, and on doubles elsewhere. The formula is kept as
/// written, since another form could overflow or lose digits; only constants are folded.
/// </summary>
/// <param name="code">Where the locals go that the expression needs.</param>
/// <param name="scope">The values of t and the parameters.</param>
internal sealed class VectorCode(CodeWriter code, Scope scope)
{
    private const int LongestProduct = 8;

    public string Vector(Expression formula) =>
        formula.Mentions("u") ? Write(formula) : $"Vector.Create<double>({Write(formula)})";

    private static bool IsConstant(Expression formula) => !formula.Contains(part => part is Name);

    private string Write(Expression formula) => formula.Blame(() =>
    {
        var isVector = formula.Mentions("u");
        Func<Expression, string> alike = isVector ? Vector : Write;
        return formula switch
        {
            Name("u") => "u",
            _ when formula is Name || IsConstant(formula) => Notation.Code.Write(scope.Evaluate(formula)),
            Negation(var a) => $"-{Notation.Group(Write(a))}",
            Binary('+' or '-', var a, var b) sum => $"{alike(a)} {sum.Operator} {Notation.Group(alike(b))}",
            Binary('*', var a, var b) => $"{Notation.Group(Write(a))} * {Notation.Group(Write(b), "+-/")}",
            Binary('/', var a, var b) when IsConstant(b) =>
                Write(new Binary('*', a, new Binary('/', new Number(1), b))),
            Binary('/', var a, var b) => $"{Notation.Group(alike(a))} / {Notation.Group(Write(b), "+-*/")}",
            Binary('^', var a, var b) when SmallWhole(b) is { } n =>
                WholePower(a, n, isVector ? "Vector<double>.One" : "1.0"),
            Binary(_, var a, var b) => Local($"{(isVector ? "VectorMath" : "Math")}.Pow({alike(a)}, {alike(b)})"),
            _ => Local($"{Method(((Call)formula).Function, isVector)}({Write(((Call)formula).Argument)})"),
        };
    });

    private static string Method(string function, bool isVector) => (function, isVector) switch
    {
        ("gamma", _) => "Special.Gamma",
        ("sqrt", true) => "Vector.SquareRoot",
        ("tanh", true) => "VectorMath.Tanh",
        _ => $"{(isVector ? "Vector" : "Math")}.{Names.Capitalized(function)}",
    };

    private int? SmallWhole(Expression exponent) =>
        IsConstant(exponent) && scope.Evaluate(exponent).AsInt is >= -LongestProduct and <= LongestProduct and var n
            ? n
            : null;

    private string WholePower(Expression basis, int exponent, string one)
    {
        if (exponent == 0)
        {
            return one;
        }

        var product = string.Join(" * ", Enumerable.Repeat(Local(Write(basis)), Math.Abs(exponent)));
        return exponent > 0 ? product : $"{one} / {Notation.Group(product, "*")}";
    }

    private string Local(string value) => value.All(char.IsLetterOrDigit) ? value : code.Local("v", value);
}
