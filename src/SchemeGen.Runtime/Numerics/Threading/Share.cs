using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SchemeGen.Numerics;

/// <summary>
/// One thread's part of the open loop. All that threads tell each other about it lies together, and apart from all
/// else, because a cache line can take a quarter of a microsecond to pass between two cores.
/// </summary>
[StructLayout(LayoutKind.Explicit, Size = 256)]
internal struct Share
{
    // Four fields of 16 bits, from the top: the loop's threads, then the first chunk, the end, and the next chunk.
    [FieldOffset(128)]
    private long state;

    [FieldOffset(136)]
    private Loop? loop;

    [FieldOffset(144)]
    private int unfinished;

    /// <summary>Whether a chunk is still to be taken.</summary>
    public bool HasWork
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Left(Volatile.Read(ref state)) > 0;
    }

    /// <summary>Whether every chunk has been run.</summary>
    public bool IsFinished => Volatile.Read(ref unfinished) == 0;

    /// <summary>
    /// Whether another thread should help. The data are in the owner's cache, so it is left to do its last quarter.
    /// </summary>
    public bool NeedsHelp
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var now = Volatile.Read(ref state);
            var (left, all) = (Left(now), (ushort)(now >> 16) - (ushort)(now >> 32));
            return left > 0 && (left == all || 4 * left > all);
        }
    }

    /// <summary>Offers the chunks from first up to end. The share must be finished.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(Loop opened, int threads, int first, int end)
    {
        (loop, unfinished) = (opened, end - first);
        Volatile.Write(ref state, (long)threads << 48 | (long)first << 32 | (long)end << 16 | (long)first);
    }

    /// <summary>
    /// Takes and runs chunks while there are any. A loop cannot end while one of its chunks is taken, so a thread that
    /// has been held up either takes nothing or joins the loop that is open now.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Work(int worker)
    {
        var done = 0;
        while (Volatile.Read(ref state) is var now && Left(now) > 0 && worker < now >> 48)
        {
            if (Interlocked.CompareExchange(ref state, now + 1, now) == now)
            {
                loop!.RunChunk((ushort)now, worker);
                done++;
            }
        }

        if (done > 0)
        {
            Interlocked.Add(ref unfinished, -done);
        }
    }

    private static int Left(long state) => (ushort)(state >> 16) - (ushort)state;
}
