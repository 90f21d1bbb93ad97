using System.Numerics.Tensors;
using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The L2 projection of the source g(t) on the polynomials of a step. On the first step the moments of a power are
/// exact; all others come from a rule that expects a singularity at the start.
/// </summary>
internal sealed class SourceMoments
{
    private readonly GalerkinScheme scheme;
    private readonly Semidiscrete system;
    private readonly double tempering;
    private readonly RunLog log;
    private readonly Stages stages;
    private readonly GradedRule rule = new();
    private readonly SeparableLoad[] separable;
    private readonly double[] sample, moments, legendre, shares;
    private readonly int highestPower;

    /// <summary>The source of a run.</summary>
    public SourceMoments(GalerkinScheme scheme, Semidiscrete system, Stages stages, double tempering, RunLog log)
    {
        (this.scheme, this.system, this.stages, this.tempering, this.log) = (scheme, system, stages, tempering, log);
        separable = [.. system.SeparableSources];
        (moments, legendre, shares) = (new double[stages.Count], new double[stages.Count], new double[stages.Count]);
        sample = new double[system.HasGeneralSource ? system.Size : 0];
        foreach (var power in separable.SelectMany(source => source.Forcing.Powers))
        {
            highestPower = Math.Max(highestPower, (int)power.Exponent);
        }
    }

    /// <summary>Writes the projection's value at each stage as its load.</summary>
    public void Write(double[][] loads)
    {
        foreach (var load in loads)
        {
            Array.Clear(load);
        }

        foreach (var (forcing, load) in separable)
        {
            FillMoments(forcing);
            stages.FromMoments(1, moments, shares);
            if (!double.IsFinite(TensorPrimitives.Sum<double>(shares)))
            {
                throw log.NotFinite(stages.Step, "The forcing");
            }

            Spread(load, shares, loads);
        }

        if (system.HasGeneralSource)
        {
            foreach (var (x, weight) in stages.LayOut(rule, 0))
            {
                Array.Clear(sample);
                system.AddSource(stages.Time(x), 1, sample);
                stages.Project(x, weight, shares);
                Spread(sample, shares, loads);
            }
        }
    }

    /// <summary>Adds its share of a vector to each stage.</summary>
    public static void Spread(double[] vector, ReadOnlySpan<double> shares, double[][] loads)
    {
        for (var k = 0; k < loads.Length; k++)
        {
            TensorPrimitives.MultiplyAdd(vector, shares[k], loads[k], loads[k]);
        }
    }

    private void FillMoments(Forcing forcing)
    {
        Array.Clear(moments);
        var isFirst = stages.Step.Index == 1;
        foreach (var (x, weight) in stages.LayOut(rule, highestPower))
        {
            var t = stages.Time(x);
            var value = isFirst ? FunctionsAt(forcing, t) : forcing.At(t, stages.Elapsed(x));
            scheme.Legendre(x, legendre);
            AddMoments(weight * value / stages.Growth(x));
        }

        foreach (var power in isFirst ? forcing.Powers : [])
        {
            AddFirstMoments(power);
        }
    }

    private static double FunctionsAt(Forcing forcing, double t)
    {
        var sum = 0.0;
        foreach (var term in forcing.Functions)
        {
            sum += term.Coefficient * term.Function(t);
        }

        return sum;
    }

    // Tempering multiplies the power by exp(lambda tau x), whose series is a sum of powers too.
    private void AddFirstMoments(PowerTerm power)
    {
        var (mu, rate) = (power.Exponent, power.IsDirac ? 0 : tempering * stages.Step.Length);
        var scale = power.Coefficient * Math.Pow(stages.Step.Length, mu) / stages.Growth(0);
        var term = 1.0;
        for (var k = 0; term > 1e-18; term *= rate / ++k)
        {
            scheme.PowerMoments(mu + k, legendre);
            AddMoments(power.IsDirac ? scale : scale * term / (mu + k + 1));
        }
    }

    private void AddMoments(double scale)
    {
        for (var i = 0; i < moments.Length; i++)
        {
            moments[i] += scale * legendre[i];
        }
    }
}
