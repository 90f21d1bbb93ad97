namespace SchemeGen.Fem;

/// <summary>The shape that all cells of a mesh have.</summary>
public enum CellShape
{
    /// <summary>A segment of the x axis.</summary>
    Interval,

    /// <summary>A triangle in the plane z = 0.</summary>
    Triangle,

    /// <summary>A convex quadrilateral in the plane z = 0. Its corners are listed in order round it.</summary>
    Quadrilateral,

    /// <summary>A tetrahedron.</summary>
    Tetrahedron,

    /// <summary>
    /// A hexahedron. Its corners are listed round one face, then in the same order round the opposite one.
    /// </summary>
    Hexahedron,
}
