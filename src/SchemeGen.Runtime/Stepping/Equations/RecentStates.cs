using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The last few values of u, from which the next is extrapolated. The newest takes the oldest's array.
/// </summary>
internal sealed class RecentStates
{
    private readonly double[][] ring;
    private readonly TimeGrid grid;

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

    /// <summary>
    /// The highest degree, up to a given one, whose extrapolation to step n spans no much shorter step.
    /// </summary>
    public int SafeDegree(int n, int most)
    {
        var degree = grid.IsUniform ? most : 0;
        while (degree < most && degree + 1 < n && 4 * grid.Step(n - 1 - degree) > grid.Step(n))
        {
            degree++;
        }

        return degree;
    }

    /// <summary>Sets a combination to the polynomial through the steps before n, at t_n.</summary>
    public void Extrapolate(int n, int degree, Combination result)
    {
        Span<double> nodes = stackalloc double[Math.Min(degree + 1, n)];
        for (var j = 0; j < nodes.Length; j++)
        {
            nodes[j] = grid.IsUniform ? -1 - j : grid.Elapsed(n - 1 - j) - grid.Elapsed(n);
        }

        result.Clear();
        for (var j = 0; j < nodes.Length; j++)
        {
            result.Add(Lagrange.Value(nodes, j, 0), this[n - 1 - j]);
        }
    }
}
