using SchemeGen.Numerics;

namespace SchemeGen;

/// <summary>What a multigrid V-cycle does on each level, before and again after the coarse correction.</summary>
public sealed class Smoother
{
    private const int MostSweeps = 100;

    private Smoother(SmootherKind kind, int sweeps, double damping) =>
        (Kind, Sweeps, Damping) = (kind, Require.Within(sweeps, 1, MostSweeps), damping);

    internal SmootherKind Kind { get; }

    internal int Sweeps { get; }

    internal double Damping { get; }

    /// <summary>
    /// Jacobi sweeps whose weights make a Chebyshev polynomial. They suit every element and dimension.
    /// </summary>
    /// <param name="sweeps">The degree of the polynomial, from 1 to 100.</param>
    public static Smoother Chebyshev(int sweeps = 2) => new(SmootherKind.Chebyshev, sweeps, 1);

    /// <summary>Damped Jacobi sweeps, x += damping D^-1 (b - A x). Higher degrees need a lower damping.</summary>
    /// <param name="sweeps">From 1 to 100.</param>
    /// <param name="damping">Above 0 and at most 1.</param>
    public static Smoother Jacobi(int sweeps = 2, double damping = 0.8) => damping is > 0 and <= 1
        ? new(SmootherKind.Jacobi, sweeps, damping)
        : throw Require.Refusal(nameof(damping), "above 0 and at most 1", damping);

    /// <summary>
    /// Gauss-Seidel sweeps in the order of the unknowns, on one thread. Inside conjugate gradients, which need a
    /// symmetric cycle, the sweeps after the coarse correction run backwards.
    /// </summary>
    /// <param name="sweeps">From 1 to 100.</param>
    public static Smoother GaussSeidel(int sweeps = 1) => new(SmootherKind.GaussSeidel, sweeps, 1);

    /// <summary>The smoother in words.</summary>
    public override string ToString() => Kind switch
    {
        SmootherKind.Jacobi => Invariant($"Jacobi {Sweeps}+{Sweeps}, damping {Damping}"),
        SmootherKind.GaussSeidel => Invariant($"Gauss-Seidel {Sweeps}+{Sweeps}"),
        _ => Invariant($"Chebyshev {Sweeps}+{Sweeps}"),
    };
}

/// <summary>The relaxation behind a <see cref="Smoother"/>.</summary>
internal enum SmootherKind
{
    Chebyshev,
    Jacobi,
    GaussSeidel,
}
