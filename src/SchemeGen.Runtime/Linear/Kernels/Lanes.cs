using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SchemeGen.Linear;

/// <summary>
/// Arithmetic for kernels that are written once for float and double. The type tests cost nothing at run time, and
/// compile far more quickly than generic conversions do.
/// </summary>
internal static unsafe class Lanes
{
    /// <summary>The entries that the widest kernel handles at once: one vector of floats, or two of doubles.</summary>
    public const int Count = 8;

    /// <summary>A count rounded up to whole groups of lanes.</summary>
    public static int Pad(int count) => (count + Count - 1) & -Count;

    /// <summary>A double in the precision T.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Round<T>(double value) => typeof(T) == typeof(float) ? (T)(object)(float)value : (T)(object)value;

    /// <summary>A float or a double as a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Widen<T>(T value) =>
        typeof(T) == typeof(float) ? (float)(object)value! : (double)(object)value!;

    /// <summary>a b + c, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> MultiplyAdd<T>(Vector256<T> a, Vector256<T> b, Vector256<T> c) =>
        typeof(T) == typeof(float)
            ? Vector256.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
            : Vector256.MultiplyAddEstimate(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    /// <summary>
    /// The entries of x at as many places as a vector has lanes. They are loaded one by one, because the gather
    /// instruction is slow on AMD's processors and on many of Intel's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Gather<T>(T* x, uint* at)
        where T : unmanaged
    {
        var f = (float*)x;
        var d = (double*)x;
        return typeof(T) == typeof(double)
            ? Vector256.Create(d[at[0]], d[at[1]], d[at[2]], d[at[3]]).As<double, T>()
            : Vector256.Create(f[at[0]], f[at[1]], f[at[2]], f[at[3]], f[at[4]], f[at[5]], f[at[6]], f[at[7]])
                .As<float, T>();
    }

    /// <summary>Stores each lane at its place in y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scatter<T>(Vector128<T> lanes, T* y, uint* at)
        where T : unmanaged
    {
        y[at[0]] = lanes[0];
        y[at[1]] = lanes[1];
        if (typeof(T) == typeof(float))
        {
            y[at[2]] = lanes[2];
            y[at[3]] = lanes[3];
        }
    }

    /// <summary>The inner product of two ranges of any length.</summary>
    [MethodImpl(Compile.Kernel)]
    public static double Dot<T>(T* x, T* y, int count)
        where T : unmanaged
    {
        var width = Vector256<T>.Count;
        Vector256<T> even = default, odd = default;
        nint i = 0;
        for (; i + 2 * width <= count; i += 2 * width)
        {
            even = MultiplyAdd(Vector256.Load(x + i), Vector256.Load(y + i), even);
            odd = MultiplyAdd(Vector256.Load(x + i + width), Vector256.Load(y + i + width), odd);
        }

        var sum = Widen(Vector256.Sum(even + odd));
        for (; i < count; i++)
        {
            sum += Widen(x[i]) * Widen(y[i]);
        }

        return sum;
    }

    /// <summary>result = a x + b y, for ranges of any length. The result may be x or y.</summary>
    [MethodImpl(Compile.Kernel)]
    public static void Combine<T>(double a, T* x, double b, T* y, T* result, int count)
        where T : unmanaged
    {
        Vector256<T> first = Vector256.Create(Round<T>(a)), second = Vector256.Create(Round<T>(b));
        nint i = 0;
        for (; i + Vector256<T>.Count <= count; i += Vector256<T>.Count)
        {
            MultiplyAdd(first, Vector256.Load(x + i), second * Vector256.Load(y + i)).Store(result + i);
        }

        for (; i < count; i++)
        {
            result[i] = Round<T>(a * Widen(x[i]) + b * Widen(y[i]));
        }
    }
}
