using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SchemeGen.Numerics;

/// <summary>
/// What kernels need beyond <see cref="Vector{T}"/>, the type on which all are written, for floats and doubles.
/// <para>
/// .NET keeps that type to 256 bits unless told otherwise. So a kernel that is bound by its arithmetic takes its vector
/// as a type parameter, and is called with <see cref="Vector512{T}"/> if <see cref="Vector512.IsHardwareAccelerated"/>.
/// The type tests here cost nothing at run time, whereas a struct around the vector costs copies in inner loops.
/// </para>
/// </summary>
internal static unsafe class Simd
{
    /// <summary>A value in every lane of a vector of either width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Spread<TVector, T>(T value) => typeof(TVector) == typeof(Vector512<T>)
        ? (TVector)(object)Vector512.Create(value)
        : (TVector)(object)new Vector<T>(value);

    /// <summary>a + b, for vectors of doubles of either width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Add<TVector>(TVector a, TVector b)
        where TVector : unmanaged => typeof(TVector) == typeof(Vector512<double>)
        ? (TVector)(object)((Vector512<double>)(object)a + (Vector512<double>)(object)b)
        : (TVector)(object)((Vector<double>)(object)a + (Vector<double>)(object)b);

    /// <summary>a b + c for vectors of either width, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector MultiplyAdd<TVector>(TVector a, TVector b, TVector c)
        where TVector : unmanaged =>
        typeof(TVector) == typeof(Vector<double>) ? (TVector)(object)Vector.MultiplyAddEstimate(
            (Vector<double>)(object)a, (Vector<double>)(object)b, (Vector<double>)(object)c)
        : typeof(TVector) == typeof(Vector512<double>) ? (TVector)(object)Vector512.MultiplyAddEstimate(
            (Vector512<double>)(object)a, (Vector512<double>)(object)b, (Vector512<double>)(object)c)
        : typeof(TVector) == typeof(Vector<float>) ? (TVector)(object)Vector.MultiplyAddEstimate(
            (Vector<float>)(object)a, (Vector<float>)(object)b, (Vector<float>)(object)c)
        : (TVector)(object)Vector512.MultiplyAddEstimate(
            (Vector512<float>)(object)a, (Vector512<float>)(object)b, (Vector512<float>)(object)c);

    /// <summary>
    /// The entries of x at a place for each lane. They are loaded one by one, because the gather instruction is slow
    /// on AMD's processors and on many of Intel's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Gather<T>(T* x, uint* at)
        where T : unmanaged
    {
        var f = (float*)x;
        var d = (double*)x;
        if (Vector<byte>.Count == 32)
        {
            return typeof(T) == typeof(double)
                ? Vector256.Create(d[at[0]], d[at[1]], d[at[2]], d[at[3]]).As<double, T>().AsVector()
                : Vector256.Create(f[at[0]], f[at[1]], f[at[2]], f[at[3]], f[at[4]], f[at[5]], f[at[6]], f[at[7]])
                    .As<float, T>().AsVector();
        }

        var lanes = typeof(T) == typeof(double)
            ? Vector128.Create(d[at[0]], d[at[1]]).As<double, T>().AsVector()
            : Vector128.Create(f[at[0]], f[at[1]], f[at[2]], f[at[3]]).As<float, T>().AsVector();
        for (var lane = Vector128<T>.Count; lane < Vector<T>.Count; lane++)
        {
            lanes = lanes.WithElement(lane, x[at[lane]]);
        }

        return lanes;
    }

    /// <summary>Stores each lane at its place in y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scatter<T>(Vector<T> lanes, T* y, uint* at)
        where T : unmanaged
    {
        Scatter128(lanes.AsVector128(), y, at);
        if (Vector<byte>.Count >= 32)
        {
            Scatter128(lanes.AsVector256().GetUpper(), y, at + Vector128<T>.Count);
        }

        for (var lane = Vector256<T>.Count; Vector<byte>.Count > 32 && lane < Vector<T>.Count; lane++)
        {
            y[at[lane]] = lanes[lane];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter128<T>(Vector128<T> lanes, T* y, uint* at)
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
}
