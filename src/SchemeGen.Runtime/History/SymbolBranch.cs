using System.ComponentModel;

namespace SchemeGen.CompilerServices;

/// <summary>
/// One part, y^exponent (c_0 + c_1 y + ...), of a generating function at z = exp(-y), or at z = -exp(-y).
/// The branches about one point add up to the whole function there, its analytic part included.
/// </summary>
/// <param name="exponent">The leading power of y.</param>
/// <param name="coefficients">c_0, c_1, ...</param>
/// <param name="alternating">Whether the branch is about z = -1, so that its share of the weights alternates.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SymbolBranch(double exponent, double[] coefficients, bool alternating = false)
{
    internal double Exponent { get; } = exponent;

    internal double[] Coefficients { get; } = coefficients;

    internal bool Alternating { get; } = alternating;

    /// <summary>The branch without its terms below y^power.</summary>
    internal SymbolBranch From(double power) =>
        new(Exponent + CountBelow(power), Coefficients.AsSpan(CountBelow(power)).ToArray(), Alternating);

    /// <summary>The branch with only its terms below y^power.</summary>
    internal SymbolBranch Below(double power) =>
        new(Exponent, Coefficients.AsSpan(0, CountBelow(power)).ToArray(), Alternating);

    /// <summary>The product with y^power (series_0 + series_1 y + ...), to as many terms as this branch has.</summary>
    internal SymbolBranch Times(double power, ReadOnlySpan<double> series)
    {
        var product = new double[Coefficients.Length];
        for (var k = 0; k < product.Length; k++)
        {
            for (var l = 0; l <= k && l < series.Length; l++)
            {
                product[k] += series[l] * Coefficients[k - l];
            }
        }

        return new(Exponent + power, product, Alternating);
    }

    private int CountBelow(double power) =>
        Math.Clamp((int)Math.Ceiling(power - Exponent - 1e-12), 0, Coefficients.Length);
}
