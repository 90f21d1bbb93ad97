using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Tests.Problems;

/// <summary>The paths that only a mesh of some size takes: batches along its lines, and slopes at its nodes.</summary>
public class LargeMeshTests
{
    private static readonly LagrangeSpace Square = new(Mesh.UnitSquare(96), 1);

    // With v in the space, the load of u^2 times v is the integral of u^2 v: for u = x + 2y and v = x, 1/4 + 2/3 + 2/3.
    [Theory]
    [InlineData(
        CellShape.Triangle, 1, 67), InlineData(CellShape.Triangle, 2, 21), InlineData(CellShape.Triangle, 3, 16)]
    [InlineData(CellShape.Quadrilateral, 2, 33), InlineData(CellShape.Tetrahedron, 1, 17)]
    [InlineData(CellShape.Hexahedron, 1, 19)]
    public void BatchesOfBoxesCoverEachCellOnce(CellShape shape, int degree, int cells)
    {
        var isFlat = shape is CellShape.Triangle or CellShape.Quadrilateral;
        var space = new LagrangeSpace(isFlat ? Mesh.UnitSquare(cells, shape) : Mesh.UnitCube(cells, shape), degree);
        var (u, load) = (Array.ConvertAll(space.NodePoints, p => p.X + 2 * p.Y), new double[space.NodeCount]);

        new CellIntegrator(space, QuadratureRule.On(space.Mesh.Reference, 3), Team.All).AddLoad(
            batch =>
            {
                var points = batch.Locate();
                batch.Interpolate(u, batch.Values);
                for (var i = 0; i < points.Length; i++)
                {
                    batch.Values[i] *= points[i].X + 2 * points[i].Y;
                }
            },
            1,
            load);

        Assert.Equal(1.0 / 4 + 4.0 / 3, load.Zip(space.NodePoints, (entry, p) => entry * p.X).Sum(), 1e-12);
    }

    // An insulated body stays uniform, so it follows the ODE. The table has no entry for x = 1.
    [Theory]
    [InlineData(1, 1), InlineData(2, 1), InlineData(1, 400), InlineData(2, 400)]
    public void ABlockSolvesToNewtonsToleranceWithSlopesFromTheNodes(int degree, double rate)
    {
        double[] table = [rate, rate];
        var body = new Subdiffusion(new LagrangeSpace(Mesh.UnitSquare(40 / degree), degree), 0.6)
        {
            Initial = _ => 2,
            Storage = 3,
            Reaction = Reaction.From((p, t, u) => -3 * table[(int)(2 * p.X)] * u * u * u),
            Boundary = [BoundaryCondition.Neumann(0)],
        };
        var grid = TimeGrid.Graded(1, 12, 8);

        var expected = new Dg2().Solve(new FractionalOde(0.6, 2.0, (t, u) => -rate * u * u * u), grid).Final[0];

        Assert.All(new Dg2().Solve(body, grid).Final.Values, value => Assert.Equal(expected, value, 1e-9));
    }

    [Theory]
    [InlineData("uniform"), InlineData("graded"), InlineData("adaptive")]
    public void DefaultRunsDoNotDependOnTheThreads(string kind)
    {
        var problem = AllenCahn(Source.From((p, t) => t * p.X + Cos(t) * p.Y));
        var (scheme, grid) = kind == "uniform" ? ((Scheme)new Fbdf2(), TimeGrid.Uniform(1, 40))
            : (new Dg2(), kind == "graded" ? TimeGrid.Graded(1, 4, 3) : TimeGrid.Adaptive(1, 1e-2));

        double[] alone = [.. scheme.Solve(problem, grid, new() { Threads = 1 }).Final.Values];

        Assert.Equal(alone, scheme.Solve(problem, grid).Final.Values.ToArray());
    }

    // Each digit of a step costs two cycles for each stage, and a step of DG needs fewer than ten.
    [Fact]
    public void ASmoothRunTakesFewCorrections()
    {
        var fbdf = new Fbdf2().Solve(AllenCahn(null), TimeGrid.Uniform(1, 600)).Statistics;
        var dg = new Dg3().Solve(AllenCahn(null), TimeGrid.Graded(1, 16, 4)).Statistics;

        Assert.InRange(fbdf.NewtonIterations, 600, 1.5 * 600);
        Assert.InRange(dg.LinearIterations, 1, 16 * 10 * 2 * 4);
    }

    private static Subdiffusion AllenCahn(Source source) => new(Square, 0.5)
    {
        Diffusivity = 0.05,
        Initial = p => Sin(PI * p.X) * Sin(PI * p.Y),
        Reaction = Reaction.From(u => u * (1 - u * u)),
        Source = source,
    };
}
