using Microsoft.CodeAnalysis.Text;

namespace SchemeGen.Generator.Formulas;

/// <summary>A node of a parsed formula.</summary>
internal abstract record Expression
{
    /// <summary>The characters that it was read from.</summary>
    public TextSpan Span { get; init; }

    /// <summary>
    /// The length of the longest chain of operations below, which bounds the depth of every recursion.
    /// </summary>
    public int Height { get; init; }

    public bool Mentions(string name) => Contains(part => part is Name variable && variable.Text == name);

    /// <summary>Whether this node or one below it passes a test.</summary>
    public bool Contains(Func<Expression, bool> test)
    {
        Limits.Spend(1);
        return test(this) || this switch
        {
            Negation negation => negation.Operand.Contains(test),
            Binary binary => binary.Right.Contains(test) || binary.Left.Contains(test),
            Call call => call.Argument.Contains(test),
            _ => false,
        };
    }

    /// <summary>Does some work on this node, and places here any fault that has no position yet.</summary>
    public T Blame<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (FaultException fault) when (!Place(fault))
        {
            throw;
        }
    }

    // A filter, since throwing anew at each level of a deep formula is slow and uses up the stack.
    private bool Place(FaultException fault)
    {
        fault.Span ??= Span;
        return true;
    }

    internal sealed record Number(Scalar Value) : Expression;

    internal sealed record Name(string Text) : Expression;

    internal sealed record Negation(Expression Operand) : Expression;

    /// <summary>One of + - * / ^.</summary>
    internal sealed record Binary(char Operator, Expression Left, Expression Right) : Expression;

    internal sealed record Call(string Function, Expression Argument) : Expression;
}
