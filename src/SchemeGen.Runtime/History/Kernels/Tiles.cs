using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>
/// A few long vectors, the rows, stored as [tile][row][column]: all that one group of unknowns needs lies together.
/// The memory is outside the managed heap, aligned to cache lines, and starts as zeros.
/// </summary>
internal sealed unsafe class Tiles : IDisposable
{
    /// <summary>The columns of a tile: a multiple of three vector registers, whatever their width.</summary>
    public const int FullWidth = 120;

    private const int CacheLine = 64;
    private readonly double* origin;
    private readonly long bytes;
    private void* allocation;

    /// <summary>Room for a number of rows of a given length.</summary>
    public Tiles(int rows, int length)
    {
        var strip = RowProduct.Strip;
        Rows = rows;
        Width = length >= FullWidth ? FullWidth : Math.Max(1, (length + strip - 1) / strip) * strip;
        Count = (length + Width - 1) / Width;
        bytes = (long)Count * rows * Width * sizeof(double) + CacheLine;
        allocation = NativeMemory.AllocZeroed((nuint)bytes);
        MemoryBudget.CountNative(bytes);
        HugePages.Request(allocation, bytes);
        origin = (double*)(((nint)allocation + CacheLine - 1) & -CacheLine);
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The columns in each tile.</summary>
    public int Width { get; }

    /// <summary>The number of tiles.</summary>
    public int Count { get; }

    /// <summary>The start of one row of one tile.</summary>
    public double* Row(int tile, int row) => origin + ((long)tile * Rows + row) * Width;

    /// <summary>Copies a whole row out of the tiles, or into them.</summary>
    public void Copy(int row, Span<double> values, bool inwards)
    {
        if (inwards)
        {
            Write(row, 0, values);
            return;
        }

        for (int done = 0, tile = 0; done < values.Length; done += Width, tile++)
        {
            new Span<double>(Row(tile, row), Math.Min(Width, values.Length - done)).CopyTo(values[done..]);
        }
    }

    /// <summary>Copies values into a row, from a column on that begins a tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int row, int first, ReadOnlySpan<double> values)
    {
        var (width, nextTile) = (Width, (nint)Rows * Width);
        var target = Row(first / width, row);
        fixed (double* start = values)
        {
            for (double* source = start, end = start + values.Length; source < end; source += width, target += nextTile)
            {
                var (count, i) = ((int)Math.Min(width, end - source), 0);
                for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
                {
                    if (Sse.IsSupported)
                    {
                        // A store must fetch its line first, and the processor cannot foresee the next tiles.
                        Sse.Prefetch0(target + 2 * nextTile + i);
                    }

                    Vector.Load(source + i).Store(target + i);
                }

                for (; i < count; i++)
                {
                    target[i] = source[i];
                }
            }
        }
    }

    /// <summary>Frees the memory.</summary>
    public void Dispose()
    {
        MemoryBudget.CountNative(allocation is null ? 0 : -bytes);
        NativeMemory.Free(allocation);
        allocation = null;
    }
}
