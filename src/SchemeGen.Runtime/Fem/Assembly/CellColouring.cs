using System.Numerics;
using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>
/// Blocks of consecutive cells, coloured so that no two of one colour share a node. Threads can then add to global
/// vectors and matrices without locks, and every sum is taken in the same order for any number of threads.
/// </summary>
internal sealed class CellColouring
{
    private readonly List<List<int>> colours = [];
    private readonly int blockLength;
    private readonly int cellCount;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellColouring(NodeNumbering numbering)
    {
        cellCount = numbering.Mesh.CellCount;

        // A block of a built-in mesh holds whole batches of boxes.
        var pieces = numbering.Mesh.Lattice?.Pieces.Length ?? 1;
        var batches = Math.Clamp(cellCount / (128 * Table.Lanes), 4, 32);
        blockLength = Table.Lanes * ((batches + pieces - 1) / pieces * pieces);
        var (coloursAt, perCell) = (new ulong[numbering.Count], numbering.Element.Count);
        for (var start = 0; start < cellCount; start += blockLength)
        {
            var nodes = numbering.CellNodes.AsSpan(start * perCell, Math.Min(blockLength, cellCount - start) * perCell);
            var taken = 0UL;
            foreach (var node in nodes)
            {
                taken |= coloursAt[node];
            }

            // When all 64 bits are taken, the block gets a colour of its own.
            var colour = taken == ulong.MaxValue ? colours.Count : BitOperations.TrailingZeroCount(~taken);
            var bit = ~taken & (taken + 1);
            foreach (var node in nodes)
            {
                coloursAt[node] |= bit;
            }

            if (colour == colours.Count)
            {
                colours.Add([]);
            }

            colours[colour].Add(start);
        }
    }

    /// <summary>Calls (first cell, end, worker) for every block, without allocating.</summary>
    public void ForEachBlock(Team team, Action<int, int, int> body)
    {
        foreach (var starts in colours)
        {
            team.For(starts.Count, 1, new Job(this, starts, body));
        }
    }

    private readonly struct Job(CellColouring colouring, List<int> starts, Action<int, int, int> body) : IRangeJob
    {
        public void Run(int start, int end, int worker)
        {
            for (var block = start; block < end; block++)
            {
                body(starts[block], Math.Min(starts[block] + colouring.blockLength, colouring.cellCount), worker);
            }
        }
    }
}
