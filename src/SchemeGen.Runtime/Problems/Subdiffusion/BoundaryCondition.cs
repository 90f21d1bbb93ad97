using SchemeGen.Fem;
using SchemeGen.Numerics;

namespace SchemeGen;

/// <summary>
/// A condition of a <see cref="Subdiffusion"/> equation, with n the outward normal. It holds on the boundaries named in
/// <see cref="On"/>, or else on all of the boundary that no other condition names.
/// </summary>
public sealed class BoundaryCondition
{
    private BoundaryCondition(
        string[] names, Func<string, UserFunction>? value, Func<Point, double>? coefficient, Source? flux) =>
        (Names, Value, Coefficient, Flux) = (names, value, coefficient, flux);

    /// <summary>u = 0, which holds where nothing else is said.</summary>
    internal static BoundaryCondition Default { get; } = new([], null, null, null);

    /// <summary>The boundaries; none for the rest of the boundary.</summary>
    internal string[] Names { get; }

    /// <summary>Makes the Dirichlet value, under a name; null for 0.</summary>
    internal Func<string, UserFunction>? Value { get; }

    /// <summary>The coefficient of a Robin condition.</summary>
    internal Func<Point, double>? Coefficient { get; }

    /// <summary>The right side of a Neumann or Robin condition; null for a Dirichlet condition.</summary>
    internal Source? Flux { get; }

    /// <summary>Where the condition holds, as the end of a sentence.</summary>
    internal string Where => Names.Length == 0 ? "on the boundary" : $"on '{string.Join("', '", Names)}'";

    /// <summary>u = value.</summary>
    /// <param name="value">A constant.</param>
    public static BoundaryCondition Dirichlet(double value) =>
        Require.Finite(value) == 0 ? Default : Dirichlet(_ => value);

    /// <summary>u = value(p).</summary>
    /// <param name="value">A function of the point.</param>
    public static BoundaryCondition Dirichlet(Func<Point, double> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return new([], name => new(name, value), null, null);
    }

    /// <summary>u = value(p, t).</summary>
    /// <param name="value">A function of the point and the time.</param>
    public static BoundaryCondition Dirichlet(Func<Point, double, double> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return new([], name => new(name, value), null, null);
    }

    /// <summary>n . kappa grad u = flux, which flows into the domain.</summary>
    /// <param name="flux">A constant; 0 for an insulated boundary.</param>
    public static BoundaryCondition Neumann(double flux) => Neumann(Constant(flux));

    /// <summary>n . kappa grad u = flux(p, t).</summary>
    /// <param name="flux">A function of the point and the time.</param>
    public static BoundaryCondition Neumann(Func<Point, double, double> flux) => Neumann(Source.From(flux));

    /// <summary>n . kappa grad u = flux.</summary>
    /// <param name="flux">A source, which may be separable or singular.</param>
    public static BoundaryCondition Neumann(Source flux)
    {
        ArgumentNullException.ThrowIfNull(flux);
        return new([], null, null, flux);
    }

    /// <summary>
    /// n . kappa grad u + coefficient u = flux. For exchange with surroundings at v, flux = coefficient v.
    /// </summary>
    /// <param name="coefficient">A constant, at least 0.</param>
    /// <param name="flux">A constant.</param>
    public static BoundaryCondition Robin(double coefficient, double flux) => Robin(coefficient, Constant(flux));

    /// <summary>n . kappa grad u + coefficient u = flux(p, t).</summary>
    /// <param name="coefficient">A constant, at least 0.</param>
    /// <param name="flux">A function of the point and the time.</param>
    public static BoundaryCondition Robin(double coefficient, Func<Point, double, double> flux) =>
        Robin(coefficient, Source.From(flux));

    /// <summary>n . kappa grad u + coefficient u = flux.</summary>
    /// <param name="coefficient">A constant, at least 0.</param>
    /// <param name="flux">A source, which may be separable or singular.</param>
    public static BoundaryCondition Robin(double coefficient, Source flux) => coefficient is >= 0 and <= double.MaxValue
        ? Robin(_ => coefficient, flux)
        : throw Require.Refusal(nameof(coefficient), "a finite number that is at least 0", coefficient);

    /// <summary>n . kappa grad u + coefficient(p) u = flux.</summary>
    /// <param name="coefficient">A function of the point, at least 0.</param>
    /// <param name="flux">A source, which may be separable or singular.</param>
    public static BoundaryCondition Robin(Func<Point, double> coefficient, Source flux)
    {
        ArgumentNullException.ThrowIfNull(coefficient);
        ArgumentNullException.ThrowIfNull(flux);
        return new([], null, coefficient, flux);
    }

    /// <summary>The same condition on named boundaries, and on those that it names already.</summary>
    /// <param name="names">One or more of the mesh's <see cref="Mesh.BoundaryNames"/>.</param>
    public BoundaryCondition On(params ReadOnlySpan<string> names) => names.IsEmpty
        ? throw new ArgumentException("On needs the name of at least one boundary.", nameof(names))
        : new([.. Names, .. names], Value, Coefficient, Flux);

    /// <summary>
    /// Checks, without building the mesh's arrays, that the names exist and that the rest has one condition.
    /// </summary>
    internal static void Check(IReadOnlyList<BoundaryCondition> conditions, Mesh mesh)
    {
        foreach (var condition in conditions)
        {
            ArgumentNullException.ThrowIfNull(condition, nameof(Subdiffusion.Boundary));
            Array.ForEach(condition.Names, mesh.RequireBoundary);
        }

        if (conditions.Count(condition => condition.Names.Length == 0) is > 1 and var unnamed)
        {
            throw new ArgumentException(
                Invariant($"{unnamed} boundary conditions name no boundary, but only one can hold on the rest. ")
                + "Use On to place the others.");
        }
    }

    private static Source Constant(double flux) => Require.Finite(flux) == 0 ? Source.Zero : Source.From(_ => flux);
}
