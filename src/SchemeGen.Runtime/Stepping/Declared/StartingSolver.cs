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
    protected internal static int[] Ascending(ReadOnlySpan<double> sigma)
    {
        var positions = new int[sigma.Length];
        for (var k = 0; k < sigma.Length; k++)
        {
            var rank = 0;
            for (var other = 0; other < sigma.Length; other++)
            {
                rank += sigma[other] < sigma[k] || (sigma[other] == sigma[k] && other < k) ? 1 : 0;
            }

            positions[rank] = k;
        }

        return positions;
    }
}
