using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>The size of a Cholesky factor, from the pattern of its matrix alone.</summary>
internal static class Fill
{
    /// <summary>The entries of L, with its diagonal. The count ends once it is more than an array holds.</summary>
    /// <param name="starts">Where each row of a symmetric pattern starts.</param>
    /// <param name="columns">The columns of its entries.</param>
    /// <param name="ordering">The unknowns in the order of their elimination.</param>
    [MethodImpl(Compile.Kernel)]
    public static long Count(int[] starts, int[] columns, ReadOnlySpan<int> ordering)
    {
        var size = ordering.Length;
        var (places, parents, visits) = (new int[size], new int[size], new int[size]);
        for (var k = 0; k < size; k++)
        {
            places[ordering[k]] = k;
        }

        // Row k of L has the unknowns on the paths of the elimination tree from the entries of row k of A up to k.
        long count = size;
        for (var k = 0; k < size && count <= Array.MaxLength; k++)
        {
            visits[k] = k;
            for (var entry = starts[ordering[k]]; entry < starts[ordering[k] + 1]; entry++)
            {
                for (var i = places[columns[entry]]; i < k && visits[i] != k; i = parents[i], count++)
                {
                    (visits[i], parents[i]) = (k, parents[i] == 0 ? k : parents[i]);
                }
            }
        }

        return count;
    }
}
