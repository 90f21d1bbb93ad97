using System.Numerics.Tensors;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The least and the greatest value that each component of a system has taken, and its last state. With a width of 1,
/// all entries of u count as one component.
/// </summary>
internal sealed class StateRange(int width)
{
    // At an equilibrium a reaction is all rounding error. This far beside one, it shows the size of its terms.
    private const double Jitter = 1e-3;

    private readonly double[] low = Filled(width, double.MaxValue), high = Filled(width, double.MinValue);

    /// <summary>A state that the run has met, for a reaction that is not defined beside its path.</summary>
    public double[] Last { get; } = new double[width];

    /// <summary>Widens the range to hold u.</summary>
    public void Include(double[] u)
    {
        if (u.Length == width)
        {
            for (var i = 0; i < u.Length; i++)
            {
                (low[i], high[i], Last[i]) = (Math.Min(low[i], u[i]), Math.Max(high[i], u[i]), u[i]);
            }
        }
        else if (u.Length > 0)
        {
            low[0] = Math.Min(low[0], TensorPrimitives.Min<double>(u));
            (high[0], Last[0]) = (Math.Max(high[0], TensorPrimitives.Max<double>(u)), u[0]);
        }
    }

    /// <summary>Writes a pseudo-random state, from the part 2^-depth of the range that is nearest to 0.</summary>
    public void Draw(long index, int depth, double[] u)
    {
        for (var i = 0; i < width; i++)
        {
            var key = ~(2 * (index * width + i));
            var nearest = Math.Max(low[i], Math.Min(0, high[i]));
            var drawn = low[i] + Fingerprint.Uniform(key) * (high[i] - low[i]);
            u[i] = (nearest + Math.ScaleB(drawn - nearest, -depth)) * (1 + Jitter * Fingerprint.Weight(key - 1));
        }
    }

    /// <summary>A copy that stays as it is.</summary>
    public StateRange Frozen()
    {
        var copy = new StateRange(width);
        low.CopyTo(copy.low, 0);
        high.CopyTo(copy.high, 0);
        Last.CopyTo(copy.Last, 0);
        return copy;
    }

    /// <summary>Saves the range, or restores it.</summary>
    public void Transfer(Archive archive)
    {
        archive.Transfer(low);
        archive.Transfer(high);
        archive.Transfer(Last);
    }

    private static double[] Filled(int count, double value) => [.. Enumerable.Repeat(value, count)];
}
