using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>Convolutions of sequences that are known in advance.</summary>
internal static class Convolutions
{
    /// <summary>
    /// The sums of weights[n - j] values[j] over j from 0 to n, in O(N log^2 N). Unlike one long transform, this
    /// keeps the rounding errors of large late values out of the early sums.
    /// </summary>
    public static double[] Causal(double[] weights, double[] values)
    {
        using var history = new ExactHistory([.. weights, 0], 1, byFft: true);
        var sums = new double[values.Length];
        for (var n = 0; n < values.Length; n++)
        {
            history.SubtractSum(0, sums.AsSpan(n, 1));
            sums[n] = weights[0] * values[n] - sums[n];
            history.Write(0, values.AsSpan(n, 1));
            history.Commit(Team.Serial);
        }

        return sums;
    }
}
