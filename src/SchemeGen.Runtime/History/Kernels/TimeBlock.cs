using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>
/// The 16 steps of a block of one unknown's history, side by side in vector registers. A stepper keeps a copy of
/// these pointers, so that a step follows no chain of references.
/// </summary>
/// <param name="sums">What is known so far of each step's sum.</param>
/// <param name="shares">For each step, the 16 weights with which its value enters those sums.</param>
/// <param name="values">The values of the steps.</param>
internal readonly unsafe struct TimeBlock(double* sums, double* shares, double* values)
{
    /// <summary>The number of steps.</summary>
    public const int Length = 16;

    /// <summary>The sum of the step at a position.</summary>
    public double Sum(int position) => sums[(uint)position];

    /// <summary>Stores the value of the step at a position, and adds its share to the later sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spread(int position, double value)
    {
        var slot = values + (uint)position;
        if (Vector512.IsHardwareAccelerated)
        {
            AddColumn(value, (Vector512<double>*)(shares + (uint)position * Length), (Vector512<double>*)sums);
        }
        else
        {
            AddColumn(value, (Vector<double>*)(shares + (uint)position * Length), (Vector<double>*)sums);
        }

        *slot = value;
    }

    /// <summary>y += A x, for a matrix of 16 rows, stored by columns, whose number is a multiple of 4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(double* matrix, double* x, int columns, double* y)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            AddColumns((Vector512<double>*)matrix, x, x + columns, (Vector512<double>*)y);
        }
        else
        {
            AddColumns((Vector<double>*)matrix, x, x + columns, (Vector<double>*)y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddColumn<TVector>(double x, TVector* column, TVector* y)
        where TVector : unmanaged
    {
        var factor = Simd.Spread<TVector, double>(x);
        for (var i = 0; i < Length * sizeof(double) / sizeof(TVector); i++)
        {
            y[i] = Simd.MultiplyAdd(factor, column[i], y[i]);
        }
    }

    // Two registers of rows by four columns keep eight sums in flight.
    [MethodImpl(Compile.Kernel)]
    private static void AddColumns<TVector>(TVector* matrix, double* x, double* end, TVector* y)
        where TVector : unmanaged
    {
        nint height = Length * sizeof(double) / sizeof(TVector);
        for (var last = y + height; y < last; y += 2, matrix += 2)
        {
            TVector s0 = y[0], s1 = y[1], s2 = default, s3 = default;
            TVector s4 = default, s5 = default, s6 = default, s7 = default;
            var column = matrix;
            for (var entry = x; entry < end; entry += 4, column += 4 * height)
            {
                TVector a = Simd.Spread<TVector, double>(entry[0]), b = Simd.Spread<TVector, double>(entry[1]);
                TVector c = Simd.Spread<TVector, double>(entry[2]), d = Simd.Spread<TVector, double>(entry[3]);
                s0 = Simd.MultiplyAdd(a, column[0], s0);
                s1 = Simd.MultiplyAdd(a, column[1], s1);
                s2 = Simd.MultiplyAdd(b, column[height], s2);
                s3 = Simd.MultiplyAdd(b, column[height + 1], s3);
                s4 = Simd.MultiplyAdd(c, column[2 * height], s4);
                s5 = Simd.MultiplyAdd(c, column[2 * height + 1], s5);
                s6 = Simd.MultiplyAdd(d, column[3 * height], s6);
                s7 = Simd.MultiplyAdd(d, column[3 * height + 1], s7);
            }

            y[0] = Simd.Add(Simd.Add(s0, s2), Simd.Add(s4, s6));
            y[1] = Simd.Add(Simd.Add(s1, s3), Simd.Add(s5, s7));
        }
    }
}
