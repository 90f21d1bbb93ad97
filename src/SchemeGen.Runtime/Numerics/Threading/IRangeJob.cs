namespace SchemeGen.Numerics;

/// <summary>Work on a range of indices that may run beside work on other ranges.</summary>
internal interface IRangeJob
{
    /// <summary>
    /// Handles the indices from <paramref name="start"/> up to, not including, <paramref name="end"/>.
    /// </summary>
    /// <param name="start">The first index.</param>
    /// <param name="end">One past the last index.</param>
    /// <param name="worker">
    /// Below <see cref="Team.Threads"/> and unique among running calls: an index for scratch space.
    /// </param>
    void Run(int start, int end, int worker);
}

/// <summary>Like <see cref="IRangeJob"/>, with a result for each range that is added up.</summary>
internal interface IRangeSum
{
    /// <summary>Handles a range, as <see cref="IRangeJob.Run"/> does, and returns its share of the sum.</summary>
    double Run(int start, int end, int worker);
}
