using System.ComponentModel;

namespace SchemeGen.CompilerServices;

/// <summary>What the runtime must prepare before a generated loop starts.</summary>
[Flags]
[EditorBrowsable(EditorBrowsableState.Never)]
public enum SchemeTraits
{
    /// <summary>A plain convolution quadrature.</summary>
    None = 0,

    /// <summary>The loop calls <see cref="IStepper.AddAveragingCorrection"/>.</summary>
    Averaged = 1,

    /// <summary>The loop calls <see cref="IStepper.AddInitialDerivative"/>.</summary>
    InitiallyCorrected = 2,

    /// <summary>The loop calls <see cref="IStepper.AddDifferencedSource"/>.</summary>
    IntegratedSource = 4,

    /// <summary>
    /// The weights are those of the exact derivative of the piecewise linear interpolant, so the scheme has a
    /// meaning on any grid.
    /// </summary>
    PiecewiseLinear = 8,

    /// <summary>The averaging may have a zero in the unit disc, and then a step cannot divide by it.</summary>
    AveragingMayVanish = 16,

    /// <summary>
    /// At any step, no mode grows that does not grow in the equation, and stiff modes are damped. A run need not check.
    /// </summary>
    Stable = 32,
}
