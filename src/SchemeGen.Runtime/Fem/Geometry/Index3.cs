namespace SchemeGen.Fem;

/// <summary>A point with whole coordinates, or a count for each axis.</summary>
internal readonly record struct Index3(int X, int Y, int Z)
{
    public int this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public static Index3 operator +(Index3 a, Index3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Index3 operator -(Index3 a, Index3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Index3 operator *(int factor, Index3 a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    /// <summary>The point at a position in a block of the given size, where x runs fastest.</summary>
    public static Index3 InBlock(int position, int width, int height) =>
        new(position % width, position / width % height, position / width / height);

    /// <summary>The points of [0, side)^dimension, with x running fastest.</summary>
    public static Index3[] Cube(int side, int dimension)
    {
        var points = new Index3[side * (dimension > 1 ? side : 1) * (dimension > 2 ? side : 1)];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = InBlock(i, side, side);
        }

        return points;
    }

    public Point ToPoint() => new(X, Y, Z);
}
