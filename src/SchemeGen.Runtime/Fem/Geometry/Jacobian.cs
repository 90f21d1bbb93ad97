namespace SchemeGen.Fem;

/// <summary>A 3 by 3 matrix, by columns. In fewer dimensions it is padded with the identity.</summary>
internal readonly record struct Jacobian(Point A, Point B, Point C)
{
    public double Determinant => A.Dot(B.Cross(C));

    /// <summary>The inverse of the transpose, which takes reference gradients to gradients in space.</summary>
    public Jacobian Dual()
    {
        var scale = 1 / Determinant;
        return new(scale * B.Cross(C), scale * C.Cross(A), scale * A.Cross(B));
    }

    public Point Times(Point v) => v.X * A + v.Y * B + v.Z * C;

    public Point TransposeTimes(Point v) => new(A.Dot(v), B.Dot(v), C.Dot(v));
}
