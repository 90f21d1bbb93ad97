namespace SchemeGen.Numerics;

/// <summary>
/// Osborne's balancing, which takes the units of the unknowns out of a square matrix. Pivots and eigenvalues are then
/// found as well for a density beside a temperature as for two numbers near 1.
/// </summary>
internal static class Balancing
{
    private const int MostSweeps = 30;

    // A row and its column that differ by less than this factor are left alone.
    private const double Imbalance = 1024;

    /// <summary>Replaces A, stored by rows, with D^-1 A D, and writes the diagonal of D: powers of two.</summary>
    public static void Apply(Span<double> a, Span<double> units)
    {
        var (size, changed) = (units.Length, true);
        units.Fill(1);
        for (var sweep = 0; sweep < MostSweeps && changed; sweep++)
        {
            changed = false;
            for (var k = 0; k < size; k++)
            {
                var (row, column) = (0.0, 0.0);
                for (var j = 0; j < size; j++)
                {
                    (row, column) = (row + Math.Abs(a[k * size + j]), column + Math.Abs(a[j * size + k]));
                }

                if ((row > Imbalance * column || column > Imbalance * row) && double.IsNormal(row / column))
                {
                    var factor = Math.ScaleB(1, Math.ILogB(row / column) / 2);
                    for (var j = 0; j < size; j++)
                    {
                        a[k * size + j] /= factor;
                        a[j * size + k] *= factor;
                    }

                    (units[k], changed) = (units[k] * factor, true);
                }
            }
        }
    }
}
