using System.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;
using SchemeGen.Numerics;

namespace SchemeGen.Problems;

/// <summary>The Jacobian J of an ODE, and what a step needs of S - J, where the diagonal S holds its shifts.</summary>
internal sealed class DenseJacobian(int size)
{
    // The relative error of a difference quotient, and so of the eigenvalues beside the largest.
    private const double Uncertainty = 1e-9;

    // The eigenvalues of a larger matrix cost too much to compute without a cause.
    private const int MostForEigenvalues = 30;

    private readonly LuFactors factors = new(size);
    private readonly double[] factoredShifts = new double[size];

    /// <summary>The entries by rows. Whoever writes them calls <see cref="Renew"/>.</summary>
    public double[] Entries { get; } = new double[size * size];

    /// <summary>Learns that the entries have changed.</summary>
    public void Renew() => factoredShifts[0] = double.NaN;

    /// <summary>Solves (S - J) x = r in place.</summary>
    public void Solve(ReadOnlySpan<double> shifts, Span<double> r)
    {
        if (!shifts.SequenceEqual(factoredShifts))
        {
            Fill(shifts, comparison: false);
            if (!factors.TryFactor())
            {
                throw new ConvergenceException("The step's matrix is singular, or the Jacobian is not finite.");
            }

            shifts.CopyTo(factoredShifts);
        }

        for (var i = 0; i < size; i++)
        {
            r[i] *= shifts[0] / shifts[i];
        }

        factors.Solve(r);
    }

    /// <summary>
    /// Whether a mode grows faster than a step can follow. An eigenvalue mu of S^-1 J stands for the growth
    /// exp(mu^(1 / alpha)) in a step, so the real part of that exponent must stay below 1.
    /// </summary>
    public bool Outgrows(ReadOnlySpan<double> shifts, double alpha)
    {
        if (size == 1 || !Blas.IsFinite(Entries))
        {
            return size == 1 && Entries[0] >= shifts[0];
        }

        // If S - J is an M-matrix once its other entries are made negative, every Re mu is below 1, in any units.
        Fill(shifts, comparison: true);
        if (factors.HasPositivePivots())
        {
            return false;
        }

        Fill(shifts, comparison: false);
        return (size <= MostForEigenvalues || !factors.HasPositivePivots()) && HasFastEigenvalue(shifts, alpha);
    }

    /// <summary>Whether such an eigenvalue is too fast, for the highest order alpha.</summary>
    public static bool IsFast(Complex mu, double alpha) =>
        mu.Real >= 1 && Math.Abs(mu.Phase) < alpha * Math.PI / 2 && Complex.Pow(mu, 1 / alpha).Real >= 1;

    // The rows are scaled to one shift, or those of a higher order would be the pivots of a short step.
    private void Fill(ReadOnlySpan<double> shifts, bool comparison)
    {
        Renew();
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                var entry = Entries[i * size + j];
                factors.Entries[i * size + j] =
                    shifts[0] / shifts[i] * (i == j ? shifts[i] - entry : comparison ? -Math.Abs(entry) : -entry);
            }
        }
    }

    private bool HasFastEigenvalue(ReadOnlySpan<double> shifts, double alpha)
    {
        var scaled = new double[size * size];
        for (var k = 0; k < scaled.Length; k++)
        {
            scaled[k] = (k / size == k % size ? 1 : 0) - Entries[k] / shifts[k / size];
        }

        Balancing.Apply(scaled, new double[size]);
        var values = new DenseMatrix(size, size, scaled).Evd().EigenValues;
        var doubt = Uncertainty * values.AbsoluteMaximum().Real;
        return values.Select(value => 1 - value - doubt).Any(mu => IsFast(mu, alpha));
    }
}
