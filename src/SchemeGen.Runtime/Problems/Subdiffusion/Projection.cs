namespace SchemeGen;

/// <summary>How a function is brought into a finite element space.</summary>
public enum Projection
{
    /// <summary>The field with the function's values at the nodes.</summary>
    Interpolation,

    /// <summary>The nearest field in the L2 norm. It suits data that jump or have a pole.</summary>
    L2,

    /// <summary>The nearest field in the energy norm of the equation. The function must be continuous.</summary>
    Ritz,
}
