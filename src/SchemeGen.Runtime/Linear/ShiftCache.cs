namespace SchemeGen.Linear;

/// <summary>The work done for the shifts used last. It is bounded in number and in memory.</summary>
internal sealed class ShiftCache<T>
    where T : class
{
    private const int MostEntries = 8;
    private const long MostBytes = 256 << 20;

    private readonly double[] shifts = new double[MostEntries];
    private readonly T[] entries = new T[MostEntries];
    private int count;

    /// <summary>The entry for a shift, if there is one.</summary>
    public T? Find(double shift)
    {
        for (var i = 0; i < count; i++)
        {
            if (shifts[i] == shift)
            {
                return MoveToFront(i, shift, entries[i]);
            }
        }

        return null;
    }

    /// <summary>
    /// Makes room for one more entry of a given size, and returns the entry that had to go, for reuse.
    /// </summary>
    public T? Evict(long bytesEach)
    {
        if (count < Math.Clamp(MostBytes / (bytesEach + 1), 2, MostEntries))
        {
            return null;
        }

        var oldest = entries[--count];
        entries[count] = null!;
        return oldest;
    }

    /// <summary>Adds an entry, after <see cref="Evict"/> has made room.</summary>
    public T Add(double shift, T entry) => MoveToFront(count++, shift, entry);

    private T MoveToFront(int place, double shift, T entry)
    {
        for (; place > 0; place--)
        {
            (shifts[place], entries[place]) = (shifts[place - 1], entries[place - 1]);
        }

        shifts[0] = shift;
        return entries[0] = entry;
    }
}
