using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>The matrix (phi_j, phi_i).</summary>
internal static class MassMatrix
{
    /// <summary>The degree of a rule that integrates the product of two fields exactly.</summary>
    public static int ExactDegree(LagrangeSpace space) =>
        2 * space.Degree + space.Mesh.MapDegree + (int)space.Geometry * (space.Mesh.Bends is null ? 1 : 2);

    /// <summary>The matrix (c phi_j, phi_i), for a coefficient in a cell and at a point.</summary>
    public static SparseMatrix Weighted(
        LagrangeSpace space, Func<int, Point, double> c, SparseMatrix pattern, Team team)
    {
        var mass = Sparsity.Zeros(pattern);
        new CellIntegrator(space, QuadratureRule.On(space.Mesh.Reference, ExactDegree(space) + 1), team).AddMatrix(
            batch =>
            {
                var points = batch.Locate();
                for (var i = 0; i < points.Length; i++)
                {
                    batch.Values[i] = c(batch.CellIn(i % Table.Lanes), points[i]);
                }
            },
            mass);
        return mass;
    }

    public static SparseMatrix Consistent(LagrangeSpace space, SparseMatrix pattern, Team team)
    {
        if (space.Stencils is { } stencils)
        {
            return stencils.Expand(Consistent(stencils.Model, stencils.ModelPattern, Team.Serial), pattern, team);
        }

        var mass = Sparsity.Zeros(pattern);
        new CellIntegrator(space, QuadratureRule.On(space.Mesh.Reference, ExactDegree(space)), team)
            .AddMatrix(batch => batch.Values.Fill(1), mass);
        return mass;
    }

    /// <summary>
    /// A diagonal matrix on the same pattern. It has the row sums where those are sure to be positive. From degree 2 on
    /// simplices, or with a weight, it has a multiple of the diagonal (Hinton, Rock and Zienkiewicz).
    /// </summary>
    public static SparseMatrix Lumped(LagrangeSpace space, SparseMatrix consistent, bool isWeighted = false)
    {
        var (lumped, starts) = (Sparsity.Zeros(consistent), consistent.RowStarts);
        var scalesDiagonal = space.Degree > 1
            && (space.Mesh.Reference.IsSimplex || isWeighted || space.Geometry != Geometry.Cartesian);
        var factor = scalesDiagonal ? MeasureOverTrace(space.Element) : 0;
        for (var row = 0; row < consistent.RowCount; row++)
        {
            var (diagonal, sum) = (Sparsity.Find(consistent, row, row), 0.0);
            for (var k = starts[row]; k < starts[row + 1]; k++)
            {
                sum += consistent.Values[k];
            }

            lumped.Values[diagonal] = scalesDiagonal ? consistent.Values[diagonal] * factor : sum;
        }

        return lumped;
    }

    public static double Trace(SparseMatrix matrix) =>
        Enumerable.Range(0, matrix.RowCount).Sum(row => matrix.Values[Sparsity.Find(matrix, row, row)]);

    // The factor that keeps the total where the weight is constant on each cell.
    private static double MeasureOverTrace(Element element)
    {
        var rule = QuadratureRule.On(element.Cell, 2 * element.Degree);
        var basis = element.Tabulate(rule.Points);
        return rule.Weights.Sum()
            / rule.Weights.Select((weight, q) => weight * basis.Row(q).ToArray().Sum(value => value * value)).Sum();
    }
}
