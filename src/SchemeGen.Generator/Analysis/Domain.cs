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
    public Sample Generic => At(0.0123, i => 0.41421 + 0.03719 * i);

    /// <summary>Seven orders for each choice of the parameters, which take five values with both ends.</summary>
    public IEnumerable<Sample[]> Rows => Enumerable.Range(0, parameters.Count switch { 0 => 1, 1 => 5, _ => 25 })
        .Select(row => Array.ConvertAll(AlphaFractions, alpha => At(alpha, i => Fraction(row, i))));

    public IEnumerable<Sample> Samples => Rows.SelectMany(row => row);

    // The columns of an orthogonal array: any two of the first six parameters meet in all pairs of values.
    private static double Fraction(int row, int i) =>
        Fractions[(i == 1 ? row / 5 : row + row / 5 * Math.Max(0, i - 1)) % 5];

    private Sample At(double alphaFraction, Func<int, double> fraction) => new(
    [
        ("alpha", alphaFraction * highestAlpha),
        .. parameters.Select((parameter, i) => (parameter.Name, parameter.At(fraction(i)))),
    ]);
}
