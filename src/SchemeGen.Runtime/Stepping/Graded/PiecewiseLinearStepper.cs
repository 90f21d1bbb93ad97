using System.Numerics.Tensors;
using SchemeGen.CompilerServices;
using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Steps a scheme with <see cref="SchemeTraits.PiecewiseLinear"/> on any grid: the equation holds at t_n for the exact
/// derivative of the piecewise linear interpolant. The grid takes the place of the starting weights.
/// </summary>
internal sealed class PiecewiseLinearStepper : IStepper, IDisposable
{
    private readonly Run run;
    private readonly Semidiscrete system;
    private readonly SlopeKernel[] kernels;
    private readonly SeparableLoad[] sources;
    private readonly StepEquation equation;
    private readonly GradedMemory memory;
    private readonly Combination sum = new();
    private readonly double[] shifts;
    private readonly double[][] nodal, slope;
    private double step, decay;
    private bool hasLoad;

    /// <summary>Sets a run up.</summary>
    public PiecewiseLinearStepper(Run run)
    {
        (this.run, system, sources) = (run, run.System, [.. run.System.SeparableSources]);
        RequireServed();
        run.WarnOfSampledMass(_ => false);
        kernels = [.. system.Groups.Select(group => new SlopeKernel(group.Derivative))];
        (equation, shifts) = (new StepEquation(run), new double[kernels.Length]);
        (nodal, slope) = ([equation.Nodal], [new double[system.Size]]);
        memory = new GradedMemory(run, kernels);
    }

    /// <inheritdoc/>
    public int Index { get; private set; }

    /// <summary>Goes on from a checkpoint, if the run has one.</summary>
    public void Resume() => Index = run.Resume((archive, n) =>
    {
        equation.States.Transfer(archive, n);
        memory.Transfer(archive, n);
    });

    /// <inheritdoc/>
    public bool Next()
    {
        if (run.IsOver)
        {
            return false;
        }

        step = run.Grid.Step(++Index);
        decay = Math.Exp(-run.Tempering * step);
        return true;
    }

    /// <inheritdoc/>
    public void AddMemory()
    {
        memory.Sum(Index, nodal);
        for (var g = 0; g < kernels.Length; g++)
        {
            var group = system.Groups[g];
            shifts[g] = kernels[g].LeadingWeight(step);
            Combine(shifts[g] * decay, equation.States[Index - 1], -1, equation.Nodal);
            sum.Evaluate(group.Start, equation.Nodal.AsSpan(group.Start, group.Length));
        }
    }

    /// <inheritdoc/>
    public void AddSource()
    {
        hasLoad = sources.Length > 0 || system.HasGeneralSource;
        if (!hasLoad)
        {
            return;
        }

        var (t, elapsed) = (run.Grid.After(run.Grid.Elapsed(Index)), run.Grid.Elapsed(Index));
        sum.Clear();
        foreach (var (forcing, load) in sources)
        {
            var value = forcing.At(t, elapsed);
            sum.Add(double.IsFinite(value) ? value : throw run.NotFinite(Index, "The forcing"), load);
        }

        sum.Evaluate(0, equation.Load);
        system.AddSource(t, 1, equation.Load);
    }

    /// <inheritdoc/>
    public void Solve()
    {
        equation.Begin(Index);
        run.Team.For(system.Size, VectorHistory.Grain, new PrepareJob(equation));
        var u = equation.Solve(shifts, hasLoad);
        Combine(1, u, -decay, equation.States[Index - 1]);
        sum.Evaluate(0, slope[0]);
        TensorPrimitives.Multiply(slope[0], 1 / step, slope[0]);
        memory.Add(Index, slope);
        run.Observe(Index, u);
    }

    /// <inheritdoc/>
    public void SolveStartingBlock()
    {
    }

    /// <inheritdoc/>
    public void AddStartingCorrection()
    {
    }

    /// <inheritdoc/>
    public void AddAveragingCorrection() => throw NeedsUniformGrid();

    /// <inheritdoc/>
    public void AddInitialDerivative(int order, double coefficient) => throw NeedsUniformGrid();

    /// <inheritdoc/>
    public void AddDifferencedSource(int times, ReadOnlySpan<double> stencil) => throw NeedsUniformGrid();

    /// <inheritdoc/>
    public void Dispose() => memory.Dispose();

    private InvalidOperationException NeedsUniformGrid() => new($"{run.Scheme} has a term that needs a uniform grid.");

    private void RequireServed()
    {
        if (run.Scheme.CorrectionCount is > 0 and var count)
        {
            throw new ArgumentException(
                Invariant($"Starting weights need a uniform grid, but CorrectionCount is {count}. ")
                + "Leave it unset: on a graded grid the short first steps do their work.");
        }

        if (system.Groups.Max(group => group.Derivative.Alpha) is > 1 and var alpha)
        {
            throw Require.Refusal("alpha", $"at most 1 for {run.Scheme} on a grid that is not uniform", alpha);
        }
    }

    private void Combine(double a, double[] x, double b, double[] y)
    {
        sum.Clear();
        sum.Add(a, x);
        sum.Add(b, y);
    }

    private readonly struct PrepareJob(StepEquation equation) : IRangeJob
    {
        public void Run(int start, int end, int worker)
        {
            for (var first = start; first < end; first += VectorHistory.Grain)
            {
                equation.Prepare(first, Math.Min(VectorHistory.Grain, end - first));
            }
        }
    }
}
