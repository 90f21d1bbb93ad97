using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace SchemeGen.Numerics;

/// <summary>A job over a range that is cut into chunks of equal length.</summary>
internal abstract class Loop
{
    private int count, chunk;
    private ExceptionDispatchInfo? failure;

    /// <summary>Sets the range and the length of its chunks.</summary>
    public void Cut(int length, int chunkLength) => (count, chunk) = (length, chunkLength);

    /// <summary>
    /// The chunk at which a share begins. It is the nearest to an even split, so that loops with different chunks give
    /// a thread nearly the same indices.
    /// </summary>
    public int FirstChunk(int share, int shares) =>
        share == shares ? (count - 1) / chunk + 1 : (int)((double)count / chunk * share / shares + 0.5);

    /// <summary>Runs a chunk unless another has failed, and keeps the first exception.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RunChunk(int index, int worker)
    {
        try
        {
            if (failure is null)
            {
                var start = index * chunk;
                Run(start, start + Math.Min(chunk, count - start), worker);
            }
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
        }
    }

    /// <summary>Throws the exception that was kept, if any, and forgets it.</summary>
    public void ThrowFailure()
    {
        if (failure is { } kept)
        {
            failure = null;
            kept.Throw();
        }
    }

    /// <summary>Runs the job on a part of the range.</summary>
    protected abstract void Run(int start, int end, int worker);
}

/// <summary>The loop for one kind of job. One instance serves all, since only one loop is open at a time.</summary>
internal sealed class Loop<TJob> : Loop
    where TJob : struct, IRangeJob
{
    /// <summary>That instance.</summary>
    public static readonly Loop<TJob> Instance = new();

    /// <summary>The job, while the loop is open.</summary>
    public TJob Job;

    /// <inheritdoc/>
    protected override void Run(int start, int end, int worker) => Job.Run(start, end, worker);
}
