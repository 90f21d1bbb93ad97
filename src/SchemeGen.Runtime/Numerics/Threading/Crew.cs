using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace SchemeGen.Numerics;

/// <summary>
/// The process's worker threads, which serve one <see cref="Team"/> loop at a time. Each thread starts on its own
/// share of the chunks, which keeps that data in its cache from loop to loop, and then helps with the others' shares.
/// </summary>
internal static class Crew
{
    private const int CacheLine = 16;
    private static readonly long SpinTicks = Stopwatch.Frequency / 5000;
    private static readonly int[] NextChunk = new int[(Environment.ProcessorCount + 1) * CacheLine];
    private static readonly object Bed = new();

    private static int taken, hired, generation, inside, asleep;
    private static Loop? open;
    private static ExceptionDispatchInfo? failure;

    /// <summary>Runs a loop on several threads, or returns false if another loop has the workers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool TryRun<TJob>(TJob job, int count, int chunk, int threads)
        where TJob : struct, IRangeJob
    {
        if (Interlocked.Exchange(ref taken, 1) == 1)
        {
            return false;
        }

        var loop = Loop<TJob>.Instance;
        try
        {
            loop.Job = job;
            Run(loop, count, chunk, threads);
            return true;
        }
        finally
        {
            loop.Job = default;
            Volatile.Write(ref taken, 0);
        }
    }

    // Not inlined: a copy for each kind of job would take longer to compile than the rest of a step.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Run(Loop loop, int count, int chunk, int threads)
    {
        (loop.Count, loop.Chunk, loop.Threads) = (count, chunk, threads);
        for (var share = 0; share < threads; share++)
        {
            NextChunk[(share + 1) * CacheLine] = loop.FirstChunk(share);
        }

        while (hired < threads - 1)
        {
            new Thread(Serve) { IsBackground = true, Name = "SchemeGen worker" }.UnsafeStart(++hired);
        }

        Volatile.Write(ref open, loop);
        Interlocked.Increment(ref generation);
        if (Volatile.Read(ref asleep) > 0)
        {
            lock (Bed)
            {
                Monitor.PulseAll(Bed);
            }
        }

        Work(loop, 0);
        Interlocked.Exchange(ref open, null);
        for (var spins = 1; Volatile.Read(ref inside) > 0; spins++)
        {
            Pause(spins);
        }

        Interlocked.Exchange(ref failure, null)?.Throw();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Work(Loop loop, int worker)
    {
        try
        {
            for (var i = 0; i < loop.Threads; i++)
            {
                var share = (worker + i) % loop.Threads;
                var end = loop.FirstChunk(share + 1);
                ref var next = ref NextChunk[(share + 1) * CacheLine];
                int index;
                while (failure is null && (index = Interlocked.Increment(ref next) - 1) < end)
                {
                    var start = index * loop.Chunk;
                    loop.Run(start, start + Math.Min(loop.Chunk, loop.Count - start), worker);
                }
            }
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Serve(object? number)
    {
        var worker = (int)number!;
        for (var seen = 0; ;)
        {
            seen = AwaitLoopAfter(seen);

            // Announce first and look second: the caller closes first and counts second.
            Interlocked.Increment(ref inside);
            if (Volatile.Read(ref open) is { } loop && worker < loop.Threads)
            {
                Work(loop, worker);
            }

            Interlocked.Decrement(ref inside);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int AwaitLoopAfter(int seen)
    {
        var bedtime = Stopwatch.GetTimestamp() + SpinTicks;
        for (var spins = 1; Volatile.Read(ref generation) == seen; spins++)
        {
            Pause(spins);
            if (spins % 64 == 0 && Stopwatch.GetTimestamp() > bedtime)
            {
                lock (Bed)
                {
                    Interlocked.Increment(ref asleep);
                    while (Volatile.Read(ref generation) == seen)
                    {
                        Monitor.Wait(Bed);
                    }

                    Interlocked.Decrement(ref asleep);
                }
            }
        }

        return Volatile.Read(ref generation);
    }

    // Yielding now and then keeps a busy machine from spinning against the thread that it waits for.
    private static void Pause(int spins)
    {
        if (spins % 256 == 0)
        {
            Thread.Yield();
        }
        else
        {
            Thread.SpinWait(1);
        }
    }

    private abstract class Loop
    {
        public int Count, Chunk, Threads;

        public int FirstChunk(int share) => share * ((Count - 1) / Chunk + 1) / Threads;

        public abstract void Run(int start, int end, int worker);
    }

    private sealed class Loop<TJob> : Loop
        where TJob : struct, IRangeJob
    {
        public static readonly Loop<TJob> Instance = new();

        public TJob Job;

        public override void Run(int start, int end, int worker) => Job.Run(start, end, worker);
    }
}
