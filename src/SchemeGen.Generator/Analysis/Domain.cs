using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Analysis;

/// <summary>
/// The values of alpha and the parameters that a scheme serves, and the samples at which it is checked.
/// </summary>
internal sealed class Domain(double highestAlpha, IReadOnlyList<Parameter> parameters)
{
    private static readonly double[] AlphaFractions = [0.5, 0.25, 0.75, 1, 0.1, 0.9, 1.0 / 1024];
    private static readonly double[] Fractions = [0.5, 0, 1, 0.23, 0.81];

    public double HighestAlpha => highestAlpha;

    public IReadOnlyList<Parameter> Parameters => parameters;

    /// <summary>Whether the samples span every parameter's whole range.</summary>
    public bool IsBounded => parameters.All(parameter => parameter.IsBounded);

    /// <summary>A point with a small alpha and no special values, at which exponents are ranked.</summary>
    public Sample Generic => At(GenericFractions);

    /// <summary>Seven orders for each choice of the parameters, which take five values with both ends.</summary>
    public IEnumerable<Sample[]> Rows => Enumerable.Range(0, parameters.Count switch { 0 => 1, 1 => 5, _ => 25 })
        .Select(row => Array.ConvertAll(
            AlphaFractions,
            alpha => At([alpha, .. parameters.Select((_, i) => Fraction(row, i))])));

    public IEnumerable<Sample> Samples => Rows.SelectMany(row => row);

    // Those of alpha, then of each parameter.
    private double[] GenericFractions => [0.0123, .. parameters.Select((_, i) => 0.41421 + 0.03719 * i)];

    /// <summary>
    /// The points beside <see cref="Generic"/>, near the ends of the ranges, at which some values are least and
    /// greatest. Only a range that has an end is searched for the least.
    /// </summary>
    public IEnumerable<Sample> Extremes(IEnumerable<Scalar> values) => values
        .SelectMany(value => (Sample[])[Extreme(value, -1), Extreme(value, 1)])
        .Prepend(Generic)
        .GroupBy(sample => sample.ToString(), (_, same) => same.First())
        .Skip(1);

    // The columns of an orthogonal array: any two of the first six parameters meet in all pairs of values.
    private static double Fraction(int row, int i) =>
        Fractions[(i == 1 ? row / 5 : row + row / 5 * Math.Max(0, i - 1)) % 5];

    private Sample Extreme(Scalar value, int sign)
    {
        var best = GenericFractions;
        for (var i = 0; i < best.Length; i++)
        {
            foreach (var end in i == 0 ? [0.99377] : parameters[i - 1].Ends(i - 1))
            {
                double[] trial = [.. best.Select((fraction, j) => j == i ? end : fraction)];
                var gain = sign * (value.At(At(trial)) - value.At(At(best)));
                best = gain > 1e-9 && (sign > 0 || end is > 0 and < 1) ? trial : best;
            }
        }

        return At(best);
    }

    private Sample At(double[] fractions) => new(
    [
        ("alpha", fractions[0] * highestAlpha),
        .. parameters.Select((parameter, i) => (parameter.Name, parameter.At(fractions[i + 1]))),
    ]);
}
