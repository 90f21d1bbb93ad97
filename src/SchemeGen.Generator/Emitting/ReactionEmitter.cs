using SchemeGen.Generator.Analysis;
using SchemeGen.Generator.Formulas;
using static SchemeGen.Generator.Formulas.Expression;

namespace SchemeGen.Generator.Emitting;

/// <summary>Writes the class of a reaction: the formula and its derivative on vectors of values of u.</summary>
internal sealed class ReactionEmitter(CodeWriter code, Scope scope)
{
    private const int LongestProduct = 8;
    private readonly Dictionary<string, string> locals = [];

    public static string Emit(DeclaredType type, ReactionPlan plan) =>
        ClassEmitter.File(type, "CompiledReaction", [$"The reaction f(t, u) = {plan.Formula.Trim()}."], code =>
        {
            ClassEmitter.Parameters(code, type, plan.Parameters);
            Loop(code, "Evaluate", "Value");
            Loop(code, "Differentiate", "Slope");
            new ReactionEmitter(code, plan.Scope).Function("Value", "f(t, u).", plan.Value);
            new ReactionEmitter(code, plan.Scope).Function("Slope", "The derivative of f(t, u) in u.", plan.Slope);
        });

    private static void Loop(CodeWriter code, string method, string function)
    {
        code.InheritDoc();
        code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        code.Block($"protected override void {method}(double t, ReadOnlySpan<double> u, Span<double> f)", () =>
        {
            code.Line("var i = 0;");
            code.Block(
                "for (; i <= u.Length - Vector<double>.Count; i += Vector<double>.Count)",
                () => code.Line($"{function}(t, Vector.Create(u[i..])).CopyTo(f[i..]);"));
            code.Comment("The rest takes the same arithmetic, so that a value does not depend on its position.");
            code.Block("for (; i < u.Length; i++)", () => code.Line($"f[i] = {function}(t, Vector.Create(u[i]))[0];"));
        });
    }

    private void Function(string name, string summary, Expression formula)
    {
        code.Summary(summary);
        code.Line("[MethodImpl(MethodImplOptions.AggressiveInlining)]");
        code.Block($"private Vector<double> {name}(double t, Vector<double> u)", () => code.Line($"return {Write(formula)};"));
    }

    private string Write(Expression formula) => formula.Blame(() => formula switch
    {
        _ when !formula.Mentions("u") => $"Vector.Create<double>({Notation.Code.Write(scope.Evaluate(formula))})",
        Negation(var a) => $"-{Notation.Group(Write(a))}",
        Binary('+', var a, var b) => $"{Write(a)} + {Notation.Group(Write(b))}",
        Binary('-', var a, var b) => $"{Write(a)} - {Notation.Group(Write(b))}",
        Binary('*', var a, var b) => $"{Factor(a, "+-")} * {Factor(b, "+-/")}",
        Binary('/', var a, var b) when !b.Mentions("u") => $"{Factor(a, "+-")} * {Constant(1 / scope.Evaluate(b))}",
        Binary('/', var a, var b) => $"{Notation.Group(Write(a))} / {Notation.Group(Write(b), "+-*/")}",
        Binary('^', var a, var b) => Power(a, b),
        Call("sqrt", var a) => Local($"Vector.SquareRoot({Write(a)})"),
        Call("tanh", var a) => Local($"VectorMath.Tanh({Write(a)})"),
        Call(var function, var a) => Local($"Vector.{Names.Capitalized(function)}({Write(a)})"),
        _ => "u",
    });

    private static string Constant(Scalar value) => Notation.Group(Notation.Code.Write(value), "+-/");

    // A vector can be multiplied by a plain number. One operand of each product that is written mentions u.
    private string Factor(Expression formula, string looser) =>
        formula.Mentions("u") ? Notation.Group(Write(formula), looser) : Constant(scope.Evaluate(formula));

    private string Power(Expression basis, Expression exponent)
    {
        var whole = exponent.Mentions("u") ? null : scope.Evaluate(exponent).AsInt;
        if (whole is not (>= -LongestProduct and <= LongestProduct and var count))
        {
            return Local($"VectorMath.Pow({Write(basis)}, {Write(exponent)})");
        }

        var product = count == 0 ? "" : string.Join(" * ", Enumerable.Repeat(Local(Write(basis)), Math.Abs(count)));
        return count > 0 ? product : "Vector<double>.One" + (count == 0 ? "" : $" / {Notation.Group(product, "*")}");
    }

    // Names a value, so that it is computed once.
    private string Local(string value)
    {
        if (value.All(char.IsLetterOrDigit))
        {
            return value;
        }

        if (!locals.TryGetValue(value, out var name))
        {
            locals[value] = name = $"v{locals.Count + 1}";
            code.Line($"var {name} = {value};");
        }

        return name;
    }
}
