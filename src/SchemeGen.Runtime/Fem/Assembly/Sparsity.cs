using System.Numerics;
using System.Runtime.CompilerServices;
using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>The pattern that all matrices of a space share: an entry for each two nodes of one cell.</summary>
internal static class Sparsity
{
    // Beyond this length, bisection is quicker than a pass over the row.
    private const int LongRow = 400;

    /// <summary>A matrix with the pattern, and with no values.</summary>
    public static SparseMatrix Of(LagrangeSpace space, Team team)
    {
        // A node has at least this many neighbours on any mesh but a thin strip.
        RequireRoom(space, (double)space.NodeCount * space.Element.Count);
        var (count, stencils) = (space.NodeCount, space.Stencils);
        var incidence = stencils is null ? new Incidence(space.Numbering.CellNodes, space.Element.Count, count) : null;
        var (starts, marks) = (new int[count + 1], new int[team.Threads][]);
        stencils?.CountRows(starts, team);
        VisitCells(null);

        RequireRoom(space, Accumulate(starts));
        var columns = GC.AllocateUninitializedArray<int>(starts[^1]);
        stencils?.FillColumns(starts, columns, team);
        VisitCells(columns);
        return new(count, starts, columns, []);

        void VisitCells(int[]? target) => team.For(incidence is null ? 0 : count, 1024, (start, end, worker) =>
            VisitRows(space.Numbering, incidence!, start..end, marks[worker] ??= new int[count], starts, target));
    }

    /// <summary>A matrix of zeros with the pattern of another.</summary>
    public static SparseMatrix Zeros(SparseMatrix pattern) => pattern.WithValues(new double[pattern.Columns.Length]);

    /// <summary>The place of an entry that is known to be in the pattern.</summary>
    public static int Find(SparseMatrix matrix, int row, int column) =>
        Array.IndexOf(matrix.Columns, column, matrix.RowStarts[row]);

    /// <summary>
    /// The places in a row of the first so many of some columns. Both spans need room for one more vector. A column's
    /// place is the number of smaller ones, which vectors count for many columns at once, without a branch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rank(ReadOnlySpan<int> row, ReadOnlySpan<int> columns, int count, Span<int> ranks)
    {
        if (!Vector.IsHardwareAccelerated || row.Length > LongRow)
        {
            for (var j = 0; j < count; j++)
            {
                ranks[j] = row.BinarySearch(columns[j]);
            }

            return;
        }

        for (var j = 0; j < count; j += Vector<int>.Count)
        {
            Vector<int> wanted = new(columns[j..]), smaller = default;
            foreach (var column in row)
            {
                smaller -= Vector.LessThan(new Vector<int>(column), wanted);
            }

            smaller.CopyTo(ranks[j..]);
        }
    }

    // Each entry takes a column and a value in each of two matrices.
    private static void RequireRoom(LagrangeSpace space, double entries) =>
        Capacity.Check("A matrix on a mesh", space.Mesh.CellCount, entries, 20 * entries);

    private static long Accumulate(int[] starts)
    {
        var total = 0L;
        for (var i = 0; i < starts.Length; i++)
        {
            starts[i] = (int)(total += starts[i]);
        }

        return total;
    }

    // Without columns, counts each row into starts[row + 1]; with them, fills it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void VisitRows(
        NodeNumbering numbering, Incidence incidence, Range rows, int[] marks, int[] starts, int[]? columns)
    {
        for (var row = rows.Start.Value; row < rows.End.Value; row++)
        {
            var (mark, count) = (columns is null ? row + 1 : ~row, 0);
            foreach (var cell in incidence[row])
            {
                foreach (var node in numbering[cell])
                {
                    if (marks[node] != mark)
                    {
                        marks[node] = mark;
                        columns?[starts[row] + count] = node;
                        count++;
                    }
                }
            }

            if (columns is null)
            {
                starts[row + 1] = count;
            }
            else
            {
                columns.AsSpan(starts[row], count).Sort();
            }
        }
    }
}
