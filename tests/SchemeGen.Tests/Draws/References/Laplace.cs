using System.Numerics;

namespace SchemeGen.Tests.Draws;

/// <summary>A simple pole of a transform.</summary>
internal readonly record struct Pole(Complex Place, Complex Residue);

/// <summary>Inverts Laplace transforms by the midpoint rule on a parabola around the negative axis.</summary>
internal static class Laplace
{
    private const int Nodes = 40;
    private const double Spacing = 6.0 / Nodes;
    private const double Vertex = Math.PI * Nodes / 24;

    /// <summary>
    /// The rule u(t) = sum of Weight U(S), on s t = Vertex (1 + i x)^2. It needs a transform U that is analytic off
    /// the negative axis.
    /// </summary>
    public static IEnumerable<(Complex S, Complex Weight)> Contour(double t)
    {
        for (var k = 0; k < Nodes; k++)
        {
            var root = new Complex(1, (k + 0.5 - Nodes / 2) * Spacing);
            var z = Vertex * root * root;
            yield return (z / t, Spacing * Vertex / (Math.PI * t) * root * Complex.Exp(z));
        }
    }

    /// <summary>Inverts a transform with poles, which are taken out of it and inverted exactly.</summary>
    public static Complex Invert(Func<Complex, Complex> transform, IEnumerable<Pole> poles, double t)
    {
        Pole[] removed = [.. poles.Where(pole => Disturbs(pole.Place * t))];
        return removed.Sum(pole => pole.Residue * Complex.Exp(pole.Place * t)) + Contour(t).Sum(node =>
            node.Weight * (transform(node.S) - removed.Sum(pole => pole.Residue / (node.S - pole.Place))));
    }

    public static Complex Sum<T>(this IEnumerable<T> items, Func<T, Complex> value) =>
        items.Aggregate(Complex.Zero, (sum, item) => sum + value(item));

    // A pole that hugs the axis is enclosed as the axis is, and one far to the left has died out.
    private static bool Disturbs(Complex z) => z.Real > -50 && Complex.Sqrt(z / Vertex).Real > 0.15;
}
