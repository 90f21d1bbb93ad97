using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>
/// Sorts the rows of a matrix into the groups of a <see cref="RowLayout"/>, and packs values to match.
/// </summary>
internal sealed class RowPacker
{
    // Assembly on a uniform mesh gives rows that differ by the rounding of the coordinates, relative to a cell's size.
    private const double Rounding = 2e-12;
    private const int LongestStride = 4, Remembered = 16, Padding = -1;
    private static readonly int Lanes = RowLayout.Lanes;

    private readonly int[] starts, columns;
    private readonly bool[] skipped;
    private readonly double[][] valueSets;
    private readonly List<RowGroup> groups = [];
    private readonly List<int> offsets = [], sources = [];
    private readonly List<int> offsetRows = [], offsetPlaces = [], valueRows = [], valuePlaces = [];

    /// <summary>Arranges a pattern.</summary>
    /// <param name="pattern">The rows and columns.</param>
    /// <param name="skipped">The rows that count as empty.</param>
    /// <param name="valueSets">The values that will be packed; none if they are not known yet.</param>
    public RowPacker(SparseMatrix pattern, bool[] skipped, params double[][] valueSets)
    {
        (starts, columns, this.skipped, this.valueSets) = (pattern.RowStarts, pattern.Columns, skipped, valueSets);
        var rows = pattern.RowCount;
        var blockStarts = new int[(rows + RowLayout.BlockRows - 1) / RowLayout.BlockRows + 1];
        for (var block = 1; block < blockStarts.Length; block++)
        {
            var first = (block - 1) * RowLayout.BlockRows;
            AddBlock(first, Math.Min(first + RowLayout.BlockRows, rows));
            blockStarts[block] = groups.Count;
        }

        Layout = new(rows, blockStarts, groups.ToArray(), offsets.ToArray(), starts[rows]);
    }

    /// <summary>The arrangement.</summary>
    public RowLayout Layout { get; }

    /// <summary>Puts values on the pattern into the layout's order, in a new array or the one given.</summary>
    [MethodImpl(Compile.Kernel)]
    public double[] Pack(ReadOnlySpan<double> values, double[]? packed = null)
    {
        var places = CollectionsMarshal.AsSpan(sources);
        packed ??= new double[places.Length];
        for (var i = 0; i < places.Length; i++)
        {
            packed[i] = places[i] == Padding ? 0 : values[places[i]];
        }

        return packed;
    }

    private void AddBlock(int first, int end)
    {
        Span<bool> taken = stackalloc bool[end - first];
        Span<long> leftovers = stackalloc long[end - first];
        var count = 0;
        for (var row = first; row < end; row++)
        {
            if (!taken[row - first] && !TryAddRun(row, row - first, taken[(row - first)..]))
            {
                leftovers[count++] = ((long)Width(row) << 32) + row;
            }
        }

        // Rows of like width go together, so that little padding is needed.
        leftovers[..count].Sort();
        for (var i = 0; i < count; i += Lanes)
        {
            AddSlice(first, leftovers[i..Math.Min(i + Lanes, count)], opensBlock: i == 0);
        }
    }

    private bool TryAddRun(int row, int place, Span<bool> taken)
    {
        for (var stride = 1; stride <= LongestStride && stride < taken.Length && valueSets.Length > 0; stride++)
        {
            var step = Width(row) == 0 ? stride : FirstColumn(row + stride) - FirstColumn(row);
            if (step is >= 1 and <= LongestStride
                && RunLength(row, stride, step, taken, true) is var length && length >= Lanes)
            {
                AddRun(RowGroupKind.Stencil, row, place, length, stride, step, taken);
                return true;
            }
        }

        if (taken.Length < Lanes || RunLength(row, 1, 1, taken[..Lanes], false) < Lanes)
        {
            return false;
        }

        AddRun(RowGroupKind.Band, row, place, Lanes, 1, 1, taken);
        return true;
    }

    [MethodImpl(Compile.Kernel)]
    private int RunLength(int row, int stride, int step, ReadOnlySpan<bool> taken, bool sameValues)
    {
        var length = 1;
        for (; length * stride < taken.Length && length * step < RowLayout.BlockRows; length++)
        {
            var next = row + length * stride;
            if (taken[length * stride]
                || !SameOffsets(row, next, length * step) || (sameValues && !SameValues(row, next)))
            {
                break;
            }
        }

        return length;
    }

