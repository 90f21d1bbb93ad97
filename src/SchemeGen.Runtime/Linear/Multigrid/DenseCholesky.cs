using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>
/// The exact solve on the coarsest level. Unlike a sparse factorisation it takes a new shift in place.
/// </summary>
internal sealed unsafe class DenseCholesky(PackedPencil pencil)
{
    // A pivot this far below its diagonal entry is rounding: that direction is in the null space, and is left out.
    private const double NullPivot = 1e-14;

    private readonly int size = pencil.FreeCount;
    private readonly int[] places = pencil.NumberFreeUnknowns();

    // L below the diagonal, and the reciprocals of its diagonal on it.
    private readonly double[] factor = new double[pencil.FreeCount * pencil.FreeCount];

    /// <summary>Factors scale (shift M + K).</summary>
    [MethodImpl(Compile.Kernel)]
    public void Factor(double shift, double scale)
    {
        Fill(shift, scale);
        fixed (double* l = factor)
        {
            for (var i = 0; i < size; i++)
            {
                var row = l + i * size;
                for (var j = 0; j < i; j++)
                {
                    row[j] = (row[j] - Blas.Dot(row, l + j * size, j)) * l[j * size + j];
                }

                var pivot = row[i] - Blas.Dot(row, row, i);
                row[i] = pivot > NullPivot * row[i] ? 1 / Math.Sqrt(pivot) : 0;
            }
        }
    }

    /// <summary>Solves for a right-hand side on all unknowns.</summary>
    [MethodImpl(Compile.Kernel)]
    public void Solve<T>(T* b, T* x)
        where T : unmanaged
    {
        var y = stackalloc double[Level.DenseLimit];
        fixed (double* l = factor)
        {
            for (var unknown = 0; unknown < places.Length; unknown++)
            {
                if (places[unknown] is >= 0 and var i)
                {
                    y[i] = (Precision.Widen(b[unknown]) - Blas.Dot(l + i * size, y, i)) * l[i * size + i];
                }
            }

            for (var unknown = places.Length - 1; unknown >= 0; unknown--)
            {
                if (places[unknown] is >= 0 and var i)
                {
                    var value = y[i] * l[i * size + i];
                    Blas.Combine(-value, l + i * size, 1, y, y, i);
                    x[unknown] = Precision.Round<T>(value);
                }
            }
        }
    }

    private void Fill(double shift, double scale)
    {
        Array.Clear(factor);
        var (mass, stiffness) = (pencil.Source.Mass, pencil.Source.Stiffness);
        for (var i = 0; i < places.Length; i++)
        {
            for (var k = mass.RowStarts[i]; places[i] >= 0 && k < mass.RowStarts[i + 1]; k++)
            {
                if (places[mass.Columns[k]] is >= 0 and var j)
                {
                    factor[places[i] * size + j] = scale * (shift * mass.Values[k] + stiffness.Values[k]);
                }
            }
        }
    }
}
