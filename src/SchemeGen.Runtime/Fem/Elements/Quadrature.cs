using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>How a function is integrated against the basis functions.</summary>
public sealed class Quadrature
{
    private Quadrature(int? degree) => Degree = degree;

    /// <summary>Interpolates the function at the nodes, and multiplies by the mass matrix.</summary>
    public static Quadrature AtNodes { get; } = new(null);

    /// <summary>
    /// Subdivides the cells in which the function is not smooth, as at a jump or at the pole of x^(-1/4).
    /// </summary>
    public static Quadrature Adaptive { get; } = new(null);

    internal int? Degree { get; }

    /// <summary>
    /// One rule on every cell, exact for polynomials up to a degree: in all on a simplex, and in each variable on a
    /// quadrilateral or hexahedron. Degree 5 has 7 points on a triangle and 14 on a tetrahedron.
    /// </summary>
    /// <param name="degree">From 1 to 40.</param>
    public static Quadrature OfDegree(int degree) => new(Require.Within(degree, 1, QuadratureRule.HighestDegree));

    /// <summary>The choice in words.</summary>
    public override string ToString() =>
        this == AtNodes ? "at the nodes" : this == Adaptive ? "adaptive" : Invariant($"degree {Degree}");
}
