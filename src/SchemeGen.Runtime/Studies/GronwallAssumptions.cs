using System.Numerics.Tensors;
using SchemeGen.CompilerServices;
using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen;

/// <summary>
/// A numerical check of the assumptions (2.20) and (2.21) of Zhang, Zeng, Jiang and Karniadakis, "Convergence analysis
/// of the time-stepping numerical methods for time-fractional nonlinear subdiffusion equations", under which their
/// error estimates hold for a scheme. It looks at finitely many coefficients, so it is evidence and not a proof.
/// </summary>
public sealed class GronwallAssumptions
{
    private const double Rounding = 1e-12;

    /// <summary>Checks a convolution scheme for one order.</summary>
    /// <param name="scheme">The scheme.</param>
    /// <param name="alpha">The order of the derivative, at most 1.</param>
    /// <param name="count">How many coefficients to look at, from 64 to 100,000.</param>
    public GronwallAssumptions(Scheme scheme, double alpha, int count = 4096)
    {
        Require.Within(count, 64, 100_000);
        var convolution = SampledData.Convolution(scheme, Require.Within(alpha, 0, 1));
        var b = Quotient(Binomial(alpha, count), scheme.Weights(alpha, count));
        b = convolution.IsAveraged ? Convolutions.Causal(convolution.Averaging(alpha, count), b) : b;
        double[] majorant = [.. b.Select((value, n) => (n == 0 ? 2 * b[0] : 0) - Math.Abs(value))];
        var c = Convolutions.Causal(majorant, Binomial(-alpha, count));
        (B, C) = (b.AsReadOnly(), c.AsReadOnly());

        double Peak(int from, int to) =>
            Enumerable.Range(from, to - from).Max(n => Math.Abs(b[n]) * Math.Pow(n, 1 + alpha));
        var noise = Rounding * Math.Pow(count, 1 + alpha);
        BDecays = Peak(count / 2, count) <= 1.02 * Peak(count / 4, count / 2) + noise;
        FirstBDominates = b[0] > 0 && b.Skip(1).Sum(Math.Abs) <= b[0] * (1 + Rounding);
        CIsNonNegative = c[0] > 0 && c.All(value => value >= -Rounding);
    }

    /// <summary>The coefficients of b(z) = (1 - z)^alpha / omega(z), times the averaging if there is one.</summary>
    public IReadOnlyList<double> B { get; }

    /// <summary>The coefficients of c(z) = (2 b_0 - sum |b_n| z^n) (1 - z)^-alpha.</summary>
    public IReadOnlyList<double> C { get; }

    /// <summary>Part of (2.20): |b_n| n^(1 + alpha) has stopped growing.</summary>
    public bool BDecays { get; }

    /// <summary>The rest of (2.20): b_0 is positive and at least the sum of the other |b_n|.</summary>
    public bool FirstBDominates { get; }

    /// <summary>(2.21): c_0 is positive and no c_n is negative.</summary>
    public bool CIsNonNegative { get; }

    /// <summary>Whether all of them hold.</summary>
    public bool Hold => BDecays && FirstBDominates && CIsNonNegative;

    /// <summary>The findings in one line.</summary>
    public override string ToString()
    {
        static string Verdict(bool holds) => holds ? "holds" : "fails";
        return Invariant($"(2.20) {Verdict(BDecays && FirstBDominates)}: b_0 = {B[0]:G4}, the other |b_n| sum to ")
            + Invariant($"{B.Skip(1).Sum(Math.Abs):G4} and decay {(BDecays ? "fast enough" : "too slowly")}. ")
            + Invariant($"(2.21) {Verdict(CIsNonNegative)}: the least c_n is {C.Min():G4}.");
    }

    // The coefficients of (1 - z)^exponent.
    private static double[] Binomial(double exponent, int count)
    {
        var a = new double[count];
        a[0] = 1;
        for (var n = 1; n < count; n++)
        {
            a[n] = a[n - 1] - (1 + exponent) * a[n - 1] / n;
        }

        return a;
    }

    private static double[] Quotient(double[] numerator, double[] denominator)
    {
        // Filled from the far end, so that the sum of denominator[k] q[n - k] is a plain dot product.
        var q = new double[numerator.Length];
        for (var n = 0; n < q.Length; n++)
        {
            var earlier = TensorPrimitives.Dot<double>(denominator.AsSpan(1, n), q.AsSpan(^n));
            q[^(n + 1)] = (numerator[n] - earlier) / denominator[0];
        }

        Array.Reverse(q);
        return q;
    }
}
