using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>
/// Evaluates a caller's f(u), f(p), f(p, t) or f(p, t, u) at many points. The call through a delegate costs several
/// times what a short function does, so a large mesh gets a loop from <see cref="LoopEmitter"/>. The values are the
/// same either way, but for the last digit of a sine, a cosine or an exponential.
/// </summary>
internal sealed unsafe class FunctionLoop(Delegate function)
{
    /// <summary>The points from which a few hundred passes repay the emitting of code.</summary>
    public const int LeastPoints = 10_000;

    private EmittedLoop? loop;

    /// <summary>Learns that the function will be evaluated at so many points, again and again.</summary>
    public void Expect(double points) => loop ??= points >= LeastPoints ? LoopEmitter.For(function) : null;

    /// <summary>Fills the result. The points or u may be empty if the function has no use for them.</summary>
    [MethodImpl(Compile.Kernel)]
    public void Evaluate(ReadOnlySpan<Point> points, double t, ReadOnlySpan<double> u, Span<double> result)
    {
        fixed (Point* p = points.IsEmpty ? points : points[..result.Length])
        fixed (double* state = u.IsEmpty ? u : u[..result.Length], values = result)
        {
            if (loop is { } emitted)
            {
                emitted(function.Target, p, t, state, values, result.Length);
            }
            else
            {
                CallEach(p, t, state, values, result.Length);
            }
        }
    }

    [MethodImpl(Compile.Kernel)]
    private void CallEach(Point* points, double t, double* u, double* result, int count)
    {
        var (ofValue, ofPoint) = (function as Func<double, double>, function as Func<Point, double>);
        var ofTime = function as Func<Point, double, double>;
        var ofAll = function as Func<Point, double, double, double>;
        for (var i = 0; i < count; i++)
        {
            result[i] = ofValue is not null ? ofValue(u[i])
                : ofPoint is not null ? ofPoint(points[i])
                : ofTime is not null ? ofTime(points[i], t)
                : ofAll!(points[i], t, u[i]);
        }
    }
}
