namespace SchemeGen.Numerics;

/// <summary>Refuses work that cannot fit in memory before any of it is allocated.</summary>
internal static class MemoryBudget
{
    // Asking the runtime for the limit costs more than a small run does.
    private const double AlwaysFits = 1 << 26;

    /// <summary>Throws unless this many numbers fit in the memory that the process may use.</summary>
    /// <param name="doubles">How many numbers are needed.</param>
    /// <param name="what">What needs them: the subject of the message.</param>
    /// <param name="wayOut">A sentence that says what to do instead.</param>
    public static void Demand(double doubles, string what, string wayOut)
    {
        var bytes = doubles * sizeof(double);
        if (bytes > AlwaysFits && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes is var limit && bytes > limit)
        {
            throw new InsufficientMemoryException(Invariant(
                $"{what} needs about {bytes / 1e9:0.#} GB, but this process may use {limit / 1e9:0.#} GB. {wayOut}"));
        }
    }
}
