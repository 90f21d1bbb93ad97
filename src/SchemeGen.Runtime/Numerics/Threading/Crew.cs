using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SchemeGen.Numerics;

/// <summary>
/// The process's worker threads, which serve one <see cref="Team"/> loop at a time. Each thread starts on its own
/// share of the chunks, which keeps that data in its cache from loop to loop, and then helps with the others' shares.
/// </summary>
internal static class Crew
{
    private static readonly long SpinTicks = Stopwatch.Frequency / 5000;
    private static readonly Share[] Shares = new Share[Environment.ProcessorCount];
    private static readonly object Bed = new();

    private static int taken, hired, asleep;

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
        if (hired < threads - 1)
        {
            Hire(threads - 1);
        }

        loop.Cut(count, chunk);
        var shares = Shares.AsSpan(0, threads);
        for (var share = threads - 1; share >= 0; share--)
        {
            shares[share].Open(loop, threads, loop.FirstChunk(share, threads), loop.FirstChunk(share + 1, threads));
        }

        // Offer first and look second: a worker lies down first and looks second.
        Interlocked.MemoryBarrier();
        if (Volatile.Read(ref asleep) > 0)
        {
            Wake();
        }

        Work(shares, 0);
        foreach (ref var share in shares)
        {
            for (var spins = 1; !share.IsFinished; spins++)
            {
                Pause(spins);
            }
        }

        loop.ThrowFailure();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Hire(int workers)
    {
        for (; hired < workers; hired++)
        {
            new Thread(Serve) { IsBackground = true, Name = "SchemeGen worker" }.UnsafeStart(hired + 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Work(Span<Share> shares, int worker)
    {
        shares[worker].Work(worker);
        for (var i = 1; i < shares.Length; i++)
        {
            ref var other = ref shares[(worker + i) % shares.Length];
            if (other.NeedsHelp)
            {
                other.Work(worker);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Serve(object? number)
    {
        var (worker, shares, patience) = ((int)number!, Shares, SpinTicks);
        while (true)
        {
            var bedtime = Stopwatch.GetTimestamp() + patience;
            for (var spins = 1; !shares[worker].HasWork; spins++)
            {
                Pause(spins);
                if (spins % 64 == 0 && Stopwatch.GetTimestamp() > bedtime)
                {
                    Sleep(worker);
                    bedtime = Stopwatch.GetTimestamp() + patience;
                }
            }

            Work(shares, worker);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Sleep(int worker)
    {
        lock (Bed)
        {
            Interlocked.Increment(ref asleep);
            if (!Shares[worker].HasWork)
            {
                Monitor.Wait(Bed);
            }

            Interlocked.Decrement(ref asleep);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Wake()
    {
        lock (Bed)
        {
            Monitor.PulseAll(Bed);
        }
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
}
