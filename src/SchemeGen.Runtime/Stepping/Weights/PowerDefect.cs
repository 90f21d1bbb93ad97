using System.Runtime.CompilerServices;
using SchemeGen.CompilerServices;
using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// What the convolution misses of the derivative of one power: r_n = D (t / tau)^s - sum_j W_(n-j) j^s. That
/// difference cancels ever more as n grows, so it is taken only for the first steps. After them a series in 1 / n
/// gives it in O(1), from the singularities of W(z) sum_j j^s z^j.
/// </summary>
internal sealed class PowerDefect
{
    private const int SeriesTerms = 20, FirstSwitch = 32, LastSwitch = 4096;

    // Up to so many steps the differences cost less than the series, and serve while n^s stays below this.
    private const int ShortRun = 400;
    private const double HarmlessPower = 1e6;

    private readonly LargeIndexSeries? series, lasting;
    private readonly double[] listed;

    /// <summary>The defect of t^s, for the steps from 1 to <paramref name="steps"/>.</summary>
    /// <param name="derivative">The weights.</param>
    /// <param name="s">The power.</param>
    /// <param name="steps">The last step.</param>
    /// <param name="mayRound">
    /// Whether a short run may have the rounding of n^s, since the multiple of that power stays near the solution.
    /// </param>
    public PowerDefect(DiscreteDerivative derivative, double s, int steps, bool mayRound = false)
    {
        lasting = s + derivative.Terms[^1].Alpha + 1 > derivative.PowerOfError ? new(Lasting(derivative, s)) : null;
        var isShort = mayRound && steps <= ShortRun && Math.Pow(steps, s) <= HarmlessPower;
        var first = isShort ? steps : Math.Min(FirstSwitch, steps);
        var candidate = steps > first && derivative.Branches.Length > 0
            ? new LargeIndexSeries(Branches(derivative, s))
            : null;
        int Later(int last) => (int)Math.Min(last > LastSwitch ? steps : 2L * last, steps);
        for (var last = first; ; last = Later(last))
        {
            (listed, var rounding) = Differences(derivative, s, last);
            if (last == steps)
            {
                return;
            }

            var (agrees, isLost) = (candidate is not null, true);
            for (var n = last - 7; n <= last; n++)
            {
                agrees = agrees && Math.Abs(candidate!.At(n) - listed[n]) <= rounding;
                isLost &= Math.Abs(listed[n]) <= rounding;
            }

            // Without a series, a defect that has sunk below the rounding of its sums is better left out from there on.
            if (agrees || isLost)
            {
                series = agrees ? candidate : null;
                return;
            }
        }
    }

    /// <summary>The step from which r_n is a smooth function of n, beyond the last step too; or none.</summary>
    public int? SmoothFrom => series is { Alternates: false } ? listed.Length : null;

    /// <summary>r_n.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(int n) => n < listed.Length ? listed[n] : series?.At(n) ?? 0;

    /// <summary>
    /// The part of r_n that dies away more slowly than the weights do. It is the scheme's ordinary truncation error on
    /// t^s at t_n; the rest is the memory of the singularity at the start.
    /// </summary>
    public double LastingAt(int n) => lasting?.At(n) ?? 0;

    // The defects up to a step, and a bound on their rounding errors.
    [MethodImpl(Compile.Kernel)]
    private static (double[] Defects, double Rounding) Differences(DiscreteDerivative derivative, double s, int last)
    {
        var (r, weights, powers) = (new double[last + 1], derivative.First(last + 1), new double[last + 1]);
        derivative.AddOfPower(s, 1, r.AsSpan(1));
        var magnitudes = 0.0;
        for (var j = 0; j <= last; j++)
        {
            (powers[j], magnitudes) = (Math.Pow(j, s), magnitudes + Math.Abs(weights[j]));
        }

        var sums = Convolutions.Causal(weights, powers);
        for (var n = 1; n <= last; n++)
        {
            r[n] -= sums[n];
        }

        return (r, 2e-15 * magnitudes * powers[last]);
    }

    // A term y^b of the truncation error gives n^(s - b), and the weights fall like n^(-alpha - 1).
    private static IEnumerable<SymbolBranch> Lasting(DiscreteDerivative derivative, double s) =>
        derivative.TruncationError.Select(branch => branch.Below(s + derivative.Terms[^1].Alpha + 1))
            .Select(branch => branch.Times(-s - 1, [-Special.Gamma(s + 1)]));

    // At z = exp(-y), sum_j j^s z^j = Gamma(s + 1) y^(-s-1) + sum_l zeta(-s - l) (-y)^l / l!.
    // At z = -exp(-y) the pole is absent, and each zeta gains the factor 2^(1+s+l) - 1.
    private static IEnumerable<SymbolBranch> Branches(DiscreteDerivative derivative, double s)
    {
        var (regular, alternating, factor) = (new double[SeriesTerms], new double[SeriesTerms], -1.0);
        for (var l = 0; l < SeriesTerms; l++)
        {
            regular[l] = factor * Special.Zeta(-s - l);
            alternating[l] = regular[l] * (Math.Pow(2, 1 + s + l) - 1);
            factor /= -(l + 1);
        }

        return derivative.TruncationError.Select(branch => branch.Times(-s - 1, [-Special.Gamma(s + 1)]))
            .Concat(derivative.Branches.Select(branch => branch.Times(0, branch.Alternating ? alternating : regular)));
    }
}
