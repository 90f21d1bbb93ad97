using SchemeGen.Numerics;

namespace SchemeGen.Fem;

public sealed partial class Mesh
{
    /// <summary>The interval (0, 1), with the ends <c>left</c> and <c>right</c>.</summary>
    /// <param name="cells">The number of equal cells.</param>
    public static Mesh UnitInterval(int cells) => Interval(0, 1, cells);

    /// <summary>An interval, with the ends <c>left</c> and <c>right</c>.</summary>
    /// <param name="lower">The left end.</param>
    /// <param name="upper">The right end.</param>
    /// <param name="cells">The number of equal cells.</param>
    public static Mesh Interval(double lower, double upper, int cells) =>
        BuiltIn(1, CellShape.Interval, new(lower), new(upper), new(Require.AtLeast(cells, 1), 1, 1));

    /// <summary>The square (0, 1)^2, with the sides <c>left</c>, <c>right</c>, <c>bottom</c> and <c>top</c>.</summary>
    /// <param name="cells">The number of squares along each side.</param>
    /// <param name="shape">Triangles, two to a square, or quadrilaterals.</param>
    /// <param name="diagonal">How a square is cut into triangles.</param>
    public static Mesh UnitSquare(
        int cells, CellShape shape = CellShape.Triangle, Diagonal diagonal = Diagonal.Rising) =>
        Rectangle(default, new(1, 1), Require.AtLeast(cells, 1), cells, shape, diagonal);

    /// <summary>A rectangle, with the sides <c>left</c>, <c>right</c>, <c>bottom</c> and <c>top</c>.</summary>
    /// <param name="lower">The lower left corner.</param>
    /// <param name="upper">The upper right corner.</param>
    /// <param name="cellsX">The number of boxes along x.</param>
    /// <param name="cellsY">The number of boxes along y.</param>
    /// <param name="shape">Triangles, two to a box, or quadrilaterals.</param>
    /// <param name="diagonal">How a box is cut into triangles.</param>
    public static Mesh Rectangle(
        Point lower,
        Point upper,
        int cellsX,
        int cellsY,
        CellShape shape = CellShape.Triangle,
        Diagonal diagonal = Diagonal.Rising) =>
        BuiltIn(2, shape, lower, upper, new(Require.AtLeast(cellsX, 1), Require.AtLeast(cellsY, 1), 1), diagonal);

    /// <summary>The cube (0, 1)^3, with its faces named as those of a <see cref="Box"/>.</summary>
    /// <param name="cells">The number of cubes along each edge.</param>
    /// <param name="shape">Tetrahedra, six round the main diagonal of each cube, or hexahedra.</param>
    public static Mesh UnitCube(int cells, CellShape shape = CellShape.Tetrahedron) =>
        Box(default, new(1, 1, 1), Require.AtLeast(cells, 1), cells, cells, shape);

    /// <summary>
    /// A box, with the faces <c>left</c> and <c>right</c> along x, <c>front</c> and <c>back</c> along y, and
    /// <c>bottom</c> and <c>top</c> along z.
    /// </summary>
    /// <param name="lower">The corner with the smallest coordinates.</param>
    /// <param name="upper">The corner with the largest.</param>
    /// <param name="cellsX">The number of boxes along x.</param>
    /// <param name="cellsY">The number of boxes along y.</param>
    /// <param name="cellsZ">The number of boxes along z.</param>
    /// <param name="shape">Tetrahedra, six round the main diagonal of each box, or hexahedra.</param>
    public static Mesh Box(
        Point lower, Point upper, int cellsX, int cellsY, int cellsZ, CellShape shape = CellShape.Tetrahedron)
    {
        Index3 counts = new(Require.AtLeast(cellsX, 1), Require.AtLeast(cellsY, 1), Require.AtLeast(cellsZ, 1));
        return BuiltIn(3, shape, lower, upper, counts);
    }

    private static Mesh BuiltIn(
        int dimension, CellShape shape, Point lower, Point upper, Index3 counts, Diagonal diagonal = Diagonal.Rising)
    {
        var reference = ReferenceCell.Of(shape);
        if (reference.Dimension != dimension)
        {
            throw new ArgumentException(
                $"A domain of dimension {dimension} cannot have cells of shape {shape}.", nameof(shape));
        }

        for (var axis = 0; axis < 3; axis++)
        {
            var width = (upper - lower)[axis] / counts[axis];
            var rounding = 1e-14 * Math.Max(Math.Abs(lower[axis]), Math.Abs(upper[axis]));
            if (axis < dimension ? !(width > rounding && double.IsFinite(width)) : lower[axis] != 0 || upper[axis] != 0)
            {
                var rule = axis < dimension ? "finite, and upper must exceed lower by more than rounding" : "0";
                throw new ArgumentException(
                    $"Along {"xyz"[axis]} the corners must be {rule}, but lower is {lower} and upper is {upper}.",
                    nameof(upper));
            }
        }

        var pieces = diagonal switch
        {
            Diagonal.Falling when reference.IsSimplex =>
                Array.ConvertAll(reference.FillCube(), piece => Array.ConvertAll(piece, p => p with { X = 1 - p.X })),
            Diagonal.Rising or Diagonal.Falling => reference.FillCube(),
            _ => throw new ArgumentOutOfRangeException(nameof(diagonal), $"There is no diagonal {diagonal}."),
        };
        RequireCountable((double)counts.X * counts.Y * counts.Z * pieces.Length, reference);
        return new(new Lattice(reference, pieces, lower, upper, counts));
    }

    private static void RequireCountable(double cells, ReferenceCell reference)
    {
        // No cell adds more vertices than a facet has, so the vertices can be counted too.
        var most = int.MaxValue / (reference.IsSimplex ? 2 : 5);
        if (cells > most)
        {
            throw Require.Refusal(nameof(cells), Invariant($"at most {most} in all"), cells);
        }
    }
}
