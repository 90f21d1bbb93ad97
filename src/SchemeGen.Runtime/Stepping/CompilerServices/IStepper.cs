using System.ComponentModel;

namespace SchemeGen.CompilerServices;

/// <summary>
/// The terms from which a generated loop builds the equation of step n. Between <see cref="Next"/> and
/// <see cref="Solve"/>, a loop calls <see cref="AddMemory"/> first and then the others in any order.
/// Only the runtime implements this interface.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IStepper
{
    /// <summary>The number n of the current step, from 1.</summary>
    int Index { get; }

    /// <summary>
    /// Takes the first m steps together, since the starting weights couple them. It does nothing if the run uses no
    /// starting weights or is past those steps.
    /// </summary>
    void SolveStartingBlock();

    /// <summary>Begins the next step, or returns false when the run is over.</summary>
    bool Next();

    /// <summary>Adds the convolution of the weights with all earlier values.</summary>
    void AddMemory();

    /// <summary>Adds sum_j w_(n,j) v^j, with the starting weights of this step.</summary>
    void AddStartingCorrection();

    /// <summary>Adds the source at t_n.</summary>
    void AddSource();

    /// <summary>
    /// Adds the multiple of the right-hand side at t_0 that makes an averaged scheme exact for t^alpha.
    /// </summary>
    void AddAveragingCorrection();

    /// <summary>
    /// Adds coefficient tau^order G^(order)(t_0), where G is the right-hand side with u held at u(0).
    /// </summary>
    /// <param name="order">Which derivative, from 0.</param>
    /// <param name="coefficient">Its coefficient in this step.</param>
    void AddInitialDerivative(int order, double coefficient);

    /// <summary>
    /// In place of <see cref="AddSource"/>: adds tau^-times sum_j stencil_j F(t_(n-j)), where F is the repeated
    /// integral of the source and of the initial value's term, and is zero up to the start.
    /// </summary>
    /// <param name="times">How often the data are integrated.</param>
    /// <param name="stencil">A backward difference for the derivative of that order; the same on every step.</param>
    void AddDifferencedSource(int times, ReadOnlySpan<double> stencil);

    /// <summary>Solves for u^n and records it.</summary>
    void Solve();
}
