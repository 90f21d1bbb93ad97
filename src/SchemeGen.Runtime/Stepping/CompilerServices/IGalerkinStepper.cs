using System.ComponentModel;

namespace SchemeGen.CompilerServices;

/// <summary>
/// The terms from which a generated loop builds the block of equations of one discontinuous Galerkin step.
/// Only the runtime implements this interface.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IGalerkinStepper
{
    /// <summary>Begins the next step with its local block, or returns false when the run is over.</summary>
    bool Next();

    /// <summary>Adds what the polynomials of all earlier steps give to the derivative on this one.</summary>
    void AddMemory();

    /// <summary>Adds the moments of the source.</summary>
    void AddSource();

    /// <summary>Solves for the step's polynomial and records it.</summary>
    void Solve();
}
