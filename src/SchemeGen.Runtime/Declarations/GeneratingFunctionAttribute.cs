namespace SchemeGen;

/// <summary>Declares a convolution quadrature on a partial class, by the generating function of its weights.</summary>
/// <param name="formula">omega(z), in <c>z</c>, <c>alpha</c> and the parameters: <c>(1 - z)^alpha</c>.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class GeneratingFunctionAttribute(string formula) : Attribute
{
    /// <summary>The formula, as written.</summary>
    public string Formula { get; } = formula;

    /// <summary>The order that the scheme must have. The compiler derives the order and refuses a lower one.</summary>
    public int Order { get; set; }
}
