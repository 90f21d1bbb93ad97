using MathNet.Numerics.Integration;

namespace SchemeGen.Numerics;

/// <summary>
/// A quadrature rule on (0, 1) for a polynomial times a function that is singular at or to the left of 0, accurate
/// to rounding. One instance is laid out again and again, without allocating.
/// </summary>
internal sealed class GradedRule
{
    private const int MostPoints = 96;
    private static readonly (double X, double Weight)[]?[] Known = new (double, double)[MostPoints + 1][];
    private (double X, double Weight)[] points = new (double, double)[64];
    private int count;

    /// <summary>The points of the rule as it was last laid out.</summary>
    public ReadOnlySpan<(double X, double Weight)> Points => points.AsSpan(0, count);

    /// <summary>The Gauss rule on (0, 1) with a given number of points.</summary>
    public static ReadOnlySpan<(double X, double Weight)> Gauss(int count) => Known[count] ??= NewGauss(count);

    /// <summary>Lays the rule out and returns its points.</summary>
    /// <param name="distance">How far the singularity lies to the left of 0.</param>
    /// <param name="degree">The degree of the polynomial.</param>
    /// <param name="least">The least number of points on a panel.</param>
    public ReadOnlySpan<(double X, double Weight)> For(double distance, int degree, int least = 1)
    {
        count = 0;
        if (distance == 0)
        {
            AddDoubleExponential();
            return Points;
        }

        // No panel is longer than its distance to the singularity. The error of n points is then about
        // rho^(degree - 2n), where rho is the size of the Bernstein ellipse through the singularity.
        for (var left = 0.0; left < 1;)
        {
            var right = Math.Min(1, 2 * left + distance);
            var digits = 37 / Math.Log(4 * (left + distance) / (right - left) + 1.8);
            foreach (var (x, weight) in Gauss(Math.Clamp((int)((degree + digits) / 2) + 1, least, MostPoints)))
            {
                Add(left + (right - left) * x, (right - left) * weight);
            }

            left = right;
        }

        return Points;
    }

    private static (double, double)[] NewGauss(int count)
    {
        if (count == 1)
        {
            return [(0.5, 1)];
        }

        var rule = new GaussLegendreRule(0, 1, count);
        return [.. rule.Abscissas.Zip(rule.Weights)];
    }

    // The trapezoidal rule in s after x = 1 / (1 + exp(-pi sinh s)), down to x = 1e-61.
    private void AddDoubleExponential()
    {
        const double Spacing = 0.1;
        for (var j = -45; j <= 32; j++)
        {
            var odds = Math.Exp(Math.PI * Math.Sinh(j * Spacing));
            Add(odds / (1 + odds), Spacing * Math.PI * Math.Cosh(j * Spacing) * odds / ((1 + odds) * (1 + odds)));
        }
    }

    private void Add(double x, double weight)
    {
        if (count == points.Length)
        {
            Array.Resize(ref points, 2 * count);
        }

        points[count++] = (x, weight);
    }
}
