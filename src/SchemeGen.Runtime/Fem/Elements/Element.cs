using System.Runtime.CompilerServices;

namespace SchemeGen.Fem;

/// <summary>
/// The Lagrange element of one degree on a reference cell. Its nodes are equally spaced on a simplex, and are
/// Gauss-Lobatto points on a cube, where that keeps the order under mass lumping.
/// </summary>
internal sealed class Element
{
    private const int HighestDegree = 8;

    private static readonly Element?[,] Known = new Element?[5, HighestDegree + 1];

    // The nodes along an edge, and the reciprocal of each one-dimensional factor's value at its own node.
    private readonly double[] knots;
    private readonly double[] scales;

    private Element(ReferenceCell cell, int degree)
    {
        (Cell, Degree, Indices) = (cell, degree, cell.LatticePoints(degree));
        (knots, scales) = (new double[degree + 1], new double[degree + 1]);
        for (var k = 0; k <= degree; k++)
        {
            (knots[k], scales[k]) = (cell.IsSimplex || degree <= 2 ? (double)k / degree : Lobatto(k, degree), 1);
        }

        for (var k = 0; k <= degree; k++)
        {
            scales[k] = 1 / Factor(k, knots[k]).Value;
        }

        Nodes = new Point[Indices.Length];
        for (var i = 0; i < Nodes.Length; i++)
        {
            Nodes[i] = new(knots[Indices[i].X], knots[Indices[i].Y], knots[Indices[i].Z]);
        }
    }

    public ReferenceCell Cell { get; }

    public int Degree { get; }

    /// <summary>The place of each node in the cell magnified by the degree.</summary>
    public Index3[] Indices { get; }

    public Point[] Nodes { get; }

    public int Count => Indices.Length;

    /// <summary>For each node, the corners of the smallest vertex, edge, face or cell that holds it.</summary>
    public int[][] Supports => field ??= FindSupports();

    /// <summary>The element of degree 1 at the nodes, by node and corner.</summary>
    public Table CornerWeights => field ??= Of(Cell, 1).Tabulate(Nodes);

    public static Element Of(ReferenceCell cell, int degree) => Known[(int)cell.Shape, degree] ??= new(cell, degree);

    /// <summary>The nodes on a facet.</summary>
    public int[] NodesOn(int side) => Where(Count, node => Cell.IsOnFacet(side, Indices[node], Degree));

    /// <summary>The basis functions at a point, and their gradients unless that span is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Point p, Span<double> values, Span<Point> gradients = default)
    {
        // A basis function is a product of one factor for each coordinate; on a simplex, also for 1 - x - y - z.
        var n = Degree + 1;
        Span<Jet> factors = stackalloc Jet[4 * n];
        for (var k = 0; k < n; k++)
        {
            factors[k] = Factor(k, p.X);
            factors[n + k] = Cell.Dimension > 1 ? Factor(k, p.Y) : new(1, 0);
            factors[2 * n + k] = Cell.Dimension > 2 ? Factor(k, p.Z) : new(1, 0);
            factors[3 * n + k] = Cell.IsSimplex ? Factor(k, 1 - p.X - p.Y - p.Z) : new(1, 0);
        }

        for (var i = 0; i < Count; i++)
        {
            var index = Indices[i];
            var (x, y, z) = (factors[index.X], factors[n + index.Y], factors[2 * n + index.Z]);
            var rest = factors[3 * n + Math.Max(Degree - index.X - index.Y - index.Z, 0)];
            var product = x.Value * y.Value * z.Value;
            values[i] = product * rest.Value;
            if (!gradients.IsEmpty)
            {
                Point own = new(x.Slope * y.Value * z.Value, x.Value * y.Slope * z.Value, x.Value * y.Value * z.Slope);
                gradients[i] = rest.Value * own - product * rest.Slope * new Point(1, 1, Cell.Dimension - 2);
            }
        }
    }

    /// <summary>The basis functions at some points, by point and function.</summary>
    public Table Tabulate(Point[] points)
    {
        var table = new Table(points.Length, Count);
        for (var q = 0; q < points.Length; q++)
        {
            Evaluate(points[q], table.Row(q));
        }

        return table;
    }

    /// <summary>Their gradients in reference coordinates, by point and function.</summary>
    public Point[][] TabulateGradients(Point[] points)
    {
        var (gradients, values) = (new Point[points.Length][], new double[Count]);
        for (var q = 0; q < points.Length; q++)
        {
            Evaluate(points[q], values, gradients[q] = new Point[Count]);
        }

        return gradients;
    }

    /// <summary>
    /// The place of a node in a cell. Only the corners of its own edge or face enter, so that rounding never moves it
    /// off a side such as x = 0, beyond which the caller's function may be undefined.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point Place(int node, Point[] vertices, ReadOnlySpan<int> corners)
    {
        var support = Supports[node];
        var weights = CornerWeights.Row(node);
        Point anchor = vertices[corners[support[0]]], offset = default;
        for (var k = 1; k < support.Length; k++)
        {
            offset += weights[support[k]] * (vertices[corners[support[k]]] - anchor);
        }

        return anchor + offset;
    }

    // Degrees above 4 serve only for sampling, and Chebyshev's points do as well there.
    private static double Lobatto(int k, int degree) => 0.5 + 0.5 * Math.Sign(2 * k - degree) * (
        k == 0 || k == degree ? 1
        : degree == 3 ? Math.Sqrt(0.2)
        : degree == 4 ? Math.Sqrt(3.0 / 7)
        : Math.Abs(Math.Cos(Math.PI * k / degree)));

    private static int[] Where(int count, Func<int, bool> holds) => [.. Enumerable.Range(0, count).Where(holds)];

    // The polynomial that is 1 at knot k, and 0 at the knots below it (simplex) or at all the others (cube).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Jet Factor(int k, double x)
    {
        var (value, slope) = (scales[k], 0.0);
        for (var m = 0; m < (Cell.IsSimplex ? k : knots.Length); m++)
        {
            if (m != k)
            {
                (value, slope) = (value * (x - knots[m]), slope * (x - knots[m]) + value);
            }
        }

        return new(value, slope);
    }

    private int[][] FindSupports()
    {
        var supports = new int[Count][];
        for (var node = 0; node < Count; node++)
        {
            supports[node] = Where(
                Cell.Corners.Length, corner => Cell.CornerWeight(corner, Indices[node], Degree) != 0);
        }

        return supports;
    }

    private readonly record struct Jet(double Value, double Slope);
}
