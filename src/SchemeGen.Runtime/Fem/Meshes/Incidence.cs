using System.Runtime.CompilerServices;

namespace SchemeGen.Fem;

/// <summary>The cells round each node: the transpose of a table of the nodes of each cell.</summary>
internal sealed class Incidence
{
    private readonly int[] starts;
    private readonly int[] cells;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Incidence(int[] cellNodes, int nodesPerCell, int nodeCount)
    {
        starts = new int[nodeCount + 1];
        foreach (var node in cellNodes)
        {
            starts[node]++;
        }

        for (var node = 0; node < nodeCount; node++)
        {
            starts[node + 1] += starts[node];
        }

        // Filling from the back moves each node's end down to its start.
        cells = GC.AllocateUninitializedArray<int>(cellNodes.Length);
        for (var cell = cellNodes.Length / nodesPerCell - 1; cell >= 0; cell--)
        {
            foreach (var node in cellNodes.AsSpan(cell * nodesPerCell, nodesPerCell))
            {
                cells[--starts[node]] = cell;
            }
        }
    }

    /// <summary>The cells that have a node, in rising order.</summary>
    public ReadOnlySpan<int> this[int node] => cells.AsSpan(starts[node], starts[node + 1] - starts[node]);
}
