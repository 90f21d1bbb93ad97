using System.Runtime.CompilerServices;

namespace SchemeGen.Files;

/// <summary>The sections of format 2.2, in which each element carries the number of one physical group.</summary>
internal sealed class GmshFormat2(GmshScanner scanner, GmshModel model, bool isBinary) : IGmshFormat
{
    public Action? ReaderOf(string section) => section switch
    {
        "Nodes" => () => ReadNodes(isParametric: false),
        "ParametricNodes" => () => ReadNodes(isParametric: true),
        "Elements" => ReadElements,
        _ => null,
    };

    private void ReadNodes(bool isParametric)
    {
        var count = scanner.Size("the number of nodes");
        scanner.BeginData();
        for (; count > 0; count--)
        {
            scanner.BeginRecord();
            model.ReadNode(scanner.Size("a node tag"));
            if (isParametric)
            {
                var dimension = scanner.Int("a dimension");
                scanner.Int("an entity tag");
                scanner.SkipReals(dimension < 3 ? dimension : 0, "a parametric coordinate");
            }

            scanner.EndRecord();
        }
    }

    private void ReadElements()
    {
        var count = scanner.Size("the number of elements");
        scanner.BeginData();
        while (count > 0)
        {
            count -= isBinary ? ReadBlock(count) : ReadLine();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadLine()
    {
        var offset = scanner.BeginRecord();
        var tag = scanner.Size("an element tag");
        var type = GmshElementType.Read(scanner);
        model.ReadElement(type, tag, ReadGroup(type, scanner.Size("the number of tags")), offset);
        return 1;
    }

    private long ReadBlock(long remaining)
    {
        var type = GmshElementType.Read(scanner);
        var count = scanner.Size("the number of elements in a block");
        if (count > remaining)
        {
            throw scanner.Error(Invariant($"a block has {count} elements, but only {remaining} more are declared"));
        }

        var tagCount = scanner.Size("the number of tags");
        for (var i = 0; i < count; i++)
        {
            var offset = scanner.BeginRecord();
            model.ReadElement(type, scanner.Size("an element tag"), ReadGroup(type, tagCount), offset);
        }

        return count;
    }

    /// <summary>
    /// The first of an element's tags is its group, or 0 for none. Each group acts as its own entity.
    /// </summary>
    private int ReadGroup(GmshElementType type, long tagCount)
    {
        var group = tagCount > 0 ? scanner.Int("a physical tag") : 0;
        for (; tagCount > 1; tagCount--)
        {
            scanner.Int("a tag of the element");
        }

        if (group != 0 && !model.Groups.ContainsKey((type.Dimension, group)))
        {
            model.Groups[(type.Dimension, group)] = [group];
        }

        return group;
    }
}
