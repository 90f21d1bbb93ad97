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

    /// <summary>A function of u alone.</summary>
    /// <param name="function">f(u).</param>
    /// <param name="derivative">f'(u). Left out, it is estimated by differences.</param>
    public static Reaction From(Func<double, double> function, Func<double, double>? derivative = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new OfValue(function, derivative);
    }

    /// <summary>A function of the point, the time and u.</summary>
    /// <param name="function">f(p, t, u).</param>
    /// <param name="derivative">Its derivative with respect to u. Left out, it is estimated by differences.</param>
    public static Reaction From(
        Func<Point, double, double, double> function, Func<Point, double, double, double>? derivative = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new OfEverything(function, derivative);
    }

    /// <summary>result[i] = f(points[i], t, u[i]).</summary>
    internal abstract void Values(double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, Span<double> result);

    /// <summary>result[i] = df/du at (points[i], t, u[i]), in a field whose largest value has a given size.</summary>
    internal abstract void Slopes(
        double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, double largest, Span<double> result);

    private static double Estimate<TState>(Func<TState, double, double> f, TState state, double u, double largest) =>
        DifferenceQuotient.Slope(f, state, u, Math.Abs(u) + largest / 100);

    private sealed class OfValue(Func<double, double> function, Func<double, double>? slope) : Reaction
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        internal override void Values(double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, Span<double> result)
        {
            var f = function;
            for (var i = 0; i < u.Length; i++)
            {
                result[i] = f(u[i]);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        internal override void Slopes(
            double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, double largest, Span<double> result)
        {
            for (var i = 0; i < u.Length; i++)
            {
                result[i] = slope?.Invoke(u[i]) ?? Estimate(static (f, v) => f(v), function, u[i], largest);
            }
        }
    }

    private sealed class OfEverything(
        Func<Point, double, double, double> function, Func<Point, double, double, double>? slope) : Reaction
    {
        internal override bool DependsOnPosition => true;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        internal override void Values(double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, Span<double> result)
        {
            var f = function;
            for (var i = 0; i < u.Length; i++)
            {
                result[i] = f(points[i], t, u[i]);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        internal override void Slopes(
            double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, double largest, Span<double> result)
        {
            for (var i = 0; i < u.Length; i++)
            {
                result[i] = slope?.Invoke(points[i], t, u[i])
                    ?? Estimate(static (at, v) => at.f(at.p, at.t, v), (f: function, p: points[i], t), u[i], largest);
            }
        }
    }
}
