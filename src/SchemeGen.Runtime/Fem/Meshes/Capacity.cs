namespace SchemeGen.Fem;

/// <summary>Refuses at once what would otherwise overflow an index or exhaust the memory much later.</summary>
internal static class Capacity
{
    /// <summary>
    /// Checks that an array of some length can be indexed, and that some bytes fit into this machine.
    /// </summary>
    /// <param name="what">The subject of the message.</param>
    /// <param name="cells">The number of cells that it has.</param>
    /// <param name="length">The length of its longest array.</param>
    /// <param name="bytes">The least memory that it takes.</param>
    public static void Check(string what, long cells, double length, double bytes)
    {
        if (length > Array.MaxLength)
        {
            throw new ArgumentException(Needs($"an array of {length:0} entries, and the limit is {Array.MaxLength}"));
        }

        if (bytes > 1e8 && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes is var memory && bytes > memory)
        {
            throw new InsufficientMemoryException(
                Needs($"at least {bytes / 1e9:0.0} GB, and there are {memory / 1e9:0.0} GB"));
        }

        string Needs(FormattableString need) =>
            Invariant($"{what} with {cells} cells needs {Invariant(need)}. Use fewer cells.");
    }
}
