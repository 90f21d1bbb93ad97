using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SchemeGen.CompilerServices;
using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The discrete derivative of one group of unknowns: its weights, its past, and the terms of the current step.
/// </summary>
internal sealed class GroupMemory : IDisposable
{
    private readonly Combination deviation = new();

    /// <summary>Builds the weights and an empty history.</summary>
    public GroupMemory(ConvolutionScheme scheme, Run run, OrderGroup group)
    {
        Range = group;
        Baseline = new Baseline(run, group.Derivative);
        Derivative = new DiscreteDerivative(scheme, group.Derivative.Terms, run.Grid.MeanStep);
        Shift = Derivative.First(1)[0];
        if (!(Shift > 0 && double.IsFinite(Shift)))
        {
            throw new ArgumentException($"The leading weight of {scheme} for {group.Derivative} must be positive, "
                + Invariant($"but it is {Shift} with {run.Grid.Steps} steps."));
        }

        Starting = StartingWeights.Create(scheme, Derivative, run.Grid.Steps, run.Warn);
        History = Histories.Create(run, Derivative, group.Length);
    }

    /// <summary>The unknowns.</summary>
    public OrderGroup Range { get; }

    /// <summary>The part of u that the initial data fix.</summary>
    public Baseline Baseline { get; }

    /// <summary>The weights, before tempering.</summary>
    public DiscreteDerivative Derivative { get; }

    /// <summary>The leading weight W_0.</summary>
    public double Shift { get; }

    /// <summary>The starting weights, if there are any.</summary>
    public StartingWeights? Starting { get; }

    /// <summary>The past of v.</summary>
    public VectorHistory History { get; private set; }

    /// <summary>The terms of this step's right-hand side that M multiplies, the memory apart.</summary>
    public Combination Nodal { get; } = new();

    /// <summary>The terms of this step's right-hand side that are loads.</summary>
    public Combination Load { get; } = new();

    /// <summary>Appends v = scale (u - baseline) to the history; returns a number that is finite if v is.</summary>
    public double Append(double scale, double[] u, double elapsed, Team team)
    {
        deviation.Clear();
        deviation.Add(scale, u);
        Baseline.Add(-scale, elapsed, deviation);
        var check = team.Sum(Range.Length, VectorHistory.Grain, new AppendJob(this));
        History.Commit(team);
        return check;
    }

    /// <summary>Saves the history after step n, or restores it.</summary>
    public void Transfer(Archive archive, int n)
    {
        archive.Expect(History is BlockedHistory ? 1 : 0, "compressed histories in a group");
        if (History.Transfer(archive, Range.Length, n) is var restored && restored != History)
        {
            History.Dispose();
            History = restored;
        }
    }

    /// <inheritdoc/>
    public void Dispose() => History.Dispose();

    private readonly struct AppendJob(GroupMemory group) : IRangeSum
    {
        [SkipLocalsInit]
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run(int start, int end, int worker)
        {
            Span<double> buffer = stackalloc double[VectorHistory.Grain];
            var check = 0.0;
            for (var first = start; first < end; first += buffer.Length)
            {
                var v = buffer[..Math.Min(buffer.Length, end - first)];
                group.deviation.Evaluate(group.Range.Start + first, v);
                group.History.Write(first, v);
                check += TensorPrimitives.IsFiniteAll<double>(v) ? 0 : double.NaN;
            }

            return check;
        }
    }
}