    private void AddRun(RowGroupKind kind, int row, int place, int length, int stride, int step, Span<bool> taken)
    {
        groups.Add(new()
        {
            Kind = kind,
            Row = place,
            Length = length,
            Width = Width(row),
            RowStride = (byte)stride,
            ColumnStride = (byte)step,
            Origin = FirstColumn(row),
            Offsets = StoreOffsets(row),
            Values = kind == RowGroupKind.Stencil ? StoreStencil(row) : StoreBand(row),
        });
        Take(taken, length, stride);
    }

    [MethodImpl(Compile.Kernel)]
    private static void Take(Span<bool> taken, int length, int stride)
    {
        for (var i = 0; i < length; i++)
        {
            taken[i * stride] = true;
        }
    }

    private int StoreOffsets(int row)
    {
        for (var i = offsetRows.Count - 1; i >= Math.Max(0, offsetRows.Count - Remembered); i--)
        {
            if (SameOffsets(offsetRows[i], row, FirstColumn(row) - FirstColumn(offsetRows[i])))
            {
                return offsetPlaces[i];
            }
        }

        offsetRows.Add(row);
        offsetPlaces.Add(offsets.Count);
        for (int k = starts[row], end = k + Width(row); k < end; k++)
        {
            offsets.Add(columns[k] - columns[starts[row]]);
        }

        return offsetPlaces[^1];
    }

    private int StoreStencil(int row)
    {
        for (var i = valueRows.Count - 1; i >= Math.Max(0, valueRows.Count - Remembered); i--)
        {
            if (Width(valueRows[i]) == Width(row) && SameValues(valueRows[i], row))
            {
                return valuePlaces[i];
            }
        }

        valueRows.Add(row);
        valuePlaces.Add(sources.Count);
        for (int k = starts[row], end = k + Width(row); k < end; k++)
        {
            sources.Add(k);
        }

        return valuePlaces[^1];
    }

    private int StoreBand(int row)
    {
        var place = sources.Count;
        for (int i = 0, count = Lanes * Width(row); i < count; i++)
        {
            sources.Add(starts[row + i % Lanes] + i / Lanes);
        }

        return place;
    }

    // Each key is a width above a row number, in rising order. A short slice repeats its last row.
    [MethodImpl(Compile.Kernel)]
    private void AddSlice(int first, ReadOnlySpan<long> keys, bool opensBlock)
    {
        var width = (int)(keys[^1] >> 32);
        if (opensBlock || groups[^1].Width != width)
        {
            groups.Add(new()
            {
                Kind = RowGroupKind.Scattered,
                Width = width,
                Offsets = offsets.Count,
                Values = sources.Count,
            });
        }

        CollectionsMarshal.AsSpan(groups)[^1].Length += Lanes;
        for (var lane = 0; lane < Lanes; lane++)
        {
            offsets.Add((int)keys[Math.Min(lane, keys.Length - 1)] - first);
        }

        for (var i = 0; i < Lanes * width; i++)
        {
            var key = keys[Math.Min(i % Lanes, keys.Length - 1)];
            var source = i / Lanes < key >> 32 ? starts[(int)key] + i / Lanes : Padding;
            sources.Add(source);
            offsets.Add(columns[source == Padding ? starts[(int)keys[^1]] : source]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Width(int row) => skipped[row] ? 0 : starts[row + 1] - starts[row];

    private int FirstColumn(int row) => Width(row) == 0 ? 0 : columns[starts[row]];

    [MethodImpl(Compile.Kernel)]
    private bool SameOffsets(int row, int other, int distance)
    {
        ReadOnlySpan<int> a = columns.AsSpan(starts[row], Width(row)), b = columns.AsSpan(starts[other], Width(other));
        var same = a.Length == b.Length;
        for (var k = 0; same && k < a.Length; k++)
        {
            same = b[k] - a[k] == distance;
        }

        return same;
    }

    [MethodImpl(Compile.Kernel)]
    private bool SameValues(int row, int other)
    {
        foreach (var values in valueSets)
        {
            ReadOnlySpan<double> a = values.AsSpan(starts[row], Width(row)), b = values.AsSpan(starts[other], a.Length);
            double size = 0, difference = 0;
            for (var k = 0; k < a.Length; k++)
            {
                size += Math.Abs(a[k]);
                difference += Math.Abs(a[k] - b[k]);
            }

            if (!(difference <= Rounding * size))
            {
                return false;
            }
        }

        return true;
    }
}
