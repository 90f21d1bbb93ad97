using System.Numerics;
using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>Convolutions of sequences that are known in advance.</summary>
internal static class Convolutions
{
    private const int DirectSums = 512, DirectLags = 64;

    /// <summary>
    /// The sums of weights[n - j] values[j] over j from 0 to n, in O(N log N). A transform spreads its rounding errors
    /// evenly, so each doubling of n has its own, which later values stay out of, and the large first weights are
    /// summed directly.
    /// </summary>
    [MethodImpl(Compile.Kernel)]
    public static double[] Causal(double[] weights, double[] values)
    {
        var sums = new double[values.Length];
        var reversed = weights[..Math.Min(DirectSums, sums.Length)];
        Array.Reverse(reversed);
        for (var n = 0; n < sums.Length; n++)
        {
            var lags = n < DirectSums ? n + 1 : DirectLags;
            sums[n] = Blas.Dot(reversed.AsSpan(^lags), values.AsSpan(n + 1 - lags, lags));
        }

        for (long first = DirectSums; first < sums.Length; first *= 2)
        {
            var end = (int)Math.Min(2 * first, sums.Length);
            var buffer = new Complex[4 * first];
            for (var n = 0; n < end; n++)
            {
                buffer[n] = values[n];
            }

            new CircularConvolution(weights.AsSpan(0, end), DirectLags, buffer.Length).Apply(buffer);
            for (var n = first; n < end; n++)
            {
                sums[n] += buffer[n].Real;
            }
        }

        return sums;
    }
}
