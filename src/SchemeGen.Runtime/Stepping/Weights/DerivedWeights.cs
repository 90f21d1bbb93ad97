using SchemeGen.CompilerServices;

namespace SchemeGen.Stepping;

/// <summary>
/// Weights that follow from those of a scheme, in the form that histories and starting weights take. It has no loop.
/// </summary>
/// <param name="origin">The declared scheme.</param>
/// <param name="order">The order of consistency of these weights.</param>
/// <param name="fill">Writes the weights for an alpha.</param>
/// <param name="expand">Their branches for an alpha, to a number of terms.</param>
internal sealed class DerivedWeights(
    Scheme origin, int order, Action<double, Span<double>> fill, Func<double, int, SymbolBranch[]> expand)
    : ConvolutionScheme
{
    /// <inheritdoc/>
    public override string Name => origin.Name;

    /// <inheritdoc/>
    public override int Order => order;

    /// <inheritdoc/>
    protected override void FillWeights(double alpha, Span<double> w) => fill(alpha, w);

    /// <inheritdoc/>
    protected override SymbolBranch[] ExpandSymbol(double alpha, int terms) => expand(alpha, terms);

    /// <inheritdoc/>
    protected override void Advance<TStepper>(ref TStepper step) =>
        throw new InvalidOperationException($"Only {Name} itself takes steps.");
}
