using System.Runtime.CompilerServices;
using SchemeGen.CompilerServices;

namespace SchemeGen.Stepping;

/// <summary>Newton's method for the stages of a scalar equation, with the scheme's unrolled elimination.</summary>
internal sealed class ScalarBlock(GalerkinScheme scheme, Run run, ScalarReaction reaction)
{
    private const int MostIterations = 10;

    // An iteration that stalls below this relative change has reached the rounding errors of its equation.
    private const double RoundingLevel = 1e-11;

    private readonly double[] block = new double[scheme.Order * scheme.Order];
    private bool hasWarned;

    /// <summary>Solves sum_l a_kl u_l = load_k + f(t_k, u_k), or leaves the guess and returns false.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySolve(double[,] a, double[] times, double[][] loads, double[][] stages)
    {
        var count = times.Length;
        Span<double> u = stackalloc double[count], r = stackalloc double[count], slopes = stackalloc double[count];
        Buffer.BlockCopy(a, 0, block, 0, block.Length * sizeof(double));
        for (var k = 0; k < count; k++)
        {
            u[k] = stages[k][0];
        }

        var last = double.PositiveInfinity;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            run.Statistics.NewtonIterations++;
            for (var k = 0; k < count; k++)
            {
                var f = reaction.Value(times[k], u[k]);
                slopes[k] = iteration == 1 ? slopes[k] : Slope(times[k], u[k], f);
                r[k] = loads[k][0] + f;
                for (var l = 0; l < count; l++)
                {
                    r[k] -= block[k * count + l] * u[l];
                }
            }

            if (!scheme.TrySolve(block, slopes, r) || Move(u, r) is var change && !(change < 2 * last))
            {
                return false;
            }

            if (change <= run.NewtonTolerance || (change <= RoundingLevel && change > last / 2))
            {
                for (var k = 0; k < count; k++)
                {
                    stages[k][0] = u[k];
                }

                return true;
            }

            last = change;
        }

        return false;
    }

    /// <summary>
    /// Warns, once, if df/du outweighs the block last given, at a solution that another method found.
    /// </summary>
    public void WarnOfGrowth(int n, double[] times, double[][] stages)
    {
        Span<double> slopes = stackalloc double[times.Length], unused = stackalloc double[times.Length];
        for (var k = 0; k < times.Length && !hasWarned; k++)
        {
            var slope = Slope(times[k], stages[k][0], reaction.Value(times[k], stages[k][0]));
            slopes[k] = double.IsFinite(slope) ? slope : 0;
        }

        if (!hasWarned && !scheme.TrySolve(block, slopes, unused))
        {
            hasWarned = true;
            run.Warn(Invariant($"Step {n} (t = {run.Grid[n]:G6}) is too long for df/du = {slopes[^1]:G3}, ")
                + "and cannot follow the growth. The solution may blow up there; try more steps or an earlier end.");
        }
    }

    // Adds the correction, and returns its size relative to the result.
    private static double Move(Span<double> u, ReadOnlySpan<double> correction)
    {
        var (change, size) = (0.0, 0.0);
        for (var k = 0; k < u.Length; k++)
        {
            u[k] += correction[k];
            (change, size) = (change + Math.Abs(correction[k]), size + Math.Abs(u[k]));
        }

        return change == 0 ? 0 : change / size;
    }

    private double Slope(double t, double u, double f)
    {
        run.Statistics.Jacobians++;
        var h = u == 0 ? 1e-8 : 1e-8 * u;
        return reaction.Slope is { } slope ? slope(t, u) : (reaction.Value(t, u + h) - f) / h;
    }
}
