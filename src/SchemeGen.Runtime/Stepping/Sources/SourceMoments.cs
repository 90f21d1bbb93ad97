using System.Numerics.Tensors;
using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The L2 projection of the source g(t) on the polynomials of a step. On the step in which a power sets in, its
/// moments are exact; all others come from a rule that expects a singularity where their term began.
/// </summary>
internal sealed class SourceMoments
{
    private readonly GalerkinScheme scheme;
    private readonly Semidiscrete system;
    private readonly RunLog log;
    private readonly Stages stages;
    private readonly GradedRule rule = new();
    private readonly SeparableLoad[] separable;
    private readonly double[] sample, moments, onset, legendre, shares;
    private readonly int highestPower;

    /// <summary>The source of a run.</summary>
    public SourceMoments(GalerkinScheme scheme, Semidiscrete system, Stages stages, RunLog log)
    {
        (this.scheme, this.system, this.stages, this.log) = (scheme, system, stages, log);
        separable = [.. system.SeparableSources];
        (moments, legendre, shares) = (new double[stages.Count], new double[stages.Count], new double[stages.Count]);
        (sample, onset) = (new double[system.HasGeneralSource ? system.Size : 0], new double[stages.Count]);
        foreach (var power in separable.SelectMany(source => source.Forcing.AllPowers))
        {
            highestPower = Math.Max(highestPower, (int)power.Exponent);
        }
    }

    /// <summary>Writes the projection's value at each stage as its load.</summary>
    public void Write(double[][] loads)
    {
        foreach (var load in loads)
        {
            system.Team.Clear(load);
        }

        foreach (var (forcing, load) in separable)
        {
            FillMoments(forcing);
            stages.FromMoments(1, moments, shares);
            if (!double.IsFinite(TensorPrimitives.Sum<double>(shares)))
            {
                throw log.NotFinite(stages.Step, "The forcing");
            }

            Spread(load, shares, loads, system.Team);
        }

        if (system.HasGeneralSource)
        {
            foreach (var (x, weight) in stages.LayOut(rule))
            {
                system.Team.Clear(sample);
                system.AddSource(stages.Time(x), 1, sample);
                stages.Project(x, weight, shares);
                Spread(sample, shares, loads, system.Team);
            }
        }
    }

    /// <summary>Adds its share of a vector to each stage.</summary>
    public static void Spread(double[] vector, ReadOnlySpan<double> shares, double[][] loads, Team team)
    {
        for (var k = 0; k < loads.Length; k++)
        {
            team.Add(shares[k], vector, loads[k]);
        }
    }

    private void FillMoments(Forcing forcing)
    {
        Array.Clear(moments);
        AddTerms(forcing, 0);

        // A train of pulses is many constants, whose sum is integrated once.
        var (step, level) = (stages.Step, 0.0);
        foreach (var (delay, later) in forcing.Later)
        {
            if (later is { Powers: [{ Exponent: 0 } constant], Functions: [] } && step.BeginsAfter(delay) > 0)
            {
                level += constant.Coefficient;
            }
            else if (step.EndsAfter(delay))
            {
                AddTerms(later, delay);
            }
        }

        foreach (var (x, weight) in level == 0 ? [] : rule.For(1, stages.Count - 1, least: stages.Count + 2))
        {
            AddSample(x, weight * level);
        }
    }

    // The terms that set in after a delay, which is over by the end of this step.
    private void AddTerms(Forcing forcing, double delay)
    {
        var step = stages.Step;
        var lag = step.BeginsAfter(delay);
        var (first, distance) = (Math.Max(0, -lag / step.Length), Math.Clamp(lag, 0, step.Since) / step.Length);
        foreach (var (y, weight) in rule.For(distance, stages.Count - 1 + highestPower, least: stages.Count + 2))
        {
            var (x, age) = (first + (1 - first) * y, Math.Max(lag, 0) + step.Length * (1 - first) * y);
            var t = delay == 0 ? stages.Time(x) : stages.Grid.After(age);
            AddSample(x, (1 - first) * weight * (lag > 0 ? forcing.UndelayedAt(t, age) : forcing.FunctionsAt(t)));
        }

        foreach (var power in lag > 0 ? [] : forcing.Powers)
        {
            AddOnset(power, first);
        }
    }

    // A power that begins at a place of the step. Tempering multiplies it by an exponential, whose series is a sum of
    // powers too.
    private void AddOnset(PowerTerm power, double first)
    {
        var length = (1 - first) * stages.Step.Length;
        var (mu, rate) = (power.Exponent, power.IsDirac ? 0 : stages.Tempering * length);
        var scale = power.Coefficient * Math.Pow(length, mu) / stages.Growth(first);
        var target = first == 0 ? moments : onset;
        Array.Clear(onset);
        var term = 1.0;
        for (var k = 0; term > 1e-18; term *= rate / ++k)
        {
            scheme.PowerMoments(mu + k, legendre);
            Add(power.IsDirac ? scale : scale * term / (mu + k + 1), target);
        }

        // Its projection on the polynomials of the rest of the step has the same moments against those of the whole.
        foreach (var (y, weight) in first == 0 ? [] : GradedRule.Gauss(stages.Count))
        {
            scheme.Legendre(y, legendre);
            var projection = 0.0;
            for (var i = 0; i < onset.Length; i++)
            {
                projection += (2 * i + 1) * onset[i] * legendre[i];
            }

            scheme.Legendre(first + (1 - first) * y, legendre);
            Add((1 - first) * weight * projection, moments);
        }
    }

    private void AddSample(double x, double value)
    {
        scheme.Legendre(x, legendre);
        Add(value / stages.Growth(x), moments);
    }

    private void Add(double scale, double[] target)
    {
        for (var i = 0; i < target.Length; i++)
        {
            target[i] += scale * legendre[i];
        }
    }
}
