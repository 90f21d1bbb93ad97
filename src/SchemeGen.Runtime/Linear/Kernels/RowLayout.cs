using System.Numerics;
using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>How a <see cref="RowGroup"/> stores its rows.</summary>
internal enum RowGroupKind : byte
{
    /// <summary>Evenly spaced rows that repeat one row's values and column offsets, which are stored once.</summary>
    Stencil,

    /// <summary>A slice of consecutive rows with the same column offsets and their own values, interleaved.</summary>
    Band,

    /// <summary>
    /// Any rows, in slices: their numbers, then their columns; columns and values are interleaved and padded.
    /// </summary>
    Scattered,
}

/// <summary>Rows of a matrix that one kernel call multiplies.</summary>
internal struct RowGroup
{
    /// <summary>The storage scheme.</summary>
    public RowGroupKind Kind;

    /// <summary>The distances between a stencil's rows, and between their first columns.</summary>
    public byte RowStride, ColumnStride;

    /// <summary>The first row, counted from the start of its block; the number of rows; the entries in each.</summary>
    public int Row, Length, Width;

    /// <summary>The column from which the group's column offsets count.</summary>
    public int Origin;

    /// <summary>Where the group's column offsets and values start.</summary>
    public int Offsets, Values;
}

/// <summary>
/// A sparsity pattern arranged for quick products. Rows come in blocks whose results fit the first-level cache, so a
/// caller can use them up before they reach memory. On a uniform mesh nearly all rows fall into a few stencils, and
/// the matrix takes no memory traffic at all. Several packed value arrays may share one layout.
/// </summary>
internal sealed unsafe class RowLayout(int rowCount, int[] blockStarts, RowGroup[] groups, int[] offsets, long entries)
{
    /// <summary>The rows in a block.</summary>
    public const int BlockRows = 1024;

    private const int ChunkEntries = 32_000;

    /// <summary>The rows in a slice, which lie side by side: eight, or a vector of floats if that is more.</summary>
    public static int Lanes => Vector<float>.Count > 8 ? 16 : 8;

    /// <summary>The number of rows.</summary>
    public int RowCount => rowCount;

    /// <summary>
    /// The rows in a chunk of parallel work: whole blocks, and enough entries to be worth a thread. It is a power of
    /// two, so that different loops tend to give a thread the same rows, which are then in its cache.
    /// </summary>
    public int Grain { get; } =
        BlockRows << (int)long.Log2(Math.Clamp(ChunkEntries * (long)rowCount / (BlockRows * (entries + 1)), 1, 8));

    /// <summary>y += scale A x, for the packed values of A.</summary>
    [MethodImpl(Compile.Once)]
    public void AddProduct<T>(T[] values, double scale, T* x, T* y, Team team)
        where T : unmanaged, INumberBase<T> => team.For(rowCount, Grain, new ProductJob<T>(this, values, scale, x, y));

    /// <summary>y = A x, for the packed values of A.</summary>
    [MethodImpl(Compile.Once)]
    public void Multiply<T>(T[] values, T* x, T* y, Team team)
        where T : unmanaged, INumberBase<T> => team.For(rowCount, Grain, new ProductJob<T>(this, values, null, x, y));

    /// <summary>
    /// Writes the rows of A x in the block that starts at <paramref name="firstRow"/> to y[0], y[1], ...
    /// </summary>
    [MethodImpl(Compile.Kernel)]
    public void MultiplyBlock<T>(int firstRow, T[] values, T* x, T* y)
        where T : unmanaged, INumberBase<T>
    {
        var block = firstRow / BlockRows;
        fixed (int* allOffsets = offsets)
        fixed (T* allValues = values)
        fixed (RowGroup* allGroups = groups)
        {
            for (RowGroup* group = allGroups + blockStarts[block], end = allGroups + blockStarts[block + 1];
                group < end;
                group++)
            {
                var rows = new RowKernel<T>(allOffsets + group->Offsets, allValues + group->Values, group->Width);
                if (group->Kind == RowGroupKind.Scattered)
                {
                    rows.Scattered(x, y, group->Length);
                }
                else if (group->Kind == RowGroupKind.Band)
                {
                    rows.Band(x + group->Origin, y + group->Row);
                }
                else if (group->RowStride * group->ColumnStride == 1)
                {
                    rows.Stencil(x + group->Origin, y + group->Row, group->Length);
                }
                else
                {
                    rows.Strided(
                        x + group->Origin, group->ColumnStride, y + group->Row, group->RowStride, group->Length);
                }
            }
        }
    }

    // Adds the scaled product to y or, with no scale, overwrites y with the product.
    private readonly struct ProductJob<T>(RowLayout layout, T[] values, double? scale, T* x, T* y) : IRangeJob
        where T : unmanaged, INumberBase<T>
    {
        [SkipLocalsInit]
        [MethodImpl(Compile.Kernel)]
        public void Run(int start, int end, int worker)
        {
            var product = stackalloc T[BlockRows];
            for (var row = start; row < end; row += BlockRows)
            {
                layout.MultiplyBlock(row, values, x, scale is null ? y + row : product);
                if (scale is { } factor)
                {
                    Blas.Combine(factor, product, 1, y + row, y + row, Math.Min(BlockRows, end - row));
                }
            }
        }
    }
}
