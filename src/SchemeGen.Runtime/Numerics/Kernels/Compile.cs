using System.Runtime.CompilerServices;

namespace SchemeGen.Numerics;

/// <summary>
/// How the solver's methods are compiled. In a run of a second, compiling can cost as much as solving.
/// </summary>
internal static class Compile
{
    /// <summary>A loop over unknowns: optimised at once, and not again as part of each caller.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>
    /// A method that only calls kernels: it is called often enough to be recompiled, but gains nothing.
    /// </summary>
    public const MethodImplOptions Once = MethodImplOptions.NoOptimization | MethodImplOptions.NoInlining;
}
