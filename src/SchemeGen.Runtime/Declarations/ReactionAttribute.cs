namespace SchemeGen;

/// <summary>
/// Declares a reaction on a partial class. The compiler writes it, and its exact derivative, in SIMD.
/// </summary>
/// <param name="formula">f(t, u), in <c>u</c>, <c>t</c> and the parameters: <c>u*(1 - u^2)</c>.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ReactionAttribute(string formula) : Attribute
{
    /// <summary>The formula, as written.</summary>
    public string Formula { get; } = formula;
}
