using Microsoft.CodeAnalysis;

namespace SchemeGen.Generator.Diagnostics;

/// <summary>Every diagnostic of the generator. Each has an entry in docs/diagnostics.md.</summary>
internal static class Rules
{
    public static readonly DiagnosticDescriptor Syntax = Error("SG0001", "The formula does not parse");
    public static readonly DiagnosticDescriptor UnknownName = Error("SG0002", "Unknown name");
    public static readonly DiagnosticDescriptor Ambiguous = Error("SG0003", "The formula can be read in two ways");
    public static readonly DiagnosticDescriptor Limit = Error("SG0004", "The declaration is past a limit");
    public static readonly DiagnosticDescriptor Undefined = Error("SG0005", "The formula has no real value");
    public static readonly DiagnosticDescriptor Unsupported = Error("SG0006", "The form is not supported");
    public static readonly DiagnosticDescriptor Inconsistent = Error("SG0010", "The formula is inconsistent");
    public static readonly DiagnosticDescriptor OrderNotMet = Error("SG0011", "The declared order is not met");
    public static readonly DiagnosticDescriptor Explicit = Error("SG0012", "The first weight is zero");
    public static readonly DiagnosticDescriptor Unstable = Error("SG0013", "Zero or singularity in the unit disc");
    public static readonly DiagnosticDescriptor Exponents = Error("SG0014", "Unusable correction exponents");
    public static readonly DiagnosticDescriptor Parameter = Error("SG0020", "Unusable parameter");
    public static readonly DiagnosticDescriptor Combination = Error("SG0021", "The attributes cannot be combined");
    public static readonly DiagnosticDescriptor NotPartial = Error("SG0022", "The class is not partial");
    public static readonly DiagnosticDescriptor UnsuitableType = Error("SG0023", "The type cannot be completed");
    public static readonly DiagnosticDescriptor Internal = Error("SG0099", "The generator failed");

    private static DiagnosticDescriptor Error(string id, string title) =>
        new(id, title, "{0}", "SchemeGen", DiagnosticSeverity.Error, isEnabledByDefault: true);
}
