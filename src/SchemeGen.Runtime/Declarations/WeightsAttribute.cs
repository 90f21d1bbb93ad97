namespace SchemeGen;

/// <summary>Declares a convolution scheme on a partial class, by its weights in closed form.</summary>
/// <param name="formula">
/// omega_n, as a sum of terms P(n) (n + s)^(j - alpha) with whole s and j. A power whose base is not positive is 0.
/// </param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class WeightsAttribute(string formula) : Attribute
{
    /// <summary>The formula, as written.</summary>
    public string Formula { get; } = formula;

    /// <summary>The order that the scheme must have. The compiler derives the order and refuses a lower one.</summary>
    public int Order { get; set; }
}
