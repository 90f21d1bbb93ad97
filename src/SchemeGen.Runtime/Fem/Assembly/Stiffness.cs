using System.Runtime.CompilerServices;
using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>The form a(u, v) = (kappa grad u, grad v) on a space.</summary>
/// <param name="space">The space.</param>
/// <param name="kappa">The coefficient, in a cell and at a point.</param>
/// <param name="varies">Whether it depends on the point within a cell.</param>
internal sealed class Stiffness(LagrangeSpace space, Func<int, Point, SymmetricTensor> kappa, bool varies)
{
    private const int Lanes = Table.Lanes;

    private readonly Mesh mesh = space.Mesh;
    private readonly int components = Table.Pair(space.Mesh.Dimension, 0);

    /// <summary>Whether one metric serves a whole cell, so that the rule can be summed on the reference cell.</summary>
    private bool IsUniform => !varies && space.IsUniform;

    /// <summary>
    /// The matrix a(phi_j, phi_i). A cell's matrix is a table of products of reference derivatives times the metric
    /// |det J| J^-1 kappa J^-T.
    /// </summary>
    public SparseMatrix Assemble(SparseMatrix pattern, Team team)
    {
        // A built-in mesh has no regions, so there the coefficient does not depend on the cell.
        if (!varies && space.Stencils is { } stencils)
        {
            var model = new Stiffness(stencils.Model, kappa, varies).Assemble(stencils.ModelPattern, Team.Serial);
            return stencils.Expand(model, pattern, team);
        }

        var rule = QuadratureRule.On(mesh.Reference, MassMatrix.ExactDegree(space));
        var (table, matrix) = (DerivativeProducts(rule), Sparsity.Zeros(pattern));
        var points = IsUniform ? [mesh.Reference.Centre] : rule.Points;
        var (batches, metrics) = (new CellBatch[team.Threads], new double[team.Threads][]);
        space.Colouring.ForEachBlock(team, (start, end, worker) =>
        {
            var batch = batches[worker] ??= new(space.Numbering, [], table);
            for (var first = start; first < end; first += Lanes)
            {
                FillMetrics(batch.MoveTo(first), points, metrics[worker] ??= new double[table.Columns * Lanes]);
                batch.AddToMatrix(table, metrics[worker], matrix);
            }
        });
        return matrix;
    }

    /// <summary>
    /// load[i] += a(f, phi_i), where the gradient of f is that of its interpolant of two degrees more.
    /// </summary>
    public void AddLoad(UserFunction f, double[] load, Team team)
    {
        var rich = Element.Of(mesh.Reference, space.Degree + 2);
        var rule = QuadratureRule.On(mesh.Reference, MassMatrix.ExactDegree(space) + 2);
        var (trials, tests) = (rich.TabulateGradients(rule.Points), space.Element.TabulateGradients(rule.Points));
        space.Colouring.ForEachBlock(team, (start, end, _) =>
        {
            var samples = new double[rich.Count];
            for (var cell = start; cell < end; cell++)
            {
                for (var k = 0; k < samples.Length; k++)
                {
                    samples[k] = f.At(mesh.Place(rich, k, cell));
                }

                var map = mesh.MapOf(cell);
                for (var q = 0; q < rule.Count; q++)
                {
                    var flux = Metric(cell, map, rule.Points[q]).Times(Combine(samples, trials[q]));
                    for (var i = 0; i < tests[q].Length; i++)
                    {
                        load[space.Numbering[cell][i]] += rule.Weights[q] * flux.Dot(tests[q][i]);
                    }
                }
            }
        });
    }

    /// <summary>Shows the coefficient in each cell, at each point where assembly needs it.</summary>
    public void Sample(Action<int, SymmetricTensor> show)
    {
        var rule = QuadratureRule.On(mesh.Reference, MassMatrix.ExactDegree(space));
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var map = varies ? mesh.MapOf(cell) : default;
            for (var q = 0; q < (varies ? rule.Count : 1); q++)
            {
                show(cell, kappa(cell, map.At(rule.Points[q])));
            }
        }
    }

    private static Point Combine(double[] factors, Point[] vectors)
    {
        var sum = default(Point);
        for (var k = 0; k < factors.Length; k++)
        {
            sum += factors[k] * vectors[k];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillMetrics(CellBatch batch, Point[] points, double[] metrics)
    {
        for (var lane = 0; lane < batch.Count; lane++)
        {
            var cell = batch.CellIn(lane);
            var map = mesh.MapOf(cell);
            for (var q = 0; q < points.Length; q++)
            {
                var metric = Metric(cell, map, points[q]);
                ReadOnlySpan<double> triangle = [metric.XX, metric.XY, metric.YY, metric.XZ, metric.YZ, metric.ZZ];
                for (var k = 0; k < components; k++)
                {
                    metrics[(q * components + k) * Lanes + lane] = triangle[k];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SymmetricTensor Metric(int cell, in CellMap map, Point reference)
    {
        var (jacobian, coefficient) = (map.JacobianAt(reference), kappa(cell, varies ? map.At(reference) : default));
        var (dual, size) = (jacobian.Dual(), Math.Abs(jacobian.Determinant) * space.WeightAt(map, reference));
        var x = size * dual.TransposeTimes(coefficient.Times(dual.A));
        var y = size * dual.TransposeTimes(coefficient.Times(dual.B));
        return new(x.X, y.Y, size * dual.C.Dot(coefficient.Times(dual.C)), x.Y, x.Z, y.Z);
    }

    // By pair of basis functions, then by point (unless summed) and pair of axes.
    private Table DerivativeProducts(QuadratureRule rule)
    {
        var (count, gradients) = (space.Element.Count, space.Element.TabulateGradients(rule.Points));
        var table = new Table(Table.Pair(count, 0), components * (IsUniform ? 1 : rule.Count));
        for (var q = 0; q < rule.Count; q++)
        {
            for (var i = 0; i < count; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    var row = table.Row(Table.Pair(i, j))[(IsUniform ? 0 : q * components)..];
                    AddProducts(rule.Weights[q] * gradients[q][i], gradients[q][j], row);
                }
            }
        }

        return table;
    }

    private void AddProducts(Point u, Point v, Span<double> triangle)
    {
        for (var a = 0; a < mesh.Dimension; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                triangle[Table.Pair(a, b)] += u[a] * v[b] + (a == b ? 0 : u[b] * v[a]);
            }
        }
    }
}
