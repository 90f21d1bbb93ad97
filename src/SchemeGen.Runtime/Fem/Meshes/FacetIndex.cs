using System.Runtime.CompilerServices;

namespace SchemeGen.Fem;

/// <summary>
/// The facets of all cells, sorted by their vertices, so that the copies of one facet stand together.
/// </summary>
internal sealed class FacetIndex
{
    private readonly int sides;

    // Facets are filed under their smallest vertex. The key holds the next two, which settle any facet.
    private readonly int[] starts;
    private readonly long[] keys;
    private readonly int[] facets;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FacetIndex(ReferenceCell reference, int[] cells, int vertexCount)
    {
        sides = reference.Facets.Length;
        var count = cells.Length / reference.Corners.Length * sides;
        (starts, keys, facets) = (new int[vertexCount + 1], new long[count], new int[count]);
        for (var facet = 0; facet < count; facet++)
        {
            starts[KeyOf(facet).Smallest]++;
        }

        for (var vertex = 0; vertex < vertexCount; vertex++)
        {
            starts[vertex + 1] += starts[vertex];
        }

        for (var facet = 0; facet < count; facet++)
        {
            var (smallest, key) = KeyOf(facet);
            var slot = --starts[smallest];
            (keys[slot], facets[slot]) = (key, facet);
        }

        for (var vertex = 0; vertex < vertexCount; vertex++)
        {
            Array.Sort(keys, facets, starts[vertex], starts[vertex + 1] - starts[vertex]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        (int Smallest, long Key) KeyOf(int facet)
        {
            var smallest = SmallestThree.None;
            foreach (var corner in reference.Facets[facet % sides])
            {
                smallest = smallest.With(cells[facet / sides * reference.Corners.Length + corner]);
            }

            return (smallest.First, smallest.Rest);
        }
    }

    /// <summary>
    /// The facets of one cell only. Those of several cells go to <paramref name="shared"/>, with the cells.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Facet[] Unshared(Action<Facet, Facet, int> shared)
    {
        var boundary = new List<Facet>();
        for (int vertex = 0, slot = 0, copies; slot < keys.Length; slot += copies)
        {
            while (starts[vertex + 1] <= slot)
            {
                vertex++;
            }

            copies = 1;
            while (slot + copies < starts[vertex + 1] && keys[slot + copies] == keys[slot])
            {
                copies++;
            }

            if (copies == 1)
            {
                boundary.Add(At(slot));
            }
            else
            {
                shared(At(slot), At(slot + 1), copies);
            }
        }

        return [.. boundary];
    }

    /// <summary>The facet whose smallest vertices are those of the list, always as a side of the same cell.</summary>
    public Facet? Find(ReadOnlySpan<int> vertices)
    {
        var smallest = SmallestThree.None;
        foreach (var vertex in vertices)
        {
            smallest = smallest.With(vertex);
        }

        var start = starts[smallest.First];
        var slot = Array.BinarySearch(keys, start, starts[smallest.First + 1] - start, smallest.Rest);
        return slot < 0 ? null : At(slot);
    }

    private Facet At(int slot) => new(facets[slot] / sides, facets[slot] % sides);
}

/// <summary>The three smallest of some vertices, in rising order. They identify an edge or a face of a mesh.</summary>
internal readonly record struct SmallestThree(int First, int Second, int Third)
{
    public static SmallestThree None => new(int.MaxValue, int.MaxValue, int.MaxValue);

    public long Rest => ((long)Second << 32) + Third;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SmallestThree With(int vertex) =>
        vertex < First ? new(vertex, First, Second)
        : vertex < Second ? new(First, vertex, Second)
        : new(First, Second, Math.Min(vertex, Third));
}
