using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Analysis;

/// <summary>The class that the generator completes.</summary>
/// <param name="Namespace">Its namespace, or null for the global one.</param>
/// <param name="Headers">The partial declarations that reopen it, outermost first: <c>partial class Fbdf2</c>.</param>
/// <param name="Name">Its name, without an escaping @.</param>
/// <param name="FullName">A name that no other type in the project has.</param>
/// <param name="Accessibility">Its accessibility, as C# writes it.</param>
/// <param name="TypeParameters">The names of its type parameters.</param>
/// <param name="Members">The names of the members that the user gives it, or that it will inherit.</param>
/// <param name="Shadowed">The library's type names that mean something else inside this class.</param>
/// <param name="Fault">Why the class cannot be completed, if so.</param>
internal sealed record DeclaredType(
    string? Namespace,
    EquatableArray<string> Headers,
    string Name,
    string FullName,
    string Accessibility,
    EquatableArray<string> TypeParameters,
    EquatableArray<string> Members,
    EquatableArray<string> Shadowed,
    Fault? Fault)
{
    /// <summary>A name for a private member that is neither the caller's nor that of a parameter's property.</summary>
    public string FreeName(string wanted, IReadOnlyList<Parameter> parameters) =>
        Members.Contains(wanted) || parameters.Any(parameter => Names.Capitalized(parameter.Name) == wanted)
            ? FreeName(wanted + "_", parameters)
            : wanted;
}
