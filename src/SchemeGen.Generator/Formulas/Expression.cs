using Microsoft.CodeAnalysis.Text;

namespace SchemeGen.Generator.Formulas;

/// <summary>A node of a parsed formula.</summary>
internal abstract record Expression
{
    /// <summary>The characters that it was read from.</summary>
    public TextSpan Span { get; init; }

    public bool Mentions(string name)
    {
        Limits.Spend(1);
        return this switch
        {
            Name variable => variable.Text == name,
            Negation negation => negation.Operand.Mentions(name),
            Binary binary => binary.Right.Mentions(name) || binary.Left.Mentions(name),
            Call call => call.Argument.Mentions(name),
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

    internal sealed record Number(Rational Value) : Expression;

    internal sealed record Name(string Text) : Expression;

    internal sealed record Negation(Expression Operand) : Expression;

    /// <summary>One of + - * / ^.</summary>
    internal sealed record Binary(char Operator, Expression Left, Expression Right) : Expression;

    internal sealed record Call(string Function, Expression Argument) : Expression;
}
