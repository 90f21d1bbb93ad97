using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>
/// The past v^1, ..., v^(n-1) of a range of unknowns, as far as the sum of W_(n-j) v^j needs it. Each step reads
/// that sum, writes v^n and commits. Threads may read and write different parts, which begin at multiples of
/// <see cref="Grain"/>.
/// </summary>
internal abstract class VectorHistory : IDisposable
{
    /// <summary>The length of a part: a whole number of tiles that stays in the first-level cache.</summary>
    public const int Grain = 8 * Tiles.FullWidth;

    /// <summary>The number of values committed.</summary>
    public int Count { get; protected set; }

    /// <summary>Subtracts a part of the sum for the next step.</summary>
    public abstract void SubtractSum(int first, Span<double> target);

    /// <summary>Stores a part of the newest value.</summary>
    public abstract void Write(int first, ReadOnlySpan<double> value);

    /// <summary>Ends the step, once every part is written.</summary>
    public abstract void Commit(Team team);

    /// <summary>Saves the history, or restores an empty one. Restoring may return a new history in its place.</summary>
    /// <param name="archive">The checkpoint.</param>
    /// <param name="size">The number of unknowns.</param>
    /// <param name="count">The number of values that the history has, or is to have.</param>
    public abstract VectorHistory Transfer(Archive archive, int size, int count);

    /// <summary>Releases the storage.</summary>
    public virtual void Dispose()
    {
    }

    /// <summary>Appends values from an archive until there are <paramref name="count"/>.</summary>
    protected void Replay(Archive archive, double[] vector, int count)
    {
        while (Count < count)
        {
            archive.Transfer(vector);
            Write(0, vector);
            Commit(Team.Serial);
        }
    }
}
