namespace SchemeGen.Linear;

/// <summary>
/// The coefficients of x' = x + momentum (x - previous) + weight D^-1 (b - A x) that make the error polynomial the
/// Chebyshev polynomial of an interval. An interval of no width gives damped Jacobi sweeps.
/// </summary>
/// <param name="Count">The number of sweeps.</param>
/// <param name="Centre">The middle of the interval of eigenvalues of D^-1 A that the sweeps damp.</param>
/// <param name="Radius">Half its width.</param>
internal readonly record struct Sweeps(int Count, double Centre, double Radius)
{
    private const double LastLevelReduction = 0.03, WorstCondition = 100;

    /// <summary>The weight of the first sweep, which has no momentum.</summary>
    public double FirstWeight => 1 / Centre;

    /// <summary>The sweeps that damp what the next coarser level cannot represent.</summary>
    public static Sweeps Smoothing(Smoother? smoother, Level level)
    {
        if (smoother is { Kind: SmootherKind.Jacobi })
        {
            return new(smoother.Sweeps, 1 / smoother.Damping, 0);
        }

        // The more a level coarsens, the more of the spectrum is left to the smoother.
        var gentle = level.Pencil.FreeCount < 5L * level.Descend()!.Coarse.Pencil.FreeCount;
        return Above(gentle ? 1.0 / 5 : 1.0 / 10, smoother?.Sweeps ?? (gentle ? 2 : 3));
    }

    /// <summary>The sweeps that stand in for an exact solve on a level with a small condition number.</summary>
    public static Sweeps Solving(double condition)
    {
        var root = Math.Sqrt(condition <= WorstCondition ? Math.Max(condition, 1.01) : WorstCondition);
        var count = Math.Log(2 / LastLevelReduction) / Math.Log((root + 1) / (root - 1));
        return Above(1 / (root * root), (int)Math.Ceiling(count));
    }

    /// <summary>The coefficients of the sweep that follows a given one, counted from 0.</summary>
    public (double Weight, double Momentum) After(int sweep, double weight)
    {
        var correction = Radius * Radius * weight / (sweep == 0 ? 2 : 4);
        var next = 1 / (Centre - correction);
        return (next, correction * next);
    }

    private static Sweeps Above(double lowest, int count) => new(count, (1 + lowest) / 2, (1 - lowest) / 2);
}
