namespace SchemeGen.Numerics;

/// <summary>
/// Parallel loops that cost about a microsecond and allocate nothing, so that one time step can afford dozens.
/// A range is cut into the same chunks for any number of threads, so results do not depend on that number.
/// </summary>
internal sealed class Team
{
    private const int MostChunks = 256;

    /// <summary>A team of at most <paramref name="threads"/> threads, the caller's included.</summary>
    public Team(int threads) => Threads = Math.Clamp(threads, 1, Environment.ProcessorCount);

    /// <summary>The calling thread alone.</summary>
    public static Team Serial { get; } = new(1);

    /// <summary>Every core.</summary>
    public static Team All { get; } = new(int.MaxValue);

    /// <summary>The most threads that a loop uses.</summary>
    public int Threads { get; }

    /// <summary>Runs a job over [0, count) in chunks whose bounds are multiples of <paramref name="grain"/>.</summary>
    public void For<TJob>(int count, int grain, TJob job)
        where TJob : struct, IRangeJob
    {
        var chunk = ChunkLength(count, grain);
        if (Threads > 1 && count - chunk > chunk / 2 && Crew.TryRun(job, count, chunk, Threads))
        {
            return;
        }

        for (long start = 0; start < count; start += chunk)
        {
            job.Run((int)start, (int)Math.Min(start + chunk, count), 0);
        }
    }

    /// <summary>
    /// Runs a delegate (start, end, worker) over [0, count): for set-up, where allocation is harmless.
    /// </summary>
    public void For(int count, int grain, Action<int, int, int> body) => For(count, grain, new DelegateJob(body));

    /// <summary>Runs a job over [0, count) and adds up the chunks' results in order.</summary>
    public unsafe double Sum<TJob>(int count, int grain, TJob job)
        where TJob : struct, IRangeSum
    {
        var chunk = ChunkLength(count, grain);
        if (count <= chunk)
        {
            return job.Run(0, count, 0);
        }

        var shares = stackalloc double[MostChunks];
        For(count, grain, new SumJob<TJob>(job, shares, chunk));
        var sum = 0.0;
        for (var i = 0; i <= (count - 1) / chunk; i++)
        {
            sum += shares[i];
        }

        return sum;
    }

    private static int ChunkLength(int count, int grain) => grain * ((int)((count - 1L) / grain / MostChunks) + 1);

    private readonly struct DelegateJob(Action<int, int, int> body) : IRangeJob
    {
        public void Run(int start, int end, int worker) => body(start, end, worker);
    }

    private readonly unsafe struct SumJob<TJob>(TJob job, double* shares, int chunk) : IRangeJob
        where TJob : struct, IRangeSum
    {
        public void Run(int start, int end, int worker) => shares[start / chunk] = job.Run(start, end, worker);
    }
}
