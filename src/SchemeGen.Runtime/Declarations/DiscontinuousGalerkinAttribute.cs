namespace SchemeGen;

/// <summary>
/// Declares discontinuous Galerkin in time: on each step of any grid, u is a polynomial, and the equation holds against
/// all polynomials of that degree. Alpha is at most 1. It takes no other attribute.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class DiscontinuousGalerkinAttribute : Attribute
{
    /// <summary>The degree p of the polynomials, from 0 to 8. The order is p + 1.</summary>
    public int Degree { get; set; } = 1;
}
