namespace SchemeGen.Numerics;

/// <summary>
/// Refuses work that cannot fit in memory before any of it is allocated. There are two limits: that of the managed
/// heap, and that of the machine or container, which native memory counts against too.
/// </summary>
internal static class MemoryBudget
{
    /// <summary>The bytes below which nothing is checked: asking for the limits costs more than a small run.</summary>
    public const double AlwaysFits = 1 << 26;

    // The runtime tells the memory of the machine or container only by this share of it.
    private const double HighLoad = 0.9;

    private static long nativeBytes;

    /// <summary>Throws unless this many numbers fit beside what the process holds already.</summary>
    /// <param name="doubles">How many numbers are needed at least.</param>
    /// <param name="what">What needs them: the subject of the message.</param>
    /// <param name="wayOut">A sentence that says what to do instead.</param>
    /// <param name="native">How many of them will lie outside the managed heap.</param>
    public static void Demand(double doubles, string what, string wayOut, double native = 0)
    {
        var bytes = doubles * sizeof(double);
        if (bytes > AlwaysFits && Shortage(bytes, native * sizeof(double)) is var (limit, held))
        {
            throw new InsufficientMemoryException(
                $"{what} needs about {InWords(bytes)}, but this process may use {InWords(limit)}"
                + (held > 0 ? $" and holds {InWords(held)} already. " : ". ") + wayOut);
        }
    }

    /// <summary>Whether <see cref="Demand"/> would grant this many numbers.</summary>
    public static bool Fits(double doubles) =>
        doubles * sizeof(double) is var bytes && (bytes <= AlwaysFits || Shortage(bytes, 0) is null);

    /// <summary>Learns of native memory that was allocated, or freed if the count is negative.</summary>
    public static void CountNative(long bytes) => Interlocked.Add(ref nativeBytes, bytes);

    /// <summary>
    /// The refusal for an allocation that failed. Estimates are lower bounds, so that nothing which fits is refused,
    /// and work that is just too large gets past them.
    /// </summary>
    public static InsufficientMemoryException Exhausted(string what, string wayOut, OutOfMemoryException error) => new(
        $"{what} needs more than the {InWords(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)} that this process may "
        + $"use. {wayOut}",
        error);

    // The limit that would be passed, and what is held of it.
    private static (double Limit, double Held)? Shortage(double bytes, double native)
    {
        var memory = GC.GetGCMemoryInfo();
        double heap = memory.TotalAvailableMemoryBytes;
        var process = Math.Max(heap, memory.HighMemoryLoadThresholdBytes / HighLoad);

        // Garbage is collected only where it would decide.
        return bytes > heap ? (heap, 0)
            : Beside(GC.GetTotalMemory(forceFullCollection: false)) is null ? null
            : Beside(GC.GetTotalMemory(forceFullCollection: true));

        (double, double)? Beside(double managed) =>
            managed + bytes - native > heap ? (heap, managed)
            : managed + Interlocked.Read(ref nativeBytes) is var held && held + bytes > process ? (process, held)
            : null;
    }

    private static string InWords(double bytes) =>
        bytes < 1e9 ? Invariant($"{bytes / 1e6:0} MB")
        : bytes < 1e10 ? Invariant($"{bytes / 1e9:0.##} GB")
        : Invariant($"{bytes / 1e9:0.#} GB");
}
