namespace SchemeGen.Linear;

/// <summary>
/// The equations (shift M + K - J) u = M nodal + load at the free unknowns. What is null counts as zero.
/// </summary>
internal readonly record struct LinearSystem(double Shift, Jacobian? Jacobian, double[]? Nodal, double[]? Load)
{
    /// <summary>The exception for data, or an answer, that is not finite.</summary>
    public static ConvergenceException NotFinite() =>
        new("The linear system of a step is not finite. The solution may blow up here, or the data may hold a NaN.");
}
