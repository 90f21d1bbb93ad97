using System.Runtime.CompilerServices;

namespace SchemeGen.Fem;

/// <summary>Points and positive weights on a reference cell, or on one of its facets.</summary>
internal sealed class QuadratureRule
{
    /// <summary>The highest degree for which there are rules.</summary>
    public const int HighestDegree = 40;

    private static readonly QuadratureRule?[,,] Known = new QuadratureRule?[5, 7, HighestDegree + 1];

    // For a facet, the reference vectors along its edges; null for the cell.
    private (Jacobian Edges, int Count)? facet;

    public QuadratureRule(Point[] points, double[] weights) => (Points, Weights) = (points, weights);

    public Point[] Points { get; }

    public double[] Weights { get; }

    public int Count => Points.Length;

    /// <summary>
    /// A rule that is exact up to a total degree on a simplex, or a degree in each variable on a cube.
    /// </summary>
    public static QuadratureRule On(ReferenceCell cell, int degree) => Known[(int)cell.Shape, 6, degree] ??=
        (cell.IsSimplex ? SymmetricRules.Find(cell.Dimension, degree) : null) ?? GaussProduct(cell, degree);

    /// <summary>Such a rule on a facet, in the coordinates of the cell.</summary>
    public static QuadratureRule OnFacet(ReferenceCell cell, int side, int degree) =>
        Known[(int)cell.Shape, side, degree] ??= Embed(cell, cell.Facets[side], degree);

    /// <summary>The weight of a point on the image of the cell or facet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double WeightOn(in CellMap map, int point)
    {
        var jacobian = map.JacobianAt(Points[point]);
        var stretch = facet is var (edges, count) ? jacobian.Stretch(edges, count) : Math.Abs(jacobian.Determinant);
        return Weights[point] * stretch;
    }

    /// <summary>The integral of 1 over the image.</summary>
    public double Measure(in CellMap map)
    {
        var sum = 0.0;
        for (var point = 0; point < Count; point++)
        {
            sum += WeightOn(map, point);
        }

        return sum;
    }

    private static QuadratureRule Embed(ReferenceCell cell, int[] corners, int degree)
    {
        if (cell.Dimension == 1)
        {
            return new([cell.Corners[corners[0]].ToPoint()], [1]) { facet = (default, 0) };
        }

        var rule = On(cell.FacetCell, degree);
        var patch = Patch.Spanning(cell.FacetCell, Array.ConvertAll(corners, corner => cell.Corners[corner]), 1);
        return new(Array.ConvertAll(rule.Points, patch.At), rule.Weights) { facet = (patch.Edges, cell.Dimension - 1) };
    }

    // A simplex is the cube collapsed by (x (1 - y)(1 - z), y (1 - z), z), whose Jacobian is (1 - y)(1 - z)^2.
    private static QuadratureRule GaussProduct(ReferenceCell cell, int degree)
    {
        var (xs, ys, zs) = (Along(0), Along(1), Along(2));
        var count = xs.Length * ys.Length * zs.Length;
        var (points, weights) = (new Point[count], new double[count]);
        for (var i = 0; i < count; i++)
        {
            var at = Index3.InBlock(i, xs.Length, ys.Length);
            var (x, y, z) = (xs[at.X], ys[at.Y], zs[at.Z]);
            var (restY, restZ) = cell.IsSimplex ? (1 - y.Node, 1 - z.Node) : (1, 1);
            points[i] = new(x.Node * restY * restZ, y.Node * restZ, z.Node);
            weights[i] = x.Weight * y.Weight * z.Weight * restY * restZ * restZ;
        }

        return new(points, weights);

        (double Node, double Weight)[] Along(int axis) =>
            axis < cell.Dimension ? Gauss((degree + (cell.IsSimplex ? axis : 0)) / 2 + 1) : [(0, 1)];
    }

    private static (double Node, double Weight)[] Gauss(int count)
    {
        var rule = new MathNet.Numerics.Integration.GaussLegendreRule(0, 1, count);
        var pairs = new (double, double)[count];
        for (var i = 0; i < count; i++)
        {
            pairs[i] = (rule.GetAbscissa(i), rule.GetWeight(i));
        }

        return pairs;
    }
}
