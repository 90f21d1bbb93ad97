using System.ComponentModel;
using SchemeGen.Fem;

namespace SchemeGen.CompilerServices;

/// <summary>The base of the classes that are generated for a declared reaction.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class CompiledReaction : Reaction
{
    /// <summary>Creates the reaction.</summary>
    protected CompiledReaction()
    {
    }

    internal sealed override void Values(
        double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, Span<double> result) => Evaluate(t, u, result);

    internal sealed override void Slopes(
        double t, ReadOnlySpan<Point> points, ReadOnlySpan<double> u, double largest, Span<double> result) =>
        Differentiate(t, u, result);

    /// <summary>f[i] = f(t, u[i]). Several threads call it at once.</summary>
    /// <param name="t">The time.</param>
    /// <param name="u">The values of the solution.</param>
    /// <param name="f">The results, as many as the values.</param>
    protected abstract void Evaluate(double t, ReadOnlySpan<double> u, Span<double> f);

    /// <summary>f[i] = the derivative of f with respect to u, at (t, u[i]). Several threads call it at once.</summary>
    /// <param name="t">The time.</param>
    /// <param name="u">The values of the solution.</param>
    /// <param name="f">The results, as many as the values.</param>
    protected abstract void Differentiate(double t, ReadOnlySpan<double> u, Span<double> f);
}
