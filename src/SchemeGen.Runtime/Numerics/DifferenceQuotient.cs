namespace SchemeGen.Numerics;

/// <summary>Derivatives by differences, with a spacing that follows the units of the argument.</summary>
internal static class DifferenceQuotient
{
    /// <summary>The spacing, as a share of the argument's typical size.</summary>
    public const double RelativeSpacing = 1e-6;

    /// <summary>The typical size from which that spacing is taken without a test.</summary>
    public const double LeastPlainSize = 1e-4;

    private const double SpacingAtZero = 1e-60;

    /// <summary>df/du at u, for an argument of a typical size, which may be 0.</summary>
    public static double Slope<TState>(Func<TState, double, double> f, TState state, double u, double typical)
    {
        var h = Spacing(f, state, u, typical);
        var (above, below) = (f(state, u + h), f(state, u - h));
        return Of(above, double.IsFinite(above - below) ? 0 : f(state, u), below, h);
    }

    /// <summary>
    /// The spacing at u, for an argument of a typical size. A small argument may just be near 0, in a function such as
    /// exp(u) that cannot tell it from 0. The spacing then grows until f is a line across it, and not a staircase.
    /// </summary>
    public static double Spacing<TState>(Func<TState, double, double> f, TState state, double u, double typical)
    {
        var least = typical > 0 ? RelativeSpacing * Math.Max(typical, 1e-290) : SpacingAtZero;
        for (var h = least; h < RelativeSpacing && typical < LeastPlainSize; h = Math.Max(1e3 * h, SpacingAtZero))
        {
            var (above, below, between) = (f(state, u + h), f(state, u - h), f(state, u + 0.382 * h));
            if (!double.IsFinite(above - below))
            {
                break;
            }

            if (Math.Abs(between - below - 0.691 * (above - below)) < 1e-5 * Math.Abs(above - below))
            {
                return h == least ? h : 100 * h;
            }
        }

        return least;
    }

    /// <summary>A central difference, or a one-sided one at the edge of the domain, as for the root at 0.</summary>
    public static double Of(double above, double middle, double below, double spacing) =>
        !double.IsFinite(below) ? (above - middle) / spacing
        : !double.IsFinite(above) ? (middle - below) / spacing
        : (above - below) / (2 * spacing);
}
