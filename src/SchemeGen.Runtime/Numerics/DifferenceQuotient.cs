namespace SchemeGen.Numerics;

/// <summary>Derivatives by differences, with a spacing that follows the units of the argument.</summary>
internal static class DifferenceQuotient
{
    private const double RelativeSpacing = 1e-6;

    /// <summary>df/du at u, for an argument of a typical size, which is 0 if nothing is known of it.</summary>
    public static double Slope<TState>(Func<TState, double, double> f, TState state, double u, double typical)
    {
        var h = Spacing(f, state, typical);
        var (above, below) = (f(state, u + h), f(state, u - h));
        return Of(above, double.IsFinite(above - below) ? 0 : f(state, u), below, h);
    }

    /// <summary>
    /// The spacing for an argument of a typical size. An argument that is 0 has no size, so the function supplies it:
    /// the least change that shows in f is its rounding level.
    /// </summary>
    public static double Spacing<TState>(Func<TState, double, double> f, TState state, double typical)
    {
        if (typical > 0)
        {
            return RelativeSpacing * Math.Max(typical, 1e-290);
        }

        var (value, least) = (f(state, 0), 1e-61);
        while (least < 1e-14 && f(state, least) == value)
        {
            least *= 1e3;
        }

        return 1e7 * least;
    }

    /// <summary>A central difference, or a one-sided one at the edge of the domain, as for the root at 0.</summary>
    public static double Of(double above, double middle, double below, double spacing) =>
        !double.IsFinite(below) ? (above - middle) / spacing
        : !double.IsFinite(above) ? (middle - below) / spacing
        : (above - below) / (2 * spacing);
}
