using System.Runtime.CompilerServices;

namespace SchemeGen.Fem;

/// <summary>A point or a vector in space. Coordinates beyond the dimension of the mesh are 0.</summary>
/// <param name="X">The first coordinate.</param>
/// <param name="Y">The second coordinate.</param>
/// <param name="Z">The third coordinate.</param>
public readonly record struct Point(double X, double Y = 0, double Z = 0)
{
    /// <summary>The distance from the origin.</summary>
    public double Length => Math.Sqrt(Dot(this));

    internal bool IsFinite => double.IsFinite(X) && double.IsFinite(Y) && double.IsFinite(Z);

    internal double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    /// <summary>The sum of two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point operator +(Point left, Point right) =>
        new(left.X + right.X, left.Y + right.Y, left.Z + right.Z);

    /// <summary>The vector from <paramref name="right"/> to <paramref name="left"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point operator -(Point left, Point right) =>
        new(left.X - right.X, left.Y - right.Y, left.Z - right.Z);

    /// <summary>A multiple of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point operator *(double factor, Point p) => new(factor * p.X, factor * p.Y, factor * p.Z);

    /// <summary>The coordinates, as in <c>(0.5, 1, 0)</c>.</summary>
    public override string ToString() => Invariant($"({X}, {Y}, {Z})");

    internal static Point Min(Point a, Point b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    internal static Point Max(Point a, Point b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    /// <summary>Whether the coordinates beyond a dimension are 0.</summary>
    internal bool Spans(int dimension) => (dimension > 2 || Z == 0) && (dimension > 1 || Y == 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Dot(Point p) => X * p.X + Y * p.Y + Z * p.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Point Cross(Point p) => new(Y * p.Z - Z * p.Y, Z * p.X - X * p.Z, X * p.Y - Y * p.X);
}
