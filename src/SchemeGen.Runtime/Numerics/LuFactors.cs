using System.Numerics;
using System.Runtime.CompilerServices;

namespace SchemeGen.Numerics;

/// <summary>
/// Gaussian elimination with balancing and row pivoting, in place, so that a step can refactor without allocating.
/// </summary>
internal sealed class LuFactors(int size)
{
    private readonly int[] pivots = new int[size];
    private readonly double[] units = new double[size];

    /// <summary>The matrix by rows; after <see cref="TryFactor"/>, its factors.</summary>
    public double[] Entries { get; } = new double[size * size];

    /// <summary>Factors the matrix, or returns false if it is singular or not finite.</summary>
    public bool TryFactor()
    {
        var a = Entries;
        Balancing.Apply(a, units);
        for (var k = 0; k < size; k++)
        {
            var pivot = k;
            for (var i = k + 1; i < size; i++)
            {
                pivot = Math.Abs(a[i * size + k]) > Math.Abs(a[pivot * size + k]) ? i : pivot;
            }

            pivots[k] = pivot;
            for (var j = 0; j < size && pivot != k; j++)
            {
                (a[k * size + j], a[pivot * size + j]) = (a[pivot * size + j], a[k * size + j]);
            }

            if (a[k * size + k] == 0 || !double.IsFinite(a[k * size + k]))
            {
                return false;
            }

            Eliminate(k);
        }

        return true;
    }

    /// <summary>Whether all leading minors are positive. The test uses up the matrix.</summary>
    public bool HasPositivePivots()
    {
        for (var k = 0; k < size; k++)
        {
            if (!(Entries[k * size + k] > 0))
            {
                return false;
            }

            Eliminate(k);
        }

        return true;
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public void Solve(Span<double> x)
    {
        for (var k = 0; k < size; k++)
        {
            x[k] /= units[k];
        }

        for (var k = 0; k < size; k++)
        {
            (x[k], x[pivots[k]]) = (x[pivots[k]], x[k]);
        }

        for (var i = 1; i < size; i++)
        {
            x[i] -= Blas.Dot(Entries.AsSpan(i * size, i), x[..i]);
        }

        for (var i = size - 1; i >= 0; i--)
        {
            var row = Entries.AsSpan(i * size + i, size - i);
            x[i] = (x[i] - Blas.Dot(row[1..], x[(i + 1)..size])) / row[0];
        }

        for (var k = 0; k < size; k++)
        {
            x[k] *= units[k];
        }
    }

    /// <summary>The geometric mean of the sizes of the pivots, and so of the eigenvalues.</summary>
    public double MeanPivot()
    {
        var sum = 0.0;
        for (var k = 0; k < size; k++)
        {
            sum += Math.Log(Math.Abs(Entries[k * size + k]));
        }

        return Math.Exp(sum / size);
    }

    [MethodImpl(Compile.Kernel)]
    private unsafe void Eliminate(int k)
    {
        fixed (double* a = Entries)
        {
            var pivotRow = a + k * size;
            for (double* row = pivotRow + size, end = a + size * size; row < end; row += size)
            {
                if ((row[k] /= pivotRow[k]) is not (var factor and not 0))
                {
                    continue;
                }

                var j = k + 1;
                for (; j <= size - Vector<double>.Count; j += Vector<double>.Count)
                {
                    (Vector.Load(row + j) - factor * Vector.Load(pivotRow + j)).Store(row + j);
                }

                for (; j < size; j++)
                {
                    row[j] -= factor * pivotRow[j];
                }
            }
        }
    }
}
