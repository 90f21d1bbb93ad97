using System.Runtime.CompilerServices;

namespace SchemeGen.Fem;

/// <summary>
/// A quadrature rule with one more point just inside each corner, and a measure of how far the values at all these
/// points are from a polynomial of half the rule's degree. For a smooth function the rule's error is about the square
/// of that distance. A straight jump through the cell separates two corners, so it cannot go unseen.
/// </summary>
internal sealed class SmoothnessTest
{
    // Inside, so that a jump along a side of the cell is no jump within it.
    private const double Inset = 1e-6;

    public SmoothnessTest(ReferenceCell shape, int elementDegree)
    {
        // Points are cheap in few dimensions, and so is subdivision.
        (var degree, Threshold) = shape.Dimension switch
        {
            1 => (15, 1e-8),
            2 => (Math.Max(2 * elementDegree + 2, 6), 1e-4),
            _ => (Math.Max(2 * elementDegree + 1, 5), 2e-3),
        };
        var inner = QuadratureRule.On(shape, degree);
        var count = inner.Count + shape.Corners.Length;
        var (points, weights) = (new Point[count], new double[count]);
        inner.Points.CopyTo(points, 0);
        inner.Weights.CopyTo(weights, 0);
        for (var k = 0; k < shape.Corners.Length; k++)
        {
            points[inner.Count + k] = (1 - Inset) * shape.Corners[k].ToPoint() + Inset * shape.Centre;
        }

        (Rule, InnerCount) = (new(points, weights), inner.Count);
        NullRules = Complement(Monomials(shape, degree / 2), count);
    }

    /// <summary>The rule. The points at the corners come last, and have no weight.</summary>
    public QuadratureRule Rule { get; }

    public int InnerCount { get; }

    /// <summary>The distance, relative to the size of the function, up to which it counts as smooth.</summary>
    public double Threshold { get; }

    /// <summary>Orthonormal rows that give 0 for the values of each of the polynomials.</summary>
    public Table NullRules { get; }

    /// <summary>
    /// The value at a point of the rule. Near a corner there may be a pole, which must only look rough.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sample(UserFunction f, int point, Point p, double t) =>
        point < InnerCount ? f.At(p, t) : f.Unchecked(p, t) is var value && double.IsFinite(value) ? value : 0;

    /// <summary>The root mean square of the distance from the nearest polynomial, and of the values inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Roughness, double Size) Measure(ReadOnlySpan<double> values)
    {
        Span<double> rest = stackalloc double[NullRules.Rows];
        for (var k = 0; k < rest.Length; k++)
        {
            rest[k] = Dot(NullRules.Row(k), values);
        }

        return Measure(rest, values, 0, 1);
    }

    /// <summary>The same for one lane of the values, given the null rules times the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Roughness, double Size) Measure(
        ReadOnlySpan<double> rest, ReadOnlySpan<double> values, int lane, int lanes) =>
        (Math.Sqrt(SumOfSquares(rest[lane..], NullRules.Rows, lanes) / Rule.Count),
            Math.Sqrt(SumOfSquares(values[lane..], InnerCount, lanes) / InnerCount));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumOfSquares(ReadOnlySpan<double> values, int count, int stride)
    {
        var sum = 0.0;
        for (var at = 0; at < count * stride; at += stride)
        {
            sum += values[at] * values[at];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    // Makes the vectors orthonormal, then completes the basis from unit vectors.
    private static Table Complement(List<double[]> vectors, int length)
    {
        var (basis, complement) = (new List<double[]>(), new Table(length - vectors.Count, length));
        vectors.ForEach(vector => Extend(basis, vector, 0));
        for (var i = 0; basis.Count < length; i++)
        {
            // What is left of the unit vectors has squares that add up to at least 1, so enough of them pass.
            var unit = new double[length];
            unit[i] = 1;
            Extend(basis, unit, 0.01);
        }

        for (var k = 0; k < complement.Rows; k++)
        {
            basis[vectors.Count + k].CopyTo(complement.Row(k));
        }

        return complement;
    }

    // Gram-Schmidt, which needs two passes to reach rounding.
    private static void Extend(List<double[]> basis, double[] vector, double shortest)
    {
        for (var pass = 0; pass < 2 * basis.Count; pass++)
        {
            var unit = basis[pass % basis.Count];
            var share = Dot(unit, vector);
            for (var i = 0; i < vector.Length; i++)
            {
                vector[i] -= share * unit[i];
            }
        }

        if (Math.Sqrt(Dot(vector, vector)) is var length && length > shortest)
        {
            basis.Add(Array.ConvertAll(vector, entry => entry / length));
        }
    }

    private List<double[]> Monomials(ReferenceCell shape, int degree)
    {
        var monomials = new List<double[]>();
        foreach (var power in Index3.Cube(degree + 1, shape.Dimension))
        {
            if (power.X + power.Y + power.Z <= degree)
            {
                monomials.Add(Array.ConvertAll(Rule.Points, p =>
                    Math.Pow(p.X - 0.5, power.X) * Math.Pow(p.Y - 0.5, power.Y) * Math.Pow(p.Z - 0.5, power.Z)));
            }
        }

        return monomials;
    }
}
