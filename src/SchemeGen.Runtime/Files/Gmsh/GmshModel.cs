using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SchemeGen.Fem;

namespace SchemeGen.Files;

/// <summary>An element as the file lists it.</summary>
/// <param name="Type">Its type.</param>
/// <param name="Tag">Its number in the file.</param>
/// <param name="Entity">With its dimension, the key of its physical groups.</param>
/// <param name="FirstCorner">Where its corners start in the model's list.</param>
/// <param name="Offset">Where it stands in the file.</param>
internal readonly record struct GmshElement(GmshElementType Type, long Tag, int Entity, int FirstCorner, int Offset);

/// <summary>
/// What a Gmsh file says, in terms that both formats share. The lists grow with what has been read, never with what
/// a header announces.
/// </summary>
internal sealed class GmshModel(GmshScanner scanner)
{
    private readonly Dictionary<long, int> nodeOfTag = [];
    private readonly List<int> corners = [];

    public List<Point> Nodes { get; } = [];

    public List<GmshElement> Elements { get; } = [];

    /// <summary>The physical groups to which each entity belongs.</summary>
    public Dictionary<(int Dimension, int Entity), int[]> Groups { get; } = [];

    public Dictionary<(int Dimension, int Group), string> Names { get; } = [];

    public ReadOnlySpan<int> CornersOf(GmshElement element) =>
        CollectionsMarshal.AsSpan(corners).Slice(element.FirstCorner, element.Type.NodeCount);

    /// <summary>Reads the coordinates of a node.</summary>
    public void ReadNode(long tag)
    {
        var point = new Point(scanner.Real("x"), scanner.Real("y"), scanner.Real("z"));
        if (!point.IsFinite)
        {
            throw scanner.Error(Invariant($"node {tag} is at {point}, which is not finite"));
        }

        if (nodeOfTag.TryAdd(tag, Nodes.Count))
        {
            Nodes.Add(point);
        }
        else if (Nodes[nodeOfTag[tag]] is var earlier && earlier != point)
        {
            throw scanner.Error(Invariant($"node {tag} is defined twice, at {earlier} and at {point}"));
        }
    }

    /// <summary>Reads the nodes of an element, which end its record.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadElement(GmshElementType type, long tag, int entity, int offset)
    {
        Elements.Add(new GmshElement(type, tag, entity, corners.Count, offset));
        for (var corner = 0; corner < type.NodeCount; corner++)
        {
            var node = scanner.Size("a node tag");
            corners.Add(nodeOfTag.TryGetValue(node, out var index)
                ? index
                : throw scanner.Error(Invariant($"element {tag} uses node {node}, which no $Nodes before it defines")));
        }

        scanner.EndRecord();
    }
}
