using System.ComponentModel;

namespace SchemeGen.CompilerServices;

/// <summary>The factored system sum_j j^sigma_k w_j = r_k, for j and k from 1 to m, that gives starting weights.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StartingSolver
{
    /// <summary>Computes the starting weights of one step.</summary>
    /// <param name="r">What the convolution misses of the derivative of each power t^sigma_k.</param>
    /// <param name="w">The weights of v^1, ..., v^m.</param>
    public abstract void Solve(ReadOnlySpan<double> r, Span<double> w);
}
