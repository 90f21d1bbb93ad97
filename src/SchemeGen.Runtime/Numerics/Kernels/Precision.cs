using System.Runtime.CompilerServices;

namespace SchemeGen.Numerics;

/// <summary>
/// Conversions for code that is written once for float and double. The type tests cost nothing at run time, and
/// compile far more quickly than generic conversions do.
/// </summary>
internal static class Precision
{
    /// <summary>A double in the precision T.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Round<T>(double value) => typeof(T) == typeof(float) ? (T)(object)(float)value : (T)(object)value;

    /// <summary>A float or a double as a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Widen<T>(T value) =>
        typeof(T) == typeof(float) ? (float)(object)value! : (double)(object)value!;
}
