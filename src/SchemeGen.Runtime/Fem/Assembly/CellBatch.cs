using System.Numerics;
using System.Runtime.CompilerServices;
using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>
/// One thread's window on up to <see cref="Table.Lanes"/> evenly spaced cells. Its arrays have a row for each
/// quadrature point or basis function, and a lane for each cell. Lanes beyond the last cell repeat that cell.
/// </summary>
/// <param name="numbering">The nodes.</param>
/// <param name="points">The quadrature points.</param>
/// <param name="basis">The basis functions at those points.</param>
internal sealed unsafe partial class CellBatch(NodeNumbering numbering, Point[] points, Table basis)
{
    private const int Lanes = Table.Lanes, MostRuns = 6;

    private readonly AlignedVector<double> values = new(points.Length * Lanes), scratch = new(points.Length * Lanes);
    private AlignedVector<double> local = new(basis.Columns * Lanes);
    private int stride = 1;

    // A bit for each lane that begins a run, in which each node of a cell follows that of the lane before; or 0.
    private ulong runs;

    public int First { get; private set; }

    public int Count { get; private set; }

    /// <summary>The integrand at the points.</summary>
    public Span<double> Values => values.Span;

    /// <summary>Room for what the integrand is made from.</summary>
    public Span<double> Scratch => scratch.Span;

    public int CellIn(int lane) => First + stride * Math.Min(lane, Count - 1);

    /// <summary>Moves to consecutive cells.</summary>
    public CellBatch MoveTo(int first)
    {
        (First, Count, stride, runs) = (first, Math.Min(Lanes, numbering.Mesh.CellCount - first), 1, 0);
        return this;
    }

    /// <summary>
    /// Moves to the like cells of consecutive boxes of a built-in mesh. Their nodes are consecutive too, up to the end
    /// of a line, so that whole vectors of a field can be read and added to.
    /// </summary>
    /// <param name="first">The first cell.</param>
    /// <param name="cellsInBox">The distance between the cells.</param>
    /// <param name="known">What an earlier call has found out about these cells, or 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellBatch MoveToBoxes(int first, int cellsInBox, ref ulong known)
    {
        (First, stride) = (first, cellsInBox);
        Count = Math.Min(Lanes, (numbering.Mesh.CellCount - first + stride - 1) / stride);
        known = known == 0 ? FindRuns() : known;
        runs = Count == Lanes && BitOperations.PopCount(known) <= MostRuns ? known : 0;
        return this;
    }

    /// <summary>Room for some rows, until the next call of any method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Rows(int count) => (local.Length >= count * Lanes ? local : local = new(count * Lanes)).Span;

    /// <summary>Makes a function's values the integrand.</summary>
    public void Sample(UserFunction function, double t) => function.Sample(Locate(), t, Values);

    /// <summary>The values at the points of the field with the nodal values u.</summary>
    [MethodImpl(Compile.Kernel)]
    public void Interpolate(ReadOnlySpan<double> u, Span<double> result)
    {
        var each = basis.Columns;
        var rows = Rows(each);
        fixed (double* field = u[..numbering.Count], start = rows)
        fixed (int* nodes = &numbering.CellNodes[First * each])
        {
            for (var rest = runs; rest != 0;)
            {
                var (lane, length) = TakeRun(ref rest);
                for (var i = 0; i < each; i++)
                {
                    Copy(field + nodes[lane * stride * each + i], start + i * Lanes + lane, length);
                }
            }

            for (nint i = 0, step = stride * each, count = Count; i < each && runs == 0; i++)
            {
                var row = start + i * Lanes;
                var node = (uint*)nodes + i;
                for (nint lane = 0; lane < Lanes; lane++, node += step)
                {
                    row[lane] = lane < count ? field[*node] : row[lane - 1];
                }
            }
        }

        basis.Apply(rows, result);
    }

    /// <summary>Adds scale times each cell's vector, which is the table times the input, to a global vector.</summary>
    [MethodImpl(Compile.Kernel)]
    public void AddToLoad(Table table, ReadOnlySpan<double> input, double scale, double[] load)
    {
        var each = table.Rows;
        var rows = Rows(each);
        table.Apply(input, rows, Count);
        fixed (double* sums = load.AsSpan(0, numbering.Count), start = rows)
        fixed (int* nodes = &numbering.CellNodes[First * each])
        {
            for (var rest = runs; rest != 0;)
            {
                var (lane, length) = TakeRun(ref rest);
                for (var i = 0; i < each; i++)
                {
                    Add(scale, start + i * Lanes + lane, sums + nodes[lane * stride * each + i], length);
                }
            }

            for (nint i = 0, step = stride * each; i < each && runs == 0; i++)
            {
                var node = (uint*)nodes + i;
                for (double* share = start + i * Lanes, end = share + Count; share < end; share++, node += step)
                {
                    sums[*node] = double.MultiplyAddEstimate(scale, *share, sums[*node]);
                }
            }
        }
    }

    /// <summary>
    /// Adds each cell's symmetric matrix, whose triangle is the table times the input, to a global matrix.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddToMatrix(Table table, ReadOnlySpan<double> input, SparseMatrix matrix)
    {
        var rows = Rows(table.Rows);
        table.Apply(input, rows, Count);
        var (starts, columns, entries) = (matrix.RowStarts, matrix.Columns, matrix.Values);
        var count = numbering.Element.Count;
        Span<int> nodes = stackalloc int[count + Vector<int>.Count], ranks = stackalloc int[nodes.Length];
        for (var lane = 0; lane < Count; lane++)
        {
            numbering[CellIn(lane)].CopyTo(nodes);
            for (var i = 0; i < count; i++)
            {
                var start = starts[nodes[i]];
                Sparsity.Rank(columns.AsSpan(start, starts[nodes[i] + 1] - start), nodes, count, ranks);
                for (var j = 0; j < count; j++)
                {
                    entries[start + ranks[j]] += rows[Table.Pair(i, j) * Lanes + lane];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Lane, int Length) TakeRun(ref ulong rest)
    {
        var lane = BitOperations.TrailingZeroCount(rest);
        rest &= rest - 1;
        return (lane, BitOperations.TrailingZeroCount(rest) - lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(double* x, double* y, nint count)
    {
        nint i = 0;
        for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector.Load(x + i).Store(y + i);
        }

        for (; i < count; i++)
        {
            y[i] = x[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double scale, double* x, double* y, nint count)
    {
        nint i = 0;
        for (var factor = Vector.Create(scale); i <= count - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector.MultiplyAddEstimate(factor, Vector.Load(x + i), Vector.Load(y + i)).Store(y + i);
        }

        for (; i < count; i++)
        {
            y[i] = double.MultiplyAddEstimate(scale, x[i], y[i]);
        }
    }

    [MethodImpl(Compile.Kernel)]
    private ulong FindRuns()
    {
        var (found, each, nodes) = (1UL, basis.Columns, numbering.CellNodes);
        for (var lane = 1; lane < Count; lane++)
        {
            for (int k = CellIn(lane) * each, end = k + each; k < end; k++)
            {
                found |= nodes[k] == nodes[k - stride * each] + 1 ? 0 : 1UL << lane;
            }
        }

        return found;
    }
}
