using System.Runtime.CompilerServices;
using SchemeGen.Linear;

namespace SchemeGen.Fem;

/// <summary>The coarser spaces below a space, for multigrid.</summary>
internal static class Hierarchy
{
    /// <summary>To degree 1 on the same mesh, then through the coarser meshes that the mesh knows.</summary>
    public static IEnumerable<Coarsening> Below(LagrangeSpace space, bool[] isFixed)
    {
        var fine = space.Degree > 1 ? space.Numbering : space.Mesh.Coarser();
        for (; fine is not null; fine = fine.Mesh.Coarser())
        {
            var step = ToVertices(fine, isFixed);
            isFixed = step.Fixed;
            yield return step;
        }
    }

    // The value at a node is the linear or multilinear interpolant of the values at the vertices of its cell.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Coarsening ToVertices(NodeNumbering fine, bool[] isFixed)
    {
        var (mesh, element, places) = (fine.Mesh, fine.Element, fine.Occurrences());
        var starts = new int[fine.Count + 1];
        for (var node = 0; node < fine.Count; node++)
        {
            starts[node + 1] = starts[node] + element.Supports[places[node] % element.Count].Length;
        }

        var (columns, values, coarseFixed) = (new int[starts[^1]], new double[starts[^1]], new bool[mesh.VertexCount]);
        for (var node = 0; node < fine.Count; node++)
        {
            var (cell, local) = Math.DivRem(places[node], element.Count);
            var end = starts[node];
            foreach (var corner in element.Supports[local])
            {
                var (vertex, slot) = (mesh.CornersOf(cell)[corner], end++);
                for (; slot > starts[node] && columns[slot - 1] > vertex; slot--)
                {
                    (columns[slot], values[slot]) = (columns[slot - 1], values[slot - 1]);
                }

                (columns[slot], values[slot]) = (vertex, element.CornerWeights[local, corner]);
            }

            if (end == starts[node] + 1)
            {
                coarseFixed[columns[end - 1]] = isFixed[node];
            }
        }

        return new(new(mesh.VertexCount, starts, columns, values), coarseFixed);
    }
}
