using System.Numerics;
using System.Runtime.CompilerServices;

namespace SchemeGen.Numerics;

/// <summary>Sums and inner products of floats or doubles. They compile far more quickly than the library's.</summary>
internal static unsafe class Blas
{
    /// <summary>The inner product of two ranges of any length.</summary>
    [MethodImpl(Compile.Kernel)]
    public static double Dot<T>(T* x, T* y, int count)
        where T : unmanaged
    {
        nint width = Vector<T>.Count, i = 0;
        Vector<T> even = default, odd = default;
        for (; i + 2 * width <= count; i += 2 * width)
        {
            even = Simd.MultiplyAdd(Vector.Load(x + i), Vector.Load(y + i), even);
            odd = Simd.MultiplyAdd(Vector.Load(x + i + width), Vector.Load(y + i + width), odd);
        }

        var sum = Precision.Widen(Vector.Sum(even + odd));
        for (; i < count; i++)
        {
            sum += Precision.Widen(x[i]) * Precision.Widen(y[i]);
        }

        return sum;
    }

    /// <summary>The inner product of x with the start of y. A short one takes no call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var sum = 0.0;
        fixed (double* first = x, second = y[..x.Length])
        {
            for (var i = 0; i < x.Length && x.Length < 2 * Vectors.Short; i++)
            {
                sum += first[i] * second[i];
            }

            return x.Length < 2 * Vectors.Short ? sum : Dot(first, second, x.Length);
        }
    }

    /// <summary>y += x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ReadOnlySpan<double> x, Span<double> y)
    {
        fixed (double* term = x, sum = y[..x.Length])
        {
            Combine(1, term, 1, sum, sum, x.Length);
        }
    }

    /// <summary>Whether all entries are finite.</summary>
    [MethodImpl(Compile.Kernel)]
    public static bool IsFinite(ReadOnlySpan<double> x)
    {
        // A number less itself has no bit set, unless it is not finite.
        var (bits, i) = (Vector<double>.Zero, 0);
        fixed (double* start = x)
        {
            for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
            {
                bits |= Vector.Load(start + i) - Vector.Load(start + i);
            }
        }

        var sum = Vector.Sum(bits);
        for (; i < x.Length; i++)
        {
            sum += x[i] - x[i];
        }

        return sum == 0;
    }

    /// <summary>The largest magnitude; infinity if an entry is NaN.</summary>
    [MethodImpl(Compile.Kernel)]
    public static double Largest(ReadOnlySpan<double> x)
    {
        // Without its sign a double is ordered as its bits are, and NaN comes after infinity.
        var (lanes, most, i) = (Vector<long>.Zero, 0L, 0);
        fixed (double* start = x)
        {
            for (; i <= x.Length - Vector<long>.Count; i += Vector<long>.Count)
            {
                lanes = Vector.Max(lanes, Vector.Load((long*)start + i) & Vector.Create(long.MaxValue));
            }

            for (var lane = 0; lane < Vector<long>.Count && i > 0; lane++)
            {
                most = Math.Max(most, lanes[lane]);
            }

            for (; i < x.Length; i++)
            {
                most = Math.Max(most, ((long*)start)[i] & long.MaxValue);
            }
        }

        return BitConverter.Int64BitsToDouble(Math.Min(most, BitConverter.DoubleToInt64Bits(double.PositiveInfinity)));
    }

    /// <summary>result = a x + b y, for ranges of any length. The result may be x or y.</summary>
    [MethodImpl(Compile.Kernel)]
    public static void Combine<T>(double a, T* x, double b, T* y, T* result, int count)
        where T : unmanaged
    {
        Vector<T> first = Vector.Create(Precision.Round<T>(a)), second = Vector.Create(Precision.Round<T>(b));
        nint width = Vector<T>.Count, i = 0;
        for (; i + width <= count; i += width)
        {
            Simd.MultiplyAdd(first, Vector.Load(x + i), second * Vector.Load(y + i)).Store(result + i);
        }

        for (; i < count; i++)
        {
            result[i] = Precision.Round<T>(a * Precision.Widen(x[i]) + b * Precision.Widen(y[i]));
        }
    }
}
