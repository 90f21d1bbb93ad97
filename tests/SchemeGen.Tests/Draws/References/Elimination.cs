using System.Numerics;

namespace SchemeGen.Tests.Draws;

/// <summary>Gaussian elimination without exchanges.</summary>
internal static class Elimination
{
    /// <summary>Turns b into the solution of a x = b, and leaves the pivots on the diagonal of a.</summary>
    public static void Solve<T>(T[,] a, T[] b)
        where T : INumberBase<T>
    {
        for (var k = 0; k < b.Length; k++)
        {
            for (var i = k + 1; i < b.Length; i++)
            {
                var factor = a[i, k] / a[k, k];
                b[i] -= factor * b[k];
                for (var j = k + 1; j < b.Length; j++)
                {
                    a[i, j] -= factor * a[k, j];
                }
            }
        }

        for (var k = b.Length - 1; k >= 0; k--)
        {
            b[k] /= a[k, k];
            for (var i = 0; i < k; i++)
            {
                b[i] -= a[i, k] * b[k];
            }
        }
    }
}
