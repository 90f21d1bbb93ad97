using System.Numerics.Tensors;
using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>The state of a discontinuous Galerkin run, which the generated loop advances.</summary>
internal sealed class GalerkinStepper : IGalerkinStepper, IDisposable
{
    // The polynomial of a step is carried into the next as a guess, unless that one is longer by more than this.
    private const double LongestExtrapolation = 2;

    // Limits of lambda tau: a polynomial stands for exp(lambda t) u.
    private const double CoarseTempering = 2, StrongestTempering = 20;

    private readonly Run run;
    private readonly Semidiscrete system;
    private readonly Stages stages;
    private readonly LocalBlock[] blocks;
    private readonly double[][,] matrices;
    private readonly GradedMemory memory;
    private readonly SourceMoments source;
    private readonly GalerkinEquation equation;
    private readonly Polynomials polynomials;
    private readonly Combination sum = new();
    private readonly double[][] sums, loads, values;
    private readonly double[] end, work;
    private int n;

    /// <summary>Sets a run up.</summary>
    public GalerkinStepper(GalerkinScheme scheme, Run run)
    {
        (this.run, system) = (run, run.System);
        CheckOptions();
        stages = new Stages(scheme, run);
        blocks = [.. system.Groups.Select(group => new LocalBlock(scheme, stages, group.Derivative))];
        matrices = Array.ConvertAll(blocks, block => block.Matrix);
        (sums, loads, values) = (stages.NewVectors(), stages.NewVectors(), stages.NewVectors());
        (end, work) = (system.Initial.AsSpan().ToArray(), new double[system.Size]);
        (source, equation) = (new(scheme, run, stages), new(run, stages));
        polynomials = new Polynomials(scheme, run, stages.NewVectors());
        memory = new(run, [.. system.Groups.Select(group => new GalerkinKernel(scheme, group.Derivative))]);
    }

    /// <summary>Goes on from a checkpoint, if the run has one.</summary>
    public void Resume() => n = run.Resume((archive, taken) =>
    {
        archive.Transfer(end);
        polynomials.Transfer(archive, taken);
        memory.Transfer(archive, taken);
    });

    /// <inheritdoc/>
    public bool Next()
    {
        if (run.IsOver)
        {
            return false;
        }

        stages.Begin(++n);
        foreach (var block in blocks)
        {
            block.Update();
        }

        foreach (var load in loads)
        {
            Array.Clear(load);
        }

        return true;
    }

    /// <inheritdoc/>
    public void AddMemory()
    {
        // The local block acts on u, and the derivative only on u less its initial value.
        memory.Sum(n, sums);
        for (var k = 0; k < stages.Count; k++)
        {
            for (var g = 0; g < blocks.Length; g++)
            {
                var ofConstant = 0.0;
                sum.Clear();
                for (var i = 0; i < stages.Count; i++)
                {
                    sum.Add(-stages.Value(k, i), sums[i]);
                    ofConstant += stages.Value(k, i) * blocks[g].OfConstant(i);
                }

                var group = system.Groups[g];
                sum.Add(ofConstant * polynomials.Decay(n), system.Initial);
                sum.Evaluate(group.Start, work.AsSpan(group.Start, group.Length));
            }

            system.AddMass(1, work, loads[k]);
        }
    }

    /// <inheritdoc/>
    public void AddSource() => source.AddTo(loads);

    /// <inheritdoc/>
    public void Solve()
    {
        if (!TrySolveFromExtrapolation())
        {
            foreach (var value in values)
            {
                end.CopyTo(value, 0);
            }

            equation.Solve(matrices, loads, end, values);
        }

        FindCoefficients();
        polynomials.Evaluate(n, 1, polynomials.Latest, sum, end);
        system.Constrain(run.Grid[n], end);
        memory.Add(n, polynomials.Latest);
        polynomials.Keep();
        run.Observe(n, end);
    }

    /// <inheritdoc/>
    public void Dispose() => memory.Dispose();

    private void CheckOptions()
    {
        if (run.Options.Linearisation != Linearisation.Implicit && system.Reaction != ReactionForm.None)
        {
            run.Warn($"{run.Scheme} is always implicit, so Linearisation.{run.Options.Linearisation} is not used.");
        }

        var strongest = run.Tempering == 0 ? 0 : run.Tempering * Enumerable.Range(1, run.Grid.Steps).Max(run.Grid.Step);
        if (strongest > CoarseTempering)
        {
            var message = Invariant($"Tempering times the longest step is {strongest:G3}. {run.Scheme} follows ")
                + Invariant($"exp(lambda t) u with polynomials, which need about {CoarseTempering} or less. ")
                + "Take shorter steps.";
            run.Warn(strongest <= StrongestTempering ? message : throw new ArgumentException(message));
        }
    }

    // A guess that overshoots may lie outside the domain of R, or of Newton's method.
    private bool TrySolveFromExtrapolation()
    {
        var ratio = n > 2 ? stages.Step / run.Grid.Step(n - 1) : double.PositiveInfinity;
        if (ratio > LongestExtrapolation)
        {
            return false;
        }

        for (var k = 0; k < stages.Count; k++)
        {
            polynomials.Evaluate(n - 1, 1 + ratio * stages.Node(k), polynomials.Latest, sum, values[k]);
        }

        try
        {
            equation.Solve(matrices, loads, end, values);
            return true;
        }
        catch (ConvergenceException error) when (error.Step == n)
        {
            return false;
        }
    }

    // The initial value is taken off first, so that a solution at rest has coefficients that are exactly zero.
    private void FindCoefficients()
    {
        for (var k = 0; k < stages.Count; k++)
        {
            TensorPrimitives.MultiplyAdd(
                system.Initial, -stages.Value(k, 0) * polynomials.Decay(n), values[k], values[k]);
        }

        for (var j = 0; j < stages.Count; j++)
        {
            sum.Clear();
            for (var k = 0; k < stages.Count; k++)
            {
                sum.Add(stages.Coefficient(j, k), values[k]);
            }

            sum.Evaluate(0, polynomials.Latest[j]);
        }
    }
}
