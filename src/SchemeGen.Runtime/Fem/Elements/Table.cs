using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> input, Span<double> output, int lanes = Lanes)
    {
        var stride = Lanes / Vector<double>.Count;
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(input[..(columns * Lanes)]);
        ref var source = ref MemoryMarshal.GetReference(vectors);
        var target = MemoryMarshal.Cast<double, Vector<double>>(output);
        for (var first = 0; first * Vector<double>.Count < lanes; first += 8)
        {
            for (var row = 0; row < rows; row++)
            {
                Vector<double> s0 = default, s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
                var at = first;
                foreach (var entry in Row(row))
                {
                    var factor = new Vector<double>(entry);
                    ref var x = ref Unsafe.Add(ref source, at);
                    s0 = Vector.MultiplyAddEstimate(factor, x, s0);
                    s1 = Vector.MultiplyAddEstimate(factor, Unsafe.Add(ref x, 1), s1);
                    s2 = Vector.MultiplyAddEstimate(factor, Unsafe.Add(ref x, 2), s2);
                    s3 = Vector.MultiplyAddEstimate(factor, Unsafe.Add(ref x, 3), s3);
                    s4 = Vector.MultiplyAddEstimate(factor, Unsafe.Add(ref x, 4), s4);
                    s5 = Vector.MultiplyAddEstimate(factor, Unsafe.Add(ref x, 5), s5);
                    s6 = Vector.MultiplyAddEstimate(factor, Unsafe.Add(ref x, 6), s6);
                    s7 = Vector.MultiplyAddEstimate(factor, Unsafe.Add(ref x, 7), s7);
                    at += stride;
                }

                var y = target.Slice(row * stride + first, 8);
                (y[0], y[1], y[2], y[3]) = (s0, s1, s2, s3);
                (y[4], y[5], y[6], y[7]) = (s4, s5, s6, s7);
            }
        }
    }
}
