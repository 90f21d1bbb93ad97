using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>
/// A small dense matrix that belongs to the reference cell. It is applied to many cells at once: each entry of a vector
/// is then a row of <see cref="Lanes"/> numbers, one for each cell.
/// </summary>
internal sealed class Table(int rows, int columns)
{
    /// <summary>The cells in a batch: a multiple of eight vectors of any width.</summary>
    public const int Lanes = 64;

    private readonly double[] entries = new double[rows * columns];

    public int Rows => rows;

    public int Columns => columns;

    public ref double this[int row, int column] => ref entries[row * columns + column];

    /// <summary>The place of the entry (i, j) of a symmetric matrix of which one triangle is kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Pair(int i, int j) => i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => entries.AsSpan(row * columns, columns);

    /// <summary>output = this times input, in at least the first so many lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Apply(ReadOnlySpan<double> input, Span<double> output, int lanes = Lanes)
    {
        fixed (double* table = entries, source = input[..(columns * Lanes)], target = output[..(rows * Lanes)])
        {
            if (Vector512.IsHardwareAccelerated)
            {
                Apply(table, (Vector512<double>*)source, (Vector512<double>*)target, lanes);
            }
            else
            {
                Apply(table, (Vector<double>*)source, (Vector<double>*)target, lanes);
            }
        }
    }

    [MethodImpl(Compile.Kernel)]
    private unsafe void Apply<TVector>(double* table, TVector* input, TVector* output, int lanes)
        where TVector : unmanaged
    {
        nint width = sizeof(TVector) / sizeof(double), stride = Lanes / width;
        for (nint first = 0; first * width < lanes; first += 8)
        {
            var entry = table;
            for (TVector* y = output + first, last = y + rows * stride; y < last; y += stride)
            {
                TVector s0 = default, s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
                for (TVector* x = input + first, end = x + columns * stride; x < end; x += stride)
                {
                    var factor = Simd.Spread<TVector, double>(*entry++);
                    s0 = Simd.MultiplyAdd(factor, x[0], s0);
                    s1 = Simd.MultiplyAdd(factor, x[1], s1);
                    s2 = Simd.MultiplyAdd(factor, x[2], s2);
                    s3 = Simd.MultiplyAdd(factor, x[3], s3);
                    s4 = Simd.MultiplyAdd(factor, x[4], s4);
                    s5 = Simd.MultiplyAdd(factor, x[5], s5);
                    s6 = Simd.MultiplyAdd(factor, x[6], s6);
                    s7 = Simd.MultiplyAdd(factor, x[7], s7);
                }

                (y[0], y[1], y[2], y[3]) = (s0, s1, s2, s3);
                (y[4], y[5], y[6], y[7]) = (s4, s5, s6, s7);
            }
        }
    }
}
