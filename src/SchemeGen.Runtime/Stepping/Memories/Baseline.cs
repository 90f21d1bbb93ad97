using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The part of u that the initial data fix, exp(-lambda t) (u0 + t (u1 + lambda u0)), whose second term belongs to
/// orders above 1 only. The Caputo derivative of u is the Riemann-Liouville derivative of the rest, v.
/// </summary>
/// <param name="system">The system, which has the data.</param>
/// <param name="derivative">The derivative of the unknowns in question.</param>
/// <param name="lambda">The rate of tempering.</param>
/// <param name="leavesLastDatum">Whether the last term is left out, for a scheme that takes it as a source.</param>
internal sealed class Baseline(Semidiscrete system, Derivative derivative, double lambda, bool leavesLastDatum)
{
    private readonly double[] initial = system.Initial;
    private readonly double[]? rate = derivative.Alpha > 1 && !leavesLastDatum ? system.InitialRate : null;
    private readonly bool isZero = derivative.Alpha <= 1 && leavesLastDatum;

    /// <summary>Whether the baseline changes with time.</summary>
    public bool Moves => !isZero && (rate is not null || lambda != 0);

    /// <summary>Whether the baseline is u0 at all times.</summary>
    public bool IsConstant => !isZero && !Moves;

    /// <summary>A vector for the baseline, which already holds it unless it moves.</summary>
    public double[] NewVector() => IsConstant ? initial : new double[initial.Length];

    /// <summary>exp(-lambda elapsed).</summary>
    public double Decay(double elapsed) => lambda == 0 ? 1 : Math.Exp(-lambda * elapsed);

    /// <summary>Adds a multiple of the baseline at a time since the start.</summary>
    public void Add(double factor, double elapsed, Combination sum)
    {
        factor *= isZero ? 0 : Decay(elapsed);
        sum.Add(rate is null ? factor : factor * (1 + lambda * elapsed), initial);
        if (rate is not null)
        {
            sum.Add(factor * elapsed, rate);
        }
    }

    /// <summary>Adds a multiple of the baseline's derivative: what terms of order up to 1 see of its slope.</summary>
    public void AddDerivative(double factor, double elapsed, Combination sum)
    {
        if (rate is null || derivative.Terms[^1].Alpha > 1)
        {
            return;
        }

        var slope = 0.0;
        foreach (var (coefficient, alpha) in derivative.Terms)
        {
            slope += alpha > 1 ? 0 : coefficient * Math.Pow(elapsed, 1 - alpha) * Special.ReciprocalGamma(2 - alpha);
        }

        sum.Add(factor * slope * Decay(elapsed), rate);
        sum.Add(factor * slope * Decay(elapsed) * lambda, initial);
    }
}
