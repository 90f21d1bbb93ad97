using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace SchemeGen.Generator.Diagnostics;

/// <summary>What is wrong with a declaration. It holds no position in a file, so it outlives edits elsewhere.</summary>
/// <param name="Rule">The kind of fault.</param>
/// <param name="Message">The cause, the value and the way out.</param>
/// <param name="Site">The attribute at fault; null for the class itself.</param>
/// <param name="Span">The characters at fault in that attribute's string; null for all of it.</param>
internal sealed record Fault(DiagnosticDescriptor Rule, string Message, Site? Site, TextSpan? Span);
