using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SchemeGen.Linear;

/// <summary>
/// The operations of a stencil on one width of vector, so that the kernel is written once for all widths.
/// </summary>
internal unsafe interface IVectorWidth<TVector, T>
    where T : unmanaged
{
    /// <summary>A value in every lane.</summary>
    static abstract TVector Spread(T value);

    /// <summary>sum + weight times the vector at an address.</summary>
    static abstract TVector Accumulate(TVector weight, T* source, TVector sum);
}

/// <summary>256 bits, which every processor runs, natively or in parts.</summary>
internal readonly unsafe struct Width256<T> : IVectorWidth<Vector256<T>, T>
    where T : unmanaged
{
    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Spread(T value) => Vector256.Create(value);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Accumulate(Vector256<T> weight, T* source, Vector256<T> sum) =>
        Lanes.MultiplyAdd(weight, Vector256.Load(source), sum);
}

/// <summary>512 bits.</summary>
internal readonly unsafe struct Width512<T> : IVectorWidth<Vector512<T>, T>
    where T : unmanaged
{
    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Spread(T value) => Vector512.Create(value);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Accumulate(Vector512<T> weight, T* source, Vector512<T> sum)
    {
        var x = Vector512.Load(source);
        return typeof(T) == typeof(float)
            ? Vector512.MultiplyAddEstimate(weight.AsSingle(), x.AsSingle(), sum.AsSingle()).As<float, T>()
            : Vector512.MultiplyAddEstimate(weight.AsDouble(), x.AsDouble(), sum.AsDouble()).As<double, T>();
    }
}
