namespace SchemeGen.Numerics;

/// <summary>The Lagrange polynomials of a few distinct nodes.</summary>
internal static class Lagrange
{
    /// <summary>The value at x of the polynomial that is 1 at node j and 0 at the others.</summary>
    public static double Value(ReadOnlySpan<double> nodes, int j, double x)
    {
        var product = 1.0;
        for (var k = 0; k < nodes.Length; k++)
        {
            product *= k == j ? 1 : (x - nodes[k]) / (nodes[j] - nodes[k]);
        }

        return product;
    }

    /// <summary>The derivative of a given order, at 0, of that polynomial.</summary>
    public static double DerivativeAtZero(ReadOnlySpan<double> nodes, int j, int order)
    {
        Span<double> derivatives = stackalloc double[order + 1];
        derivatives[0] = 1;
        for (var k = 0; k < nodes.Length; k++)
        {
            // Leibniz's rule for the product with (x - node k) / (node j - node k).
            for (var l = order; l >= 0 && k != j; l--)
            {
                var lower = l > 0 ? l * derivatives[l - 1] : 0;
                derivatives[l] = (lower - nodes[k] * derivatives[l]) / (nodes[j] - nodes[k]);
            }
        }

        return derivatives[order];
    }
}
