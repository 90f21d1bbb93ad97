using System.Numerics.Tensors;
using SchemeGen.CompilerServices;
using SchemeGen.History;
using SchemeGen.Stepping;

namespace SchemeGen;

/// <summary>
/// Chooses the weights of a scheme's fractional integral. Its formula with -alpha for alpha is often the better rule,
/// as L1's is the product trapezoidal rule, but the compiler has checked nothing about it. Where it is unstable or
/// loses order, the weights are those of b / omega, which the compiler's checks do cover.
/// </summary>
internal static class IntegralWeights
{
    private const int ShortestTrial = 4096, SeriesTerms = 20;

    /// <summary>Weights that give the integral of order alpha when they are asked for the order -alpha.</summary>
    public static ConvolutionScheme Of(ConvolutionScheme scheme, double alpha, int count) =>
        ServesNegated(scheme, alpha, count)
            ? scheme
            : new DerivedWeights(scheme, scheme.Order, (order, w) => FillInverse(scheme, -order, w), (_, _) => []);

    private static bool ServesNegated(ConvolutionScheme scheme, double alpha, int count)
    {
        try
        {
            var branches = scheme.Branches(-alpha, SeriesTerms);
            return HasOrder(branches, alpha, scheme.OrderAt(alpha)) && IsStable(scheme, branches, alpha, count);
        }
        catch (ArgumentException)
        {
            // The formula meets a pole of gamma.
            return false;
        }
    }

    // Whether the branches about z = 1 add up to y^-alpha (1 + O(y^order)).
    private static bool HasOrder(SymbolBranch[] branches, double alpha, double order) => branches
        .Where(branch => !branch.Alternating)
        .SelectMany(branch => branch.Coefficients.Select((c, k) => (Power: branch.Exponent + k + alpha, Value: c)))
        .Append((Power: 0, Value: -1))
        .Where(term => term.Power < order - 1e-9)
        .GroupBy(term => Math.Round(term.Power, 9), term => term.Value)
        .All(like => Math.Abs(like.Sum()) < 1e-9);

    // A singularity inside the disc makes the late weights outgrow what the branches on the circle give.
    private static bool IsStable(ConvolutionScheme scheme, SymbolBranch[] branches, double alpha, int count)
    {
        var (w, series) = (new double[Math.Max(count, ShortestTrial)], new LargeIndexSeries(branches));
        scheme.SteppingWeights(-alpha, w);
        var size = w[^8..].Max(Math.Abs);
        return double.IsFinite(size)
            && Enumerable.Range(w.Length - 8, 8).All(n => Math.Abs(w[n] - series.At(n)) <= 1e-3 * size);
    }

    private static void FillInverse(ConvolutionScheme scheme, double alpha, Span<double> w)
    {
        scheme.Averaging(alpha, w.Length).CopyTo(w);
        Divide(w, scheme.Weights(alpha, w.Length));
    }

    // Forward substitution by halves, in O(N log^2 N). Newton's iteration diverges on weights that grow.
    private static void Divide(Span<double> series, double[] divisor)
    {
        if (series.Length == 1)
        {
            series[0] /= divisor[0];
            return;
        }

        var (half, known) = (series.Length / 2, new double[series.Length]);
        Divide(series[..half], divisor);
        series[..half].CopyTo(known);
        TensorPrimitives.Subtract(series[half..], Convolutions.Causal(divisor, known).AsSpan(half), series[half..]);
        Divide(series[half..], divisor);
    }
}
