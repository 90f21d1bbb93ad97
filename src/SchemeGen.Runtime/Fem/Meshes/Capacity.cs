using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>Refuses at once what would otherwise overflow an index or exhaust the memory much later.</summary>
internal static class Capacity
{
    /// <summary>What to do about a mesh that is too large.</summary>
    public const string WayOut = "Use fewer cells.";

    /// <summary>
    /// Checks that an array of some length can be indexed, and that some bytes fit in memory.
    /// </summary>
    /// <param name="what">The subject of the message.</param>
    /// <param name="cells">The number of cells that it has.</param>
    /// <param name="length">The length of its longest array.</param>
    /// <param name="bytes">The least memory that it takes.</param>
    public static void Check(string what, long cells, double length, double bytes)
    {
        if (length > Array.MaxLength)
        {
            throw new ArgumentException(
                Invariant($"{Subject()} needs an array of {length:0} entries, and the limit is {Array.MaxLength}. ")
                + WayOut);
        }

        if (bytes > MemoryBudget.AlwaysFits)
        {
            MemoryBudget.Demand(bytes / sizeof(double), Subject(), WayOut);
        }

        string Subject() => Invariant($"{what} with {cells} cells");
    }
}
