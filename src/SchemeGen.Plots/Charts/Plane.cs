using SchemeGen.Fem;

namespace SchemeGen.Plots.Charts;

/// <summary>The plane where one coordinate is fixed. The other two, in the order x, y, z, run across and up.</summary>
internal readonly record struct Plane(int Normal, double Position)
{
    public int Across => Normal == 0 ? 1 : 0;

    public int Up => Normal == 2 ? 1 : 2;

    public static string NameOf(int axis) => "xyz"[axis..(axis + 1)];

    public static double Coordinate(Point point, int axis) => axis switch { 0 => point.X, 1 => point.Y, _ => point.Z };

    public Point PointAt(double across, double up) => Normal switch
    {
        0 => new(Position, across, up),
        1 => new(across, Position, up),
        _ => new(across, up, Position),
    };

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{NameOf(Normal)} = {Position:G6}");
}
