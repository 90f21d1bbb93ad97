using System.Numerics.Tensors;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The error of a Galerkin step: the first Legendre coefficient that its polynomial lacks, and what the data at the two
/// ends show that the stages have missed. No quadrature samples the ends, so a jump could hide next to them.
/// </summary>
/// <param name="system">The system.</param>
/// <param name="stages">The stages of the current step.</param>
/// <param name="polynomials">The accepted steps.</param>
/// <param name="equation">The equation, as last solved.</param>
/// <param name="values">u at the stages.</param>
/// <param name="coefficients">The Legendre coefficients of the step.</param>
internal sealed class GalerkinError(
    Semidiscrete system,
    Stages stages,
    Polynomials polynomials,
    GalerkinEquation equation,
    double[][] values,
    double[][] coefficients) : ILocalError
{
    // A small, quick component may hide behind a large, slow one, so no faster decay than this is believed.
    private const double FastestDecay = 0.04;

    // What data that differ between an end and the nearest sample do to u, beside their response in one stage. Where
    // the coefficients do not decay, the data jump within the step, and a quadrature makes far more of that.
    private const double ShareOfDefect = 0.3, ShareOfJump = 10;

    // The rounding of the stages, as it shows in the last coefficient.
    private const double Rounding = 4e-15;

    private readonly Combination sum = new();
    private readonly double[] state = new double[system.Size], response = new double[system.Size];
    private readonly double[] load = new double[system.Size], noise = new double[system.HasOwnScales ? system.Size : 0];
    private readonly double[] decays = [.. Enumerable.Repeat(0.25, system.Size)];
    private readonly bool hasData =
        system.Reaction != ReactionForm.None || system.HasGeneralSource || system.SeparableSources.Count > 0;

    private double[][]? data;

    /// <inheritdoc/>
    public int Order => stages.Count;

    /// <inheritdoc/>
    public double LargestGrowth => stages.Count > 3 ? 100 : 3;

    /// <inheritdoc/>
    public void Estimate(in TimeStep step, double[] u, double[] error)
    {
        if (stages.Count > 3)
        {
            system.Team.For(error.Length, Vectors.Grain, new DecayJob(coefficients, decays, error));
        }
        else
        {
            FromChange(step, error);
        }

        for (var k = 0; k < values.Length && hasData; k++)
        {
            data ??= system.Scratch(ScratchList.Work, values.Length);
            WriteData(step, stages.Node(k), stages.Times[k], values[k], data[k]);
        }

        // The data may be infinite where they begin.
        for (var x = step.Since == 0 ? 1 : 0; x <= 1; x++)
        {
            IncludeEnd(step, x, error);
        }

        MeasureNoise(step.Index);
        for (var i = 0; i < error.Length; i++)
        {
            error[i] = Math.Max(0, error[i] - Rounding * Math.Abs(u[i]) - (i < noise.Length ? 4 * noise[i] : 0));
        }
    }

    /// <summary>Saves what is known of rounding, or restores it.</summary>
    public void Transfer(Archive archive) => archive.Transfer(noise);

    // c_p / tau^p is a multiple of the derivative of order p, whose change from the step before gives c_(p+1).
    private void FromChange(in TimeStep step, double[] error)
    {
        var p = stages.Count - 1;
        var before = step.Since == 0 ? step.Length : stages.Grid.Step(step.Index - 1);
        var share = step.Since == 0 ? 1 : step.Length / (step.Length + before) / (2 * p + 1);
        var carried = step.Since == 0 && p > 0 ? 0 : Math.Pow(step.Length / before, p);
        TensorPrimitives.MultiplyAdd(polynomials.Latest[p], -carried, coefficients[p], error);
        TensorPrimitives.Abs<double>(error, error);
        TensorPrimitives.Multiply(error, share, error);
    }

    private void IncludeEnd(in TimeStep step, double x, double[] error)
    {
        var t = stages.Time(x);
        polynomials.Evaluate(step, x, coefficients, sum, state);
        if (system.HasMovingConstraints)
        {
            state.CopyTo(response, 0);
            system.Constrain(t, response);
            TensorPrimitives.Subtract<double>(response, state, response);
            Include(1, 0, error.Length, error);
        }

        if (data is null)
        {
            return;
        }

        WriteData(step, x, t, state, load);
        Span<double> weights = stackalloc double[data.Length];
        stages.Interpolate(x, weights);
        for (var k = 0; k < data.Length; k++)
        {
            system.Team.Add(-weights[k], data[k], load);
        }

        // At its end the polynomial may be outside the domain of R. Above order 1, an impulse leaves a lasting rate.
        var future =
            Math.Min(Math.Min(stages.Grid.Span, 1e6 * step.Elapsed), step.Length + 1 / stages.TemperingOfKernel);
        foreach (var (start, length, derivative) in equation.TryFilter(load, response) ? system.Groups : [])
        {
            var lasting = Math.Pow(future / step.Length, Math.Max(0, derivative.Alpha - 1));
            Include(lasting, start, length, error);
        }
    }

    private void Include(double factor, int start, int length, double[] error) =>
        system.Team.For(length, Vectors.Grain, new ResponseJob(factor, start, response, decays, error));

    // R + g.
    private void WriteData(in TimeStep step, double x, double t, double[] u, double[] target)
    {
        system.Team.Clear(target);
        system.AddSource(t, 1, target);
        if (system.Reaction != ReactionForm.None)
        {
            system.AddReaction(t, 1, u, target);
        }

        foreach (var (forcing, profile) in system.SeparableSources)
        {
            system.Team.Add(forcing.In(step, x, t), profile, target);
        }
    }

    // A component whose terms cancel is rounding throughout, and no step is short enough to follow that.
    private void MeasureNoise(int seed)
    {
        if (noise.Length < 2)
        {
            return;
        }

        var (t, u) = (stages.Times[^1], values[^1]);
        for (var i = 0; i < u.Length; i++)
        {
            state[i] = u[i] * (1 + Scales.LastDigits * (2 * Fingerprint.Uniform((long)seed * u.Length + i) - 1));
        }

        Array.Clear(load);
        system.AddReaction(t, 1, state, load);
        system.AddReaction(t, -1, u, load);
        var isKnown = equation.TryFilter(load, response);
        for (var i = 0; i < noise.Length; i++)
        {
            noise[i] = Math.Max(noise[i] / 2, isKnown ? 10 * Math.Abs(response[i]) : 0);
        }
    }

    // The coefficients of a smooth function fall off like a geometric series, though every other one may vanish.
    private readonly struct DecayJob(double[][] coefficients, double[] decays, double[] error) : IRangeJob
    {
        public void Run(int start, int end, int worker)
        {
            var (lasts, seconds, thirds) = (coefficients[^1], coefficients[^2], coefficients[^3]);
            for (var i = start; i < end; i++)
            {
                var (last, second, third) = (Math.Abs(lasts[i]), Math.Abs(seconds[i]), Math.Abs(thirds[i]));
                var decay = last == 0 ? 0 : Math.Min(last / second, Math.Sqrt(last / third));
                decay = decays[i] = Math.Clamp(decay, FastestDecay, 1);
                error[i] = decay * Math.Max(last, decay * second);
            }
        }
    }

    private readonly struct ResponseJob(double factor, int first, double[] response, double[] decays, double[] error)
        : IRangeJob
    {
        public void Run(int start, int end, int worker)
        {
            for (var i = first + start; i < first + end; i++)
            {
                var share = ShareOfDefect + ShareOfJump * decays[i] * decays[i];
                error[i] = Math.Max(error[i], factor * share * Math.Abs(response[i]));
            }
        }
    }
}
