using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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
        var target = sums;
        var weights = shares + (uint)position * Length;
        var slot = values + (uint)position;
        if (Vector512.IsHardwareAccelerated)
        {
            var wide = Vector512.Create(value);
            var low = Vector512.MultiplyAddEstimate(wide, Vector512.Load(weights), Vector512.Load(target));
            var high = Vector512.MultiplyAddEstimate(wide, Vector512.Load(weights + 8), Vector512.Load(target + 8));
            low.Store(target);
            high.Store(target + 8);
        }
        else
        {
            var factor = new Vector<double>(value);
            for (var i = 0; i < Length; i += Vector<double>.Count)
            {
                Vector.MultiplyAddEstimate(factor, Vector.Load(weights + i), Vector.Load(target + i)).Store(target + i);
            }
        }

        *slot = value;
    }

    /// <summary>y += A x, for a matrix of 16 rows, stored by columns, whose number is a multiple of 4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(double* matrix, double* x, int columns, double* y)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            AddWideProduct((Vector512<double>*)matrix, x, x + columns, (Vector512<double>*)y);
            return;
        }

        for (var row = 0; row < Length; row += 4 * Vector<double>.Count)
        {
            var result = (Vector<double>*)(y + row);
            Vector<double> s0 = result[0], s1 = result[1], s2 = result[2], s3 = result[3];
            Vector<double> t0 = default, t1 = default, t2 = default, t3 = default;
            for (double* entry = x, column = matrix + row; entry < x + columns; entry += 2, column += 2 * Length)
            {
                Vector<double>* even = (Vector<double>*)column, odd = (Vector<double>*)(column + Length);
                Vector<double> a = new(entry[0]), b = new(entry[1]);
                s0 = Vector.MultiplyAddEstimate(a, even[0], s0);
                s1 = Vector.MultiplyAddEstimate(a, even[1], s1);
                s2 = Vector.MultiplyAddEstimate(a, even[2], s2);
                s3 = Vector.MultiplyAddEstimate(a, even[3], s3);
                t0 = Vector.MultiplyAddEstimate(b, odd[0], t0);
                t1 = Vector.MultiplyAddEstimate(b, odd[1], t1);
                t2 = Vector.MultiplyAddEstimate(b, odd[2], t2);
                t3 = Vector.MultiplyAddEstimate(b, odd[3], t3);
            }

            (result[0], result[1], result[2], result[3]) = (s0 + t0, s1 + t1, s2 + t2, s3 + t3);
        }
    }

    // With 512 bits a column is two registers, so four columns keep as many sums in flight.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddWideProduct(Vector512<double>* column, double* x, double* end, Vector512<double>* y)
    {
        Vector512<double> s0 = y[0], s1 = y[1], s2 = default, s3 = default;
        Vector512<double> s4 = default, s5 = default, s6 = default, s7 = default;
        for (; x < end; x += 4, column += 8)
        {
            Vector512<double> a = Vector512.Create(x[0]), b = Vector512.Create(x[1]);
            Vector512<double> c = Vector512.Create(x[2]), d = Vector512.Create(x[3]);
            s0 = Vector512.MultiplyAddEstimate(a, column[0], s0);
            s1 = Vector512.MultiplyAddEstimate(a, column[1], s1);
            s2 = Vector512.MultiplyAddEstimate(b, column[2], s2);
            s3 = Vector512.MultiplyAddEstimate(b, column[3], s3);
            s4 = Vector512.MultiplyAddEstimate(c, column[4], s4);
            s5 = Vector512.MultiplyAddEstimate(c, column[5], s5);
            s6 = Vector512.MultiplyAddEstimate(d, column[6], s6);
            s7 = Vector512.MultiplyAddEstimate(d, column[7], s7);
        }

        y[0] = s0 + s2 + (s4 + s6);
        y[1] = s1 + s3 + (s5 + s7);
    }
}
