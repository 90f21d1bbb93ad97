using SchemeGen.Fem;
using SchemeGen.Numerics;

namespace SchemeGen;

/// <summary>
/// A function of space and time that drives a <see cref="Subdiffusion"/> equation, inside the domain or as a flux
/// through its boundary. Sources can be added and scaled.
/// </summary>
public sealed class Source
{
    private Source(SeparableTerm[] separable, GeneralTerm[] general, PointTerm[]? points = null) =>
        (SeparableTerms, GeneralTerms, PointTerms) = (separable, general, points ?? []);

    internal static Source Zero { get; } = new([], []);

    internal SeparableTerm[] SeparableTerms { get; }

    internal GeneralTerm[] GeneralTerms { get; }

    internal PointTerm[] PointTerms { get; }

    /// <summary>
    /// Any function of the point and the time. It is integrated over the mesh on each step, unless the mesh is large
    /// and the function is a plain formula of a few products a(t) b(p).
    /// </summary>
    /// <param name="function">g(p, t).</param>
    public static Source From(Func<Point, double, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new([], [new(1, function)]);
    }

    /// <summary>A source that does not change with time.</summary>
    /// <param name="function">g(p), which may jump or have an integrable pole.</param>
    public static Source From(Func<Point, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Separable(Forcing.Power(0), function);
    }

    /// <summary>
    /// A function of time times a function of space. The latter is integrated over the mesh only once, and a scheme
    /// can treat the powers of t in the former exactly.
    /// </summary>
    /// <param name="forcing">The function of time.</param>
    /// <param name="profile">The function of space, which may jump or have an integrable pole.</param>
    public static Source Separable(Forcing forcing, Func<Point, double> profile)
    {
        ArgumentNullException.ThrowIfNull(forcing);
        ArgumentNullException.ThrowIfNull(profile);
        return new([new(forcing, profile)], []);
    }

    /// <summary>A well: Dirac's delta at a point, times a function of time.</summary>
    /// <param name="point">A point of the domain or of its boundary; it need not be a node.</param>
    /// <param name="rate">
    /// What it supplies in all. With a <see cref="Geometry"/>, that is spread over the point's circle or sphere.
    /// </param>
    public static Source At(Point point, Forcing rate)
    {
        ArgumentNullException.ThrowIfNull(rate);
        return new([], [], [new(rate, point)]);
    }

    /// <summary>The sum of two sources.</summary>
    public static Source operator +(Source left, Source right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new(
            [.. left.SeparableTerms, .. right.SeparableTerms],
            [.. left.GeneralTerms, .. right.GeneralTerms],
            [.. left.PointTerms, .. right.PointTerms]);
    }

    /// <summary>The difference of two sources.</summary>
    public static Source operator -(Source left, Source right) => left + -right;

    /// <summary>The negative of a source.</summary>
    public static Source operator -(Source source) => -1 * source;

    /// <summary>A multiple of a source.</summary>
    public static Source operator *(double factor, Source source)
    {
        Require.Finite(factor);
        ArgumentNullException.ThrowIfNull(source);
        return new(
            Array.ConvertAll(source.SeparableTerms, term => term with { Forcing = factor * term.Forcing }),
            Array.ConvertAll(source.GeneralTerms, term => term with { Coefficient = factor * term.Coefficient }),
            Array.ConvertAll(source.PointTerms, term => term with { Forcing = factor * term.Forcing }));
    }

    /// <summary>A multiple of a source.</summary>
    public static Source operator *(Source source, double factor) => factor * source;

    /// <summary>Throws unless its points lie in a mesh.</summary>
    internal void CheckOn(Mesh mesh)
    {
        if (Array.Find(PointTerms, term => !mesh.Contains(term.Place)) is { } stray)
        {
            throw new ArgumentException($"The point source at {stray.Place} is outside the mesh. Move it inside.");
        }
    }

    /// <summary>Forcing(t) delta(p - Place).</summary>
    internal sealed record PointTerm(Forcing Forcing, Point Place);

    /// <summary>Forcing(t) Profile(p).</summary>
    internal sealed record SeparableTerm(Forcing Forcing, Func<Point, double> Profile);

    /// <summary>Coefficient Function(p, t).</summary>
    internal sealed record GeneralTerm(double Coefficient, Func<Point, double, double> Function);
}
