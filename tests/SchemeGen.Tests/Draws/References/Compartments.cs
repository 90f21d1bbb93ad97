using System.Numerics;

namespace SchemeGen.Tests.Draws;

/// <summary>
/// The solution of D^a u = A u + drives, by its Laplace transform. The orders are at most 1 and A is negative definite
/// in some weighted product, so that the transform has no pole off the negative axis.
/// </summary>
internal sealed class Compartments(Equation equation)
{
    public double[] At(double t)
    {
        var nodes = Laplace.Contour(t).Select(node => (node.Weight, Values: Transform(node.S))).ToArray();
        return [.. equation.Unknowns.Select((_, i) => nodes.Sum(node => node.Weight * node.Values[i]).Real)];
    }

    // (s^a - A) U = s^(a-1) u(0) + drives.
    private Complex[] Transform(Complex s)
    {
        var size = equation.Size;
        var (matrix, data, column) = (new Complex[size, size], new Complex[size], new double[size]);
        foreach (var (j, unknown) in equation.Unknowns.Index())
        {
            var unit = new double[size];
            unit[j] = 1;
            equation.F(0, unit, column);
            var symbol = Complex.Pow(s, unknown.Order);
            for (var i = 0; i < size; i++)
            {
                matrix[i, j] = symbol * unit[i] - column[i];
            }

            data[j] = symbol / s * unknown.Initial + unknown.Drives.Sum(drive => drive.Transform(s));
        }

        Elimination.Solve(matrix, data);
        return data;
    }
}
