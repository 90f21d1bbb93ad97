namespace SchemeGen.Petsc;

/// <summary>The true residual b - A x of an answer, and the Euclidean norms by which to judge it.</summary>
/// <param name="Norm">That of the residual.</param>
/// <param name="Reference">
/// That of the load and of shift M x. It leaves out the terms of the Dirichlet values, which a good conductor at the
/// boundary makes large enough to hide all the rest.
/// </param>
/// <param name="RightSide">That of b, with those terms.</param>
/// <param name="Rounding">That of the rounding errors in A x.</param>
internal readonly record struct Residual(double Norm, double Reference, double RightSide, double Rounding)
{
    // Rounding errors above this share of the right side could hide an error of the same share in the answer.
    private const double MostRounding = 1e-3;

    // A residual that has stopped falling may stay this far above the estimate of rounding.
    private const double Plateau = 16;

    /// <summary>The norm relative to the reference.</summary>
    public double Relative => Norm / Reference;

    /// <summary>Whether the residual meets a tolerance, or is as small as rounding allows.</summary>
    /// <param name="tolerance">The relative residual to reach.</param>
    /// <param name="previous">The norm before the latest correction.</param>
    /// <param name="isFactored">Whether complete factors gave the answer, so that no part of it lags behind.</param>
    public bool IsSmall(double tolerance, double previous, bool isFactored)
    {
        var rounding = Norm > 0.9 * previous ? Plateau * Rounding : Rounding;
        var floor = isFactored ? rounding : Math.Min(rounding, MostRounding * RightSide);
        return double.IsFinite(Norm) && Norm <= Math.Max(tolerance * Reference, floor);
    }
}
