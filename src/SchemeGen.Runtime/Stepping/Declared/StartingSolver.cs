using System.ComponentModel;

namespace SchemeGen.CompilerServices;

/// <summary>
/// The factored system sum_j j^sigma_k w_j = r_k, for j and k from 1 to m, that gives starting weights.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StartingSolver
{
    /// <summary>Computes the starting weights of one step.</summary>
    /// <param name="r">What the convolution misses of the derivative of each power t^sigma_k.</param>
    /// <param name="w">The weights of v^1, ..., v^m.</param>
    public abstract void Solve(ReadOnlySpan<double> r, Span<double> w);

    /// <summary>The positions of the exponents, from the least to the greatest.</summary>
    /// <param name="sigma">The exponents.</param>
    protected static int[] Ascending(ReadOnlySpan<double> sigma)
    {
        int[] positions = [.. Enumerable.Range(0, sigma.Length)];
        Array.Sort(sigma.ToArray(), positions);
        return positions;
    }
}
