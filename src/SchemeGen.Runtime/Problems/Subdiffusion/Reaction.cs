using System.Runtime.CompilerServices;
using SchemeGen.Fem;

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
        return new OfValue(function, derivative ?? (u => Estimate(static (f, v) => f(v), function, u)));
    }

    /// <summary>A function of the point, the time and u.</summary>
    /// <param name="function">f(p, t, u).</param>
    /// <param name="derivative">Its derivative with respect to u. Left out, it is estimated by differences.</param>
    public static Reaction From(
        Func<Point, double, double, double> function, Func<Point, double, double, double>? derivative = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new OfEverything(
            function,
            derivative ?? ((p, t, u) => Estimate(static (at, v) => at.function(at.p, at.t, v), (function, p, t), u)));
    }

    /// <summary>result[i] = f(points[i], t, u[i]), or its derivative with respect to u.</summary>
    internal abstract void Apply(
        bool derivative, double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, Span<double> result);

    // A central difference, or a one-sided one at the edge of the function's domain, as for the root at 0.
    private static double Estimate<TState>(Func<TState, double, double> f, TState state, double u)
    {
        var h = 1e-6 * (Math.Abs(u) + 1e-2);
        var (above, below) = (f(state, u + h), f(state, u - h));
        return !double.IsFinite(below) ? (above - f(state, u)) / h
            : !double.IsFinite(above) ? (f(state, u) - below) / h
            : (above - below) / (2 * h);
    }

    private sealed class OfValue(Func<double, double> function, Func<double, double> slope) : Reaction
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        internal override void Apply(
            bool derivative, double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, Span<double> result)
        {
            var f = derivative ? slope : function;
            for (var i = 0; i < u.Length; i++)
            {
                result[i] = f(u[i]);
            }
        }
    }

    private sealed class OfEverything(
        Func<Point, double, double, double> function, Func<Point, double, double, double> slope) : Reaction
    {
        internal override bool DependsOnPosition => true;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        internal override void Apply(
            bool derivative, double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, Span<double> result)
        {
            var f = derivative ? slope : function;
            for (var i = 0; i < u.Length; i++)
            {
                result[i] = f(points[i], t, u[i]);
            }
        }
    }
}
