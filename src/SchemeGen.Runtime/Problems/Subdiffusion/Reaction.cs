using System.Numerics;
using System.Runtime.CompilerServices;
using SchemeGen.Fem;
using SchemeGen.Numerics;

namespace SchemeGen;

/// <summary>The term f(u), or f(x, t, u), of a <see cref="Subdiffusion"/> equation.</summary>
public abstract class Reaction
{
    internal Reaction()
    {
    }

    /// <summary>Whether the methods read their points. If not, they may be given none.</summary>
    internal virtual bool DependsOnPosition => false;

    /// <summary>Whether f may change with the time.</summary>
    internal virtual bool DependsOnTime => true;

    /// <summary>A function of u alone.</summary>
    /// <param name="function">f(u).</param>
    /// <param name="derivative">f'(u). Left out, it is estimated by differences.</param>
    public static Reaction From(Func<double, double> function, Func<double, double>? derivative = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new OfDelegate(function, derivative);
    }

    /// <summary>A function of the point, the time and u.</summary>
    /// <param name="function">f(p, t, u).</param>
    /// <param name="derivative">Its derivative with respect to u. Left out, it is estimated by differences.</param>
    public static Reaction From(
        Func<Point, double, double, double> function, Func<Point, double, double, double>? derivative = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new OfDelegate(function, derivative);
    }

    /// <summary>Learns that a run will evaluate it at so many points on each step.</summary>
    internal virtual void Expect(double points)
    {
    }

    /// <summary>result[i] = f(points[i], t, u[i]).</summary>
    internal abstract void Values(double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, Span<double> result);

    /// <summary>result[i] = df/du at (points[i], t, u[i]), in a field whose largest value has a given size.</summary>
    internal abstract void Slopes(
        double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, double largest, Span<double> result);

    // A delegate, and its derivative if the caller knows that.
    private sealed class OfDelegate(Delegate function, Delegate? derivative) : Reaction
    {
        private const int Part = 128;

        private readonly FunctionLoop values = new(function);
        private readonly FunctionLoop? slopes = derivative is null ? null : new(derivative);

        internal override bool DependsOnPosition { get; } = function is not Func<double, double>;

        internal override bool DependsOnTime => DependsOnPosition;

        internal override void Expect(double points)
        {
            values.Expect(points);
            slopes?.Expect(points);
        }

        internal override void Values(
            double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, Span<double> result) =>
            values.Evaluate(points, t, u, result[..u.Length]);

        internal override void Slopes(
            double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, double largest, Span<double> result)
        {
            slopes?.Evaluate(points, t, u, result[..u.Length]);
            for (var first = 0; first < u.Length && slopes is null; first += Part)
            {
                var part = first..Math.Min(u.Length, first + Part);
                Estimate(t, points.IsEmpty ? [] : points[part], u[part], largest / 100, result[part]);
            }
        }

        // Central differences for all values at once. A tiny value, or one at the edge of f's domain, is taken again.
        [SkipLocalsInit]
        [MethodImpl(Compile.Kernel)]
        private void Estimate(
            double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, double floor, Span<double> result)
        {
            Span<double> above = stackalloc double[Part], below = stackalloc double[Part];
            Span<double> slope = stackalloc double[Part], sizes = stackalloc double[Part];
            u.CopyTo(sizes);
            sizes[u.Length..].Fill(u[0]);
            var (isPlain, count) = (Vector<long>.AllBitsSet, u.Length);
            for (var i = 0; i < count; i += Vector<double>.Count)
            {
                var value = new Vector<double>(sizes[i..]);
                var size = Vector.Abs(value) + Vector.Create(floor);
                (value + DifferenceQuotient.RelativeSpacing * size).CopyTo(above[i..]);
                (value - DifferenceQuotient.RelativeSpacing * size).CopyTo(below[i..]);
                size.CopyTo(sizes[i..]);
                isPlain &= Vector.GreaterThanOrEqual(size, Vector.Create(DifferenceQuotient.LeastPlainSize));
            }

            values.Evaluate(points, t, above, above[..count]);
            values.Evaluate(points, t, below, below[..count]);
            for (var i = 0; i < count; i += Vector<double>.Count)
            {
                var change = new Vector<double>(above[i..]) - new Vector<double>(below[i..]);
                (change / (2 * DifferenceQuotient.RelativeSpacing * new Vector<double>(sizes[i..]))).CopyTo(slope[i..]);
            }

            slope[..count].CopyTo(result);
            for (var i = isPlain == Vector<long>.AllBitsSet && Blas.IsFinite(result) ? count : 0; i < count; i++)
            {
                if (!(sizes[i] >= DifferenceQuotient.LeastPlainSize && double.IsFinite(result[i])))
                {
                    result[i] = EstimateOne(t, points.IsEmpty ? default : points[i], u[i], sizes[i]);
                }
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private double EstimateOne(double t, Point p, double u, double typical) => DifferenceQuotient.Slope(
            static (at, v) => at.function is Func<double, double> f ? f(v)
                : ((Func<Point, double, double, double>)at.function)(at.p, at.t, v),
            (function, p, t),
            u,
            typical);
    }
}
