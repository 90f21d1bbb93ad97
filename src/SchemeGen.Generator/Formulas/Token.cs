using Microsoft.CodeAnalysis.Text;

namespace SchemeGen.Generator.Formulas;

/// <summary>A word of a formula.</summary>
/// <param name="Kind">One of the constants here, or the ASCII character of an operator or bracket.</param>
/// <param name="Span">Where it stands.</param>
/// <param name="Text">A name, spelled out.</param>
/// <param name="Value">The value of a number.</param>
internal sealed record Token(char Kind, TextSpan Span, string Text = "", Rational? Value = null)
{
    public const char Number = '0';
    public const char Name = 'a';
    public const char End = '$';

    public bool Opens => Kind is '(' or '[' or '{';
}
