using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>The matrix (phi_j, phi_i).</summary>
internal static class MassMatrix
{
    /// <summary>The degree of a rule that integrates the product of two fields exactly.</summary>
    public static int ExactDegree(LagrangeSpace space) =>
        2 * space.Degree + (space.Mesh.IsAffine ? 0 : space.Mesh.Dimension - 1);

    public static SparseMatrix Consistent(LagrangeSpace space, SparseMatrix pattern, Team team)
    {
        if (space.Stencils is { } stencils)
        {
            return stencils.Expand(Consistent(stencils.Model, stencils.ModelPattern, Team.Serial), pattern, team);
        }

        var mass = Sparsity.Zeros(pattern);
        new CellIntegrator(space, QuadratureRule.On(space.Mesh.Reference, ExactDegree(space)), team)
            .AddMatrix(batch => batch.Values.AsSpan().Fill(1), mass);
        return mass;
    }

    /// <summary>
    /// A diagonal matrix with the same total, on the same pattern. It has the row sums, but on simplices of degree 2
    /// and 3, where those need not be positive, a multiple of the diagonal (Hinton, Rock and Zienkiewicz).
    /// </summary>
    public static SparseMatrix Lumped(LagrangeSpace space, SparseMatrix consistent)
    {
        var (lumped, starts, trace) = (Sparsity.Zeros(consistent), consistent.RowStarts, Trace(consistent));
        var scalesDiagonal = space.Mesh.Reference.IsSimplex && space.Degree > 1;
        for (var row = 0; row < consistent.RowCount; row++)
        {
            var (diagonal, sum) = (Sparsity.Find(consistent, row, row), 0.0);
            for (var k = starts[row]; k < starts[row + 1]; k++)
            {
                sum += consistent.Values[k];
            }

            lumped.Values[diagonal] = scalesDiagonal ? consistent.Values[diagonal] * space.Mesh.Measure / trace : sum;
        }

        return lumped;
    }

    public static double Trace(SparseMatrix matrix) =>
        Enumerable.Range(0, matrix.RowCount).Sum(row => matrix.Values[Sparsity.Find(matrix, row, row)]);
}
