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
    private readonly LargeIndexSeries? series;
    private readonly double[] listed;

    /// <summary>The defect of t^s, for the steps from 1 to <paramref name="steps"/>.</summary>
    public PowerDefect(DiscreteDerivative derivative, double s, int steps)
    {
        if (steps > FirstSwitch && derivative.Branches.Length > 0)
        {
            series = new LargeIndexSeries(Branches(derivative, s));
            for (var last = FirstSwitch; last <= LastSwitch; last *= 2)
            {
                listed = Differences(derivative, s, Math.Min(last, steps));
                var rounding = 2e-15 * Math.Abs(derivative.First(1)[0]) * Math.Pow(last, s);
                if (last >= steps
                    || Enumerable.Range(last - 7, 8).All(n => Math.Abs(series.At(n) - listed[n]) <= rounding))
                {
                    return;
                }
            }
        }

        listed = Differences(derivative, s, steps);
    }

    /// <summary>r_n.</summary>
    public double At(int n) => n < listed.Length ? listed[n] : series!.At(n);

    private static double[] Differences(DiscreteDerivative derivative, double s, int last)
    {
        var r = new double[last + 1];
        var sums = Convolutions.Causal(derivative.First(last + 1), [.. r.Select((_, j) => Math.Pow(j, s))]);
        for (var n = 1; n <= last; n++)
        {
            r[n] = derivative.OfPower(s, n) - sums[n];
        }

        return r;
    }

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
