namespace SchemeGen.Linear;

/// <summary>A matrix in compressed rows, with the columns of each row in rising order. The arrays are not copied.</summary>
internal sealed class SparseMatrix(int columnCount, int[] rowStarts, int[] columns, double[] values)
{
    /// <summary>The number of rows.</summary>
    public int RowCount => RowStarts.Length - 1;

    /// <summary>The number of columns.</summary>
    public int ColumnCount { get; } = columnCount;

    /// <summary>Row i has the entries from <c>RowStarts[i]</c> up to <c>RowStarts[i + 1]</c>.</summary>
    public int[] RowStarts { get; } = rowStarts;

    /// <summary>The column of each entry.</summary>
    public int[] Columns { get; } = columns;

    /// <summary>The value of each entry.</summary>
    public double[] Values { get; } = values;

    /// <summary>A matrix that shares this one's pattern.</summary>
    public SparseMatrix WithValues(double[] entries) => new(ColumnCount, RowStarts, Columns, entries);
}
