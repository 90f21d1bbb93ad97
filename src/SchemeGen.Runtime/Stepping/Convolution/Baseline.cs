using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The part of u that the initial data fix, exp(-lambda t) (u0 + t (u1 + lambda u0)), whose second term belongs to
/// orders above 1 only. The Caputo derivative of u is the Riemann-Liouville derivative of the rest, v. A scheme that
/// integrates its source takes the highest initial datum as a source, which leaves nothing up to order 1 and u0 above.
/// </summary>
internal sealed class Baseline(Run run, Derivative derivative)
{
    private readonly double[] initial = run.System.Initial;
    private readonly double[]? rate = derivative.Alpha > 1 && !Integrates(run) ? run.System.InitialRate : null;
    private readonly bool isZero = derivative.Alpha <= 1 && Integrates(run);
    private readonly double lambda = run.Tempering;

    /// <summary>Whether the baseline is u0 at all times.</summary>
    public bool IsConstant => rate is null && lambda == 0;

    /// <summary>exp(-lambda elapsed).</summary>
    public double Decay(double elapsed) => lambda == 0 ? 1 : Math.Exp(-lambda * elapsed);

    /// <summary>Adds a multiple of the baseline at a time since the start.</summary>
    public void Add(double factor, double elapsed, Combination sum)
    {
        if (isZero)
        {
            return;
        }

        factor *= Decay(elapsed);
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

    private static bool Integrates(Run run) =>
        run.Scheme is ConvolutionScheme scheme && scheme.Has(SchemeTraits.IntegratedSource);
}
