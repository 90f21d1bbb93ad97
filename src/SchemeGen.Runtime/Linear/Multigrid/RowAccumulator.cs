using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>Builds consecutive sparse rows from contributions in any order. Each entry has two values.</summary>
internal sealed class RowAccumulator(int columnCount)
{
    private readonly bool[] present = new bool[columnCount];
    private readonly double[] sums = new double[2 * columnCount];
    private readonly int[] row = new int[columnCount];
    private int width;

    /// <summary>Adds to an entry of the open row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, double first, double second)
    {
        if (!present[column])
        {
            present[column] = true;
            row[width++] = column;
        }

        sums[2 * column] += first;
        sums[2 * column + 1] += second;
    }

    /// <summary>Appends the open row to lists, by rising column, and returns its number of entries.</summary>
    [MethodImpl(Compile.Kernel)]
    public int Close(List<int> columns, List<double> first, List<double>? second)
    {
        var touched = row.AsSpan(0, width);
        touched.Sort();
        foreach (var column in touched)
        {
            columns.Add(column);
            first.Add(sums[2 * column]);
            second?.Add(sums[2 * column + 1]);
            (present[column], sums[2 * column], sums[2 * column + 1]) = (false, 0, 0);
        }

        width = 0;
        return touched.Length;
    }
}
