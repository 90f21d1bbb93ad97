using SchemeGen.CompilerServices;

namespace SchemeGen.Stepping;

/// <summary>Describes a scheme by what it computes, since two declarations may share a name.</summary>
internal static class SchemeDescription
{
    private const int Weights = 1024;

    /// <summary>Adds the scheme, as it acts on derivatives of these orders.</summary>
    public static void AddScheme(this Description description, Scheme scheme, IEnumerable<double> orders)
    {
        var name = $"the scheme {scheme.Name}";
        description.Add($"the kind of {name}", scheme is ConvolutionScheme ? "convolution" : "discontinuous Galerkin");
        description.Add($"the order of {name}", scheme.Order);
        if (scheme is not ConvolutionScheme convolution)
        {
            return;
        }

        double[] difference = convolution.Differences is var (times, stencil) ? [times, .. stencil] : [];
        description.Add($"the number of corrected steps in {name}", convolution.StepsWithRightSide);
        description.Add($"the difference of the source in {name}", Fingerprint.OfEach(difference));
        foreach (var alpha in orders)
        {
            var (weights, averaging) = (convolution.Weights(alpha, Weights), convolution.Averaging(alpha, Weights));
            description.Add($"the averaging of {name}", Fingerprint.Of(Weights, n => averaging[n], bins: 1));
            description.Add($"a weight of {name}", Fingerprint.Of(Weights, n => weights[n], bins: 1));
            description.Add($"a correction exponent of {name}", Fingerprint.OfEach(convolution.Exponents(alpha)));
        }
    }
}
