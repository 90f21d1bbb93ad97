using SchemeGen.Fem;

namespace SchemeGen.Tests.Fem;

/// <summary>Meshes of the unit interval, square and cube.</summary>
internal static class TestMeshes
{
    public static TheoryData<CellShape> Shapes => [.. Enum.GetValues<CellShape>()];

    /// <summary>Every shape with every degree that it has.</summary>
    public static TheoryData<CellShape, int> Elements
    {
        get
        {
            var elements = new TheoryData<CellShape, int>();
            foreach (var shape in Enum.GetValues<CellShape>())
            {
                for (var degree = 1; degree <= (ReferenceCell.Of(shape).IsSimplex ? 3 : 4); degree++)
                {
                    elements.Add(shape, degree);
                }
            }

            return elements;
        }
    }

    public static Mesh BuiltIn(CellShape shape, int cells) => ReferenceCell.Of(shape).Dimension switch
    {
        1 => Mesh.UnitInterval(cells),
        2 => Mesh.UnitSquare(cells, shape),
        _ => Mesh.UnitCube(cells, shape),
    };

    /// <summary>
    /// The built-in mesh with its inner vertices moved, its vertices renumbered and each cell turned or mirrored, all
    /// at random. The sides keep their names, and the cells on either side of x = 1/2 are "west" and "east".
    /// </summary>
    public static Mesh Scrambled(CellShape shape, int cells, double jitter = 0.15)
    {
        var (mesh, random) = (BuiltIn(shape, cells), new Random(cells));
        var numbers = Enumerable.Range(0, mesh.VertexCount).ToArray();
        random.Shuffle(numbers);
        var vertices = new Point[numbers.Length];
        for (var v = 0; v < numbers.Length; v++)
        {
            vertices[numbers[v]] = new(Move(mesh.Vertices[v].X), Move(mesh.Vertices[v].Y), Move(mesh.Vertices[v].Z));
        }

        var all = Enumerable.Range(0, mesh.CellCount).ToArray();
        var west = all.Where(cell => mesh.MapOf(cell).At(mesh.Reference.Centre).X < 0.5).ToArray();
        return Mesh.Create(
            shape,
            vertices,
            [.. all.SelectMany(cell => Symmetry(mesh.Reference, random).Select(corner => Number(cell, corner)))],
            mesh.BoundaryNames.ToDictionary(name => name, name => mesh.FacetsNamed(name)
                .SelectMany(facet => mesh.Reference.Facets[facet.Side].Select(corner => Number(facet.Cell, corner)))
                .ToArray()),
            new Dictionary<string, int[]> { ["west"] = west, ["east"] = [.. all.Except(west)] });

        double Move(double x) => x is 0 or 0.5 or 1 ? x : x + jitter * (2 * random.NextDouble() - 1) / cells;

        int Number(int cell, int corner) => numbers[mesh.CornersOf(cell)[corner]];
    }

    private static int[] Symmetry(ReferenceCell reference, Random random)
    {
        var corners = Enumerable.Range(0, reference.Corners.Length).ToArray();
        if (reference.IsSimplex)
        {
            random.Shuffle(corners);
            return corners;
        }

        var (axes, mirror) = (corners[..reference.Dimension], random.Next(corners.Length));
        random.Shuffle(axes);
        return [.. corners.Select(reference.Cyclic).Select(Turn)];

        int Turn(int corner) => mirror ^ axes.Select((to, from) => (corner >> from & 1) << to).Sum();
    }
}
