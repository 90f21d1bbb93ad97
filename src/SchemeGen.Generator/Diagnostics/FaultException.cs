using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace SchemeGen.Generator.Diagnostics;

/// <summary>Ends the work on one declaration. Outer stages add the position that inner ones do not know.</summary>
internal sealed class FaultException(DiagnosticDescriptor rule, string message, TextSpan? span = null)
    : Exception(message)
{
    public DiagnosticDescriptor Rule => rule;

    public Site? Site { get; set; }

    public TextSpan? Span { get; set; } = span;

    public Fault ToFault() => new(rule, Message, Site, Span);
}
