using System.Numerics;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>
/// One round of GMRES on B A e = B r, for matrices that are not symmetric positive definite. It minimises the
/// preconditioned residual, which is B A times the error. The caller's defect correction restarts it.
/// </summary>
internal sealed class Gmres<T>(CorrectionEquation<T> equation, Team team)
    where T : unmanaged, INumberBase<T>
{
    private const int Restart = 40;

    // What is assumed of the least singular value of B A without J, until the iteration shows a smaller one.
    private const double AssumedSingularValue = 0.3;

    private readonly List<AlignedVector<T>> basis = [];
    private readonly double[,] triangle = new double[Restart + 1, Restart];
    private readonly double[] cosines = new double[Restart], sines = new double[Restart];
    private readonly double[] rotated = new double[Restart + 1], coefficients = new double[Restart];

    /// <summary>Solves A e = r, using up r.</summary>
    public Correction<T> Solve(AlignedVector<T> r, in Goal goal)
    {
        var z = equation.Precondition(r);
        var first = rotated[0] = team.Norm(z);
        var amplification = 1 / (Math.Min(AssumedSingularValue, equation.LeastGain) * equation.Softening);
        if (!(first * amplification > goal.For(first)))
        {
            return new(z, first * amplification);
        }

        var (count, length, size, error) = (0, first, first, double.PositiveInfinity);
        while (count < Math.Min(Restart, goal.MostIterations) && error > goal.For(size))
        {
            if (basis.Count == count)
            {
                basis.Add(new(equation.Size));
            }

            team.Combine(1 / length, z, 0, basis[count]);
            equation.Multiply(basis[count], r);
            z = equation.Precondition(r);
            length = Orthogonalise(z, count);
            Rotate(count++, length);
            size = BackSubstitute(count);
            amplification = Math.Max(amplification, Math.Max(size / first, 1 / triangle[count - 1, count - 1]));
            error = Math.Abs(rotated[count]) * amplification;
        }

        for (var i = 0; i < count; i++)
        {
            team.Combine(coefficients[i], basis[i], i == 0 ? 0 : 1, r);
        }

        return new(r, Math.Max(error, goal.Reduction * size));
    }

    private double Orthogonalise(AlignedVector<T> z, int column)
    {
        for (var i = 0; i <= column; i++)
        {
            triangle[i, column] = team.Dot(basis[i], z);
            team.Combine(-triangle[i, column], basis[i], 1, z);
        }

        return team.Norm(z);
    }

    // Givens rotations keep the Hessenberg matrix triangular.
    private void Rotate(int column, double below)
    {
        for (var i = 0; i < column; i++)
        {
            var (upper, lower) = (triangle[i, column], triangle[i + 1, column]);
            triangle[i, column] = cosines[i] * upper + sines[i] * lower;
            triangle[i + 1, column] = cosines[i] * lower - sines[i] * upper;
        }

        var radius = double.Hypot(triangle[column, column], below);
        (cosines[column], sines[column]) = (triangle[column, column] / radius, below / radius);
        triangle[column, column] = radius;
        rotated[column + 1] = -sines[column] * rotated[column];
        rotated[column] *= cosines[column];
    }

    // Returns the norm of the coefficients, which is that of the correction.
    private double BackSubstitute(int count)
    {
        var squares = 0.0;
        for (var i = count - 1; i >= 0; i--)
        {
            var sum = rotated[i];
            for (var j = i + 1; j < count; j++)
            {
                sum -= triangle[i, j] * coefficients[j];
            }

            coefficients[i] = sum / triangle[i, i];
            squares += coefficients[i] * coefficients[i];
        }

        return Math.Sqrt(squares);
    }
}
