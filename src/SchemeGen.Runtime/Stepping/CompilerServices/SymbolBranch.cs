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
}
