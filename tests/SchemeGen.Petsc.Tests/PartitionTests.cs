using CsCheck;

namespace SchemeGen.Petsc.Tests;

/// <summary>A partition needs no messages, so one process can play all ranks.</summary>
public sealed class PartitionTests
{
    private static readonly Gen<Mesh> Boxes = Gen.Select(Gen.Int[1, 5], Gen.Int[1, 4], Gen.Int[1, 3], Gen.Int[0, 4])
        .Select((x, y, z, kind) => kind switch
        {
            0 => Mesh.UnitInterval(x * y),
            1 => Mesh.Rectangle(default, new(1, 2), x, y, CellShape.Quadrilateral),
            2 => Mesh.Rectangle(default, new(1, 2), x, y, diagonal: Diagonal.Falling),
            _ => Mesh.Box(default, new(1, 2, 3), x, y, z, kind == 3 ? CellShape.Tetrahedron : CellShape.Hexahedron),
        });

    [Fact]
    public void BlocksShareOutABuiltInMeshAmongAnyNumberOfRanks()
    {
        var random = new PCG(stream: 1, seed: 9);
        for (var trial = 0; trial < 100; trial++)
        {
            var (mesh, degree, pick) = Gen.Select(Boxes, Gen.Int[1, 3], Gen.Int[0, 1000]).Generate(random, null, out _);
            var cellsInABox = mesh.Shape switch { CellShape.Triangle => 2, CellShape.Tetrahedron => 6, _ => 1 };
            AssertShared(new(mesh, degree), 1 + pick % (mesh.CellCount / cellsInABox));
        }
    }

    [Theory]
    [InlineData("plate from a file", 3)]
    [InlineData("block from a file", 7)]
    public void BisectionSharesOutAnyMeshEvenly(string name, int ranks)
    {
        var space = Cases.All[name]().Problem.Space;
        var cells = AssertShared(space, ranks).Select(share => share.Own.Space.Mesh.CellCount).ToArray();
        Assert.InRange(cells.Max() - cells.Min(), 0, 1);
    }

    [Fact]
    public void RankOfABillionUnknownsHoldsOnlyItsBlock()
    {
        var (space, before) = (new LagrangeSpace(Mesh.UnitCube(500), 2), GC.GetAllocatedBytesForCurrentThread());
        var problem = new Subdiffusion(space, 0.5) { Boundary = [BoundaryCondition.Neumann(0).On("top")] };
        var last = Partition.Of(problem.Space, 999, 1000);
        var overlap = last.CutOverlap();
        Assert.Equal(1001 * 1001 * 1001, last.First + last.Count);
        Assert.InRange(last.Count, 0.95e6, 1.1e6);
        Assert.InRange(overlap.Numbers.Length, last.Count, 1.1 * last.Count);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2e7);
    }

    private static Partition[] AssertShared(LagrangeSpace space, int ranks)
    {
        Partition[] shares = [.. Enumerable.Range(0, ranks).Select(rank => Partition.Of(space, rank, ranks))];
        var numbers = shares[0].NumberWhole();
        Assert.Equal(Enumerable.Range(0, space.NodeCount), numbers.Order());
        Assert.Equal(numbers.Order(), shares.SelectMany(share => Enumerable.Range(share.First, share.Count)));
        Assert.Equal(space.Mesh.CellCount, shares.Sum(share => share.Own.Space.Mesh.CellCount));

        var points = numbers.Zip(space.Nodes).ToDictionary();
        foreach (var share in shares)
        {
            var overlap = share.CutOverlap();
            Assert.Equal(share.Count, overlap.Numbers.Count(share.Owns));
            Assert.All([share.Own, overlap], part => Assert.InRange(
                part.Numbers.Zip(part.Space.Nodes, (number, node) => (points[number] - node).Length).Max(), 0, 1e-13));
        }

        return shares;
    }
}
