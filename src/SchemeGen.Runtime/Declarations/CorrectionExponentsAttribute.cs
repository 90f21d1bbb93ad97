namespace SchemeGen;

/// <summary>Declares the powers t^sigma for which starting weights make the scheme exact; at most 8.</summary>
/// <param name="exponents">
/// One formula in <c>k</c>, such as <c>k*alpha</c>, with a <see cref="Count"/>; or a list.
/// </param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class CorrectionExponentsAttribute(params string[] exponents) : Attribute
{
    /// <summary>The formulas, as written.</summary>
    public IReadOnlyList<string> Exponents { get; } = exponents;

    /// <summary>The number of exponents that a formula in k gives, for k = 1, 2, ...</summary>
    public int Count { get; set; }
}
