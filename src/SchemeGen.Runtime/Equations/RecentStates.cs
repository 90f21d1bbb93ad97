using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The last few values of u, from which the next is extrapolated. The newest takes the oldest's array.
/// </summary>
internal sealed class RecentStates
{
    private const int PlainDegree = 3, Samples = 64;

    private readonly double[][] ring;
    private readonly TimeGrid grid;
    private int attempted;

    /// <summary>Room to extrapolate with a given degree; u^0 is in place.</summary>
    public RecentStates(TimeGrid grid, double[] initial, int degree)
    {
        this.grid = grid;
        ring = new double[Math.Max(degree, 2) + 1][];
        for (var i = 0; i < ring.Length; i++)
        {
            ring[i] = initial.AsSpan().ToArray();
        }
    }

    /// <summary>u^n, for one of the last steps or the next. At least three are distinct.</summary>
    public double[] this[int n] => ring[n % ring.Length];

    /// <summary>
    /// Saves u^n and the values before it, newest first, or restores as many of them as there is room for.
    /// </summary>
    public void Transfer(Archive archive, int n)
    {
        var (count, surplus) = (archive.TransferCount(Math.Min(n + 1, ring.Length)), new double[ring[0].Length]);
        for (var age = 0; age < count; age++)
        {
            archive.Transfer(age < ring.Length && age <= n ? this[n - age] : surplus);
        }
    }

    /// <summary>The ratio of a step's length to that of the one before.</summary>
    public double Ratio(in TimeStep step) => step.Length / grid.Step(step.Index - 1);

    /// <summary>The time t_n of an earlier step.</summary>
    public double TimeOf(int n) => grid[n];

    /// <summary>
    /// The highest degree, up to a given one, whose extrapolation to a step spans no much shorter step. A step that is
    /// proposed again has lost the oldest value to its first attempt.
    /// </summary>
    public int SafeDegree(in TimeStep step, int most)
    {
        (most, attempted) = (attempted == step.Index ? Math.Min(most, ring.Length - 2) : most, step.Index);
        var degree = grid.IsUniform ? most : 0;
        while (degree < most && degree + 1 < step.Index && 4 * grid.Step(step.Index - 1 - degree) > step.Length)
        {
            degree++;
        }

        return degree;
    }

    /// <summary>
    /// The degree, up to a given one, that would have extrapolated best to the last value, as a sample of the unknowns
    /// shows. A higher degree follows a smooth solution better, but magnifies the errors of earlier solves.
    /// </summary>
    [MethodImpl(Compile.Kernel)]
    public int BestDegree(int n, int most)
    {
        if (most <= PlainDegree || !grid.IsUniform)
        {
            return Math.Min(most, PlainDegree);
        }

        // The error of degree k is the backward difference of order k + 1. The last is estimated from the two before.
        Span<double> differences = stackalloc double[most + 1], errors = stackalloc double[most + 1];
        errors.Clear();
        var size = ring[0].Length;
        for (int sample = 0, step = (int)(0.618 * size) | 1, i = 0; sample < Math.Min(Samples, size); sample++)
        {
            i = (int)((i + (long)step) % size);
            for (var age = 0; age <= most; age++)
            {
                differences[age] = this[n - 1 - age][i];
            }

            for (var k = 0; k < most; k++)
            {
                for (var age = 0; age < most - k; age++)
                {
                    differences[age] -= differences[age + 1];
                }

                errors[k] += Math.Abs(differences[0]);
            }
        }

        errors[most] = 4 * errors[most - 1] * (errors[most - 1] / errors[most - 2]);
        var best = 1;
        while (best < most && 2 * errors[best + 1] < errors[best])
        {
            best++;
        }

        return best;
    }

    /// <summary>Sets a combination to the polynomial through the values before a step, at its end.</summary>
    public void Extrapolate(in TimeStep step, int degree, Combination result)
    {
        Span<double> nodes = stackalloc double[Math.Min(degree + 1, step.Index)];
        for (var j = 0; j < nodes.Length; j++)
        {
            nodes[j] = grid.IsUniform ? -1 - j : j == 0 ? -step.Length : nodes[j - 1] - grid.Step(step.Index - j);
        }

        result.Clear();
        for (var j = 0; j < nodes.Length; j++)
        {
            result.Add(Lagrange.Value(nodes, j, 0), this[step.Index - 1 - j]);
        }
    }
}
