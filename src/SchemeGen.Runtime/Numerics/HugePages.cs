using System.Runtime.InteropServices;

namespace SchemeGen.Numerics;

/// <summary>
/// Asks Linux to back a large allocation with 2 MB pages, which spares a sweep over it most address lookups.
/// </summary>
internal static unsafe class HugePages
{
    private const long Size = 2 << 20;
    private const int Advice = 14;

    /// <summary>
    /// Gives the advice for memory that has not been touched yet. It is only advice, so nothing can fail.
    /// </summary>
    public static void Request(void* start, long bytes)
    {
        long first = ((long)start + Size - 1) & -Size, end = ((long)start + bytes) & -Size;
        if (end > first && OperatingSystem.IsLinux()
            && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out var madvise))
        {
            _ = ((delegate* unmanaged<nint, nint, int, int>)madvise)((nint)first, (nint)(end - first), Advice);
        }
    }
}
