using System.Runtime.CompilerServices;
using SchemeGen.CompilerServices;
using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>The memory on a uniform grid: the sum of W_(n-j) v^j, where v is u less its baseline.</summary>
internal sealed class ConvolutionMemory : PointMemory
{
    private readonly Histories histories;
    private readonly Team team;
    private readonly Combination moving = new(), drift = new(), deviation = new();

    /// <summary>The memory of a group, with an empty history.</summary>
    public ConvolutionMemory(
        OrderGroup group, DiscreteDerivative derivative, Baseline data, Histories histories, Team team)
        : base(group, data.NewVector())
    {
        (Derivative, Data, this.histories, this.team) = (derivative, data, histories, team);
        Leading = derivative.Leading;
        History = histories.OfWeights(derivative, group.Length);
    }

    /// <summary>The weights, before tempering.</summary>
    public DiscreteDerivative Derivative { get; }

    /// <summary>The part of u that the initial data fix, at any time.</summary>
    public Baseline Data { get; }

    /// <summary>The past of v.</summary>
    public VectorHistory History { get; private set; }

    /// <inheritdoc/>
    internal override void Evaluate(in TimeStep step)
    {
        if (Data.Moves)
        {
            moving.Clear();
            drift.Clear();
            Data.Add(1, step.Elapsed, moving);
            Data.AddDerivative(-1, step.Elapsed, drift);
            moving.Evaluate(Group.Start, Baseline.AsSpan(Group.Start, Group.Length));
        }
    }

    /// <inheritdoc/>
    internal override void WriteNegativePast(int first, Span<double> target)
    {
        drift.Evaluate(Group.Start + first, target);
        History.SubtractSum(first, target);
    }

    /// <inheritdoc/>
    internal override bool Commit(in TimeStep step, double[][] piece)
    {
        deviation.Clear();
        deviation.Add(1, piece[0]);
        deviation.Add(-1, Baseline);
        var check = team.Sum(Group.Length, VectorHistory.Grain, new AppendJob(this));
        History.Commit(team);
        return check == 0;
    }

    /// <inheritdoc/>
    internal override void Transfer(Archive archive, int n)
    {
        archive.Expect(History is BlockedHistory ? 1 : 0, "compressed histories in a group");
        History = histories.Replace(History, History.Transfer(archive, Group.Length, n));
    }

    // Its sum is the number of parts that are not finite.
    private readonly struct AppendJob(ConvolutionMemory memory) : IRangeSum
    {
        [SkipLocalsInit]
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run(int start, int end, int worker)
        {
            Span<double> buffer = stackalloc double[VectorHistory.Grain];
            var faults = 0;
            for (var first = start; first < end; first += buffer.Length)
            {
                var v = buffer[..Math.Min(buffer.Length, end - first)];
                memory.deviation.Evaluate(memory.Group.Start + first, v);
                memory.History.Write(first, v);
                faults += Blas.IsFinite(v) ? 0 : 1;
            }

            return faults;
        }
    }
}
