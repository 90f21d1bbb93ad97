using System.Numerics.Tensors;

namespace SchemeGen.Stepping;

/// <summary>One cycle of Saad's flexible GMRES on lists of vectors. The preconditioner may be inexact.</summary>
internal sealed class FlexibleGmres
{
    private readonly Semidiscrete system;
    private readonly int stages, length;
    private readonly Action<double[][], double[][]> apply, precondition;
    private readonly Func<double[][], double[][], double> dot;
    private readonly double[][]?[] basis, directions;
    private readonly double[,] triangle;
    private readonly double[] cosines, sines, projected;

    /// <summary>
    /// A solver for the operator <paramref name="apply"/>, in an inner product. Both actions write their second argument.
    /// </summary>
    public FlexibleGmres(
        Semidiscrete system,
        int stages,
        Func<double[][], double[][], double> dot,
        Action<double[][], double[][]> apply,
        Action<double[][], double[][]> precondition)
    {
        (this.system, this.stages, this.dot, this.apply, this.precondition) = (system, stages, dot, apply, precondition);

        // A cycle holds two vectors for each iteration and stage: on a large system, no more than a history does.
        length = system.SumOverProcesses(system.Size) < 20_000 ? 40 : Math.Max(6, 24 / stages);
        (basis, directions) = (new double[length + 1][][], new double[length][][]);
        (cosines, sines, projected) = (new double[length], new double[length], new double[length + 1]);
        triangle = new double[length, length];
    }

    /// <summary>Solves from a zero guess, and returns the factor by which the residual fell.</summary>
    public double Solve(double[][] rightSide, double[][] solution, double reduction)
    {
        var norm = projected[0] = Math.Sqrt(dot(rightSide, rightSide));
        Scale(rightSide, 1 / norm, Vector(basis, 0));
        var count = 0;
        while (count < length && Math.Abs(projected[count]) > reduction * norm && TryExtend(count))
        {
            count++;
        }

        var remaining = norm == 0 ? 0 : Math.Abs(projected[count]) / norm;
        foreach (var stage in solution)
        {
            Array.Clear(stage);
        }

        for (var k = count - 1; k >= 0; k--)
        {
            for (var j = k + 1; j < count; j++)
            {
                projected[k] -= triangle[k, j] * projected[j];
            }

            projected[k] /= triangle[k, k];
            AddMultiple(projected[k], Vector(directions, k), solution);
        }

        return remaining;
    }

    private static void Scale(double[][] x, double factor, double[][] result)
    {
        for (var i = 0; i < x.Length; i++)
        {
            TensorPrimitives.Multiply(x[i], factor, result[i]);
        }
    }

    private static void AddMultiple(double factor, double[][] x, double[][] y)
    {
        for (var i = 0; i < x.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(x[i], factor, y[i], y[i]);
        }
    }

    private double[][] Vector(double[][]?[] store, int k) =>
        store[k] ??= [.. Enumerable.Range(0, stages).Select(_ => new double[system.Size])];

    // One step of Arnoldi's method, with Givens rotations that keep the least-squares problem triangular.
    private bool TryExtend(int k)
    {
        var next = Vector(basis, k + 1);
        precondition(Vector(basis, k), Vector(directions, k));
        apply(Vector(directions, k), next);
        for (var j = 0; j <= k; j++)
        {
            triangle[j, k] = dot(next, Vector(basis, j));
            AddMultiple(-triangle[j, k], Vector(basis, j), next);
        }

        var below = Math.Sqrt(dot(next, next));
        Scale(next, below > 0 ? 1 / below : 0, next);
        for (var j = 0; j < k; j++)
        {
            var (upper, lower) = (triangle[j, k], triangle[j + 1, k]);
            triangle[j, k] = cosines[j] * upper + sines[j] * lower;
            triangle[j + 1, k] = cosines[j] * lower - sines[j] * upper;
        }

        var diagonal = double.Hypot(triangle[k, k], below);
        if (!(diagonal > 0 && double.IsFinite(diagonal)))
        {
            return false;
        }

        (cosines[k], sines[k], triangle[k, k]) = (triangle[k, k] / diagonal, below / diagonal, diagonal);
        (projected[k], projected[k + 1]) = (cosines[k] * projected[k], -sines[k] * projected[k]);
        return true;
    }
}
