using Microsoft.CodeAnalysis.Text;

namespace SchemeGen.Generator.Formulas;

/// <summary>What a factor of a product raises to a power.</summary>
/// <param name="Text">How a paper writes it; bases with the same text are the same.</param>
/// <param name="Span">Where the formula has it.</param>
internal abstract record Basis(string Text, TextSpan Span)
{
    /// <summary>1 - z, or a polynomial that is 1 at z = 1. Only (1 + z)/2 has the root -1.</summary>
    internal sealed record Plain(Polynomial Polynomial, TextSpan Span) : Basis(Polynomial.ToString(), Span)
    {
        public bool VanishesAt(int point) => Polynomial.Degree == 1 && Polynomial.At(point).IsZero;
    }

    /// <summary>The exp or log of a function, or, with an empty name, a sum that cannot be factored.</summary>
    internal sealed record Nested(string Name, ProductSum Inner, TextSpan Span) : Basis($"{Name}({Inner})", Span);
}
