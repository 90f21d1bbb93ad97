using SchemeGen.CompilerServices;

namespace SchemeGen.Stepping;

/// <summary>Describes a scheme by what it computes, since two declarations may share a name.</summary>
internal static class SchemeDescription
{
    private const int Weights = 1024, TracedSteps = 64;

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

        description.Add($"the averaging of the right-hand side in {name}", convolution.Has(SchemeTraits.Averaged) ? 1 : 0);
        foreach (var alpha in orders)
        {
            var (weights, averaging) = (convolution.Weights(alpha, Weights), convolution.Averaging(alpha, Weights));
            description.Add($"the averaging of {name}", Fingerprint.Of(Weights, n => averaging[n], bins: 1));
            description.Add($"a weight of {name}", Fingerprint.Of(Weights, n => weights[n], bins: 1));
            description.Add($"a correction exponent of {name}", Fingerprint.OfEach(convolution.Exponents(alpha)));
        }

        var trace = new Trace();
        convolution.Drive(trace);
        description.Add($"a term in the first steps of {name}", Fingerprint.OfEach([.. trace.Arguments]));
    }

    // Takes no steps, and notes the numbers that only the generated loop holds.
    private sealed class Trace : IStepper
    {
        public List<double> Arguments { get; } = [];

        public int Index { get; private set; }

        public bool Next() => ++Index <= TracedSteps;

        public void AddInitialDerivative(int order, double coefficient) =>
            Arguments.AddRange(Index, order, coefficient);

        public void AddDifferencedSource(int times, ReadOnlySpan<double> stencil)
        {
            if (Index == 1)
            {
                Arguments.AddRange([times, .. stencil]);
            }
        }

        public void SolveStartingBlock()
        {
        }

        public void AddMemory()
        {
        }

        public void AddStartingCorrection()
        {
        }

        public void AddSource()
        {
        }

        public void AddAveragingCorrection()
        {
        }

        public void Solve()
        {
        }
    }
}
