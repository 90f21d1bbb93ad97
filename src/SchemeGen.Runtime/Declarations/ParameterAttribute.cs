namespace SchemeGen;

/// <summary>
/// Declares a name that formulas may use and the constructor takes, in the order of these attributes. The name
/// <c>alpha</c> instead limits the orders that a scheme serves to those up to <see cref="Max"/>.
/// </summary>
/// <param name="name">The name; <c>θ</c> and <c>theta</c> are the same.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class ParameterAttribute(string name) : Attribute
{
    /// <summary>The name, as written.</summary>
    public string Name { get; } = name;

    /// <summary>The least value allowed.</summary>
    public double Min { get; set; } = double.NegativeInfinity;

    /// <summary>The greatest value allowed.</summary>
    public double Max { get; set; } = double.PositiveInfinity;
}
