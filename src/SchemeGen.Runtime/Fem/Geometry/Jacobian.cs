using System.Runtime.CompilerServices;

namespace SchemeGen.Fem;

/// <summary>A 3 by 3 matrix, by columns. In fewer dimensions it is padded with the identity.</summary>
internal readonly record struct Jacobian(Point A, Point B, Point C)
{
    public double Determinant
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => A.Dot(B.Cross(C));
    }

    /// <summary>The inverse of the transpose, which takes reference gradients to gradients in space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Jacobian Dual()
    {
        var scale = 1 / Determinant;
        return new(scale * B.Cross(C), scale * C.Cross(A), scale * A.Cross(B));
    }

    /// <summary>The length, area or volume of the image of the first so many of some edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Stretch(in Jacobian edges, int count) => count switch
    {
        0 => 1,
        1 => Times(edges.A).Length,
        2 => Times(edges.A).Cross(Times(edges.B)).Length,
        _ => Math.Abs(Determinant * edges.Determinant),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Times(Point v) => v.X * A + v.Y * B + v.Z * C;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point TransposeTimes(Point v) => new(A.Dot(v), B.Dot(v), C.Dot(v));
}
