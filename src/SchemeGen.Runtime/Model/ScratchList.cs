namespace SchemeGen.Stepping;

/// <summary>
/// The lists of vectors that the runs on one system share, since they take their steps in turn. None keeps anything
/// from one step to the next.
/// </summary>
internal enum ScratchList
{
    /// <summary>What the past gives to the stages of a Galerkin step, and in the end its coefficients.</summary>
    Past,

    /// <summary>The known sides of those stages.</summary>
    Loads,

    /// <summary>Their values.</summary>
    Stages,

    /// <summary>The residuals of Newton's method.</summary>
    Residuals,

    /// <summary>Its corrections.</summary>
    Corrections,

    /// <summary>R at the stages.</summary>
    Reactions,

    /// <summary>The slopes of R there.</summary>
    Slopes,

    /// <summary>What one method needs until it returns, if it solves no block meanwhile.</summary>
    Work,

    /// <summary>The first list of GMRES, which takes as many more as it needs.</summary>
    Krylov,
}
