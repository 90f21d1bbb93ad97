using System.Runtime.CompilerServices;

namespace SchemeGen.Linear;

/// <summary>
/// A work vector that never moves, starts on a cache line and is padded with zeros to whole SIMD vectors.
/// </summary>
internal sealed unsafe class AlignedVector<T>
    where T : unmanaged
{
    private const int CacheLine = 64;
    private readonly T[] storage;
    private readonly int offset;

    /// <summary>A vector of zeros.</summary>
    public AlignedVector(int length)
    {
        Length = length;

        // A line to align the start, and two for the longest slice: 16 doubles.
        storage = GC.AllocateArray<T>(length + 3 * CacheLine / sizeof(T), pinned: true);
        offset = (int)(-(nint)Unsafe.AsPointer(ref storage[0]) & (CacheLine - 1)) / sizeof(T);
    }

    /// <summary>The number of entries, without the padding.</summary>
    public int Length { get; }

    /// <summary>The address of the first entry.</summary>
    public T* Start => (T*)Unsafe.AsPointer(ref storage[offset]);

    /// <summary>The entries.</summary>
    public Span<T> Span => storage.AsSpan(offset, Length);
}
