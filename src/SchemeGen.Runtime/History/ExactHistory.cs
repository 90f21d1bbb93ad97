using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>
/// Keeps every value. The sum is direct, or direct only within a leaf of 512 steps: then, after step n, the last L
/// values are convolved into the next L sums by FFT, where L is the largest power of two that divides n (Hairer,
/// Lubich and Schlichte's splitting). A sum waits in the place that its step's value will take.
/// </summary>
internal sealed class ExactHistory : VectorHistory
{
    private const int FftLeaf = 512;
    private readonly double[] weights, reversed;
    private readonly double[][] series;
    private readonly int leaf;
    private readonly CircularConvolution?[] convolutions = new CircularConvolution[32];
    private readonly Complex[]?[] buffers = new Complex[Team.All.Threads][];

    /// <summary>A history for the steps that the weights W_0 to W_steps cover.</summary>
    public ExactHistory(double[] weights, int size, bool byFft)
    {
        var steps = weights.Length - 1;
        this.weights = weights;
        leaf = byFft ? Math.Min(FftLeaf, steps) : steps;
        reversed = weights[1..(leaf + 1)];
        Array.Reverse(reversed);
        series = new double[size][];
        for (var i = 0; i < size; i++)
        {
            series[i] = new double[steps];
        }
    }

    /// <inheritdoc/>
    public override void SubtractSum(int first, Span<double> target)
    {
        var near = Count % leaf;
        var lags = reversed.AsSpan(leaf - near);
        for (var i = 0; i < target.Length; i++)
        {
            var past = series[first + i];
            target[i] -= past[Count] + TensorPrimitives.Dot<double>(lags, past.AsSpan(Count - near, near));
        }
    }

    /// <inheritdoc/>
    public override void Write(int first, ReadOnlySpan<double> value)
    {
        for (var i = 0; i < value.Length; i++)
        {
            series[first + i][Count] = value[i];
        }
    }

    /// <inheritdoc/>
    public override void Commit(Team team)
    {
        if (++Count % leaf == 0 && Count < weights.Length - 1)
        {
            var level = BitOperations.TrailingZeroCount(Count);
            var convolution = convolutions[level] ??= new CircularConvolution(weights, 1, 2 << level);
            team.For(series.Length, 4, new SpreadJob(this, convolution));
        }
    }

    /// <inheritdoc/>
    public override VectorHistory Transfer(Archive archive, int size, int count)
    {
        var vector = new double[size];
        for (var j = 0; j < Count; j++)
        {
            for (var i = 0; i < size; i++)
            {
                vector[i] = series[i][j];
            }

            archive.Transfer(vector);
        }

        Replay(archive, vector, count);
        return this;
    }

    private readonly struct SpreadJob(ExactHistory history, CircularConvolution convolution) : IRangeJob
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int start, int end, int worker)
        {
            var (now, length) = (history.Count, convolution.Length / 2);
            ref var buffer = ref history.buffers[worker];
            buffer = buffer?.Length >= 2 * length ? buffer : new Complex[2 * length];
            foreach (var past in history.series.AsSpan(start..end))
            {
                for (var j = 0; j < length; j++)
                {
                    (buffer[j], buffer[length + j]) = (past[now - length + j], 0);
                }

                convolution.Apply(buffer.AsSpan(0, 2 * length));
                for (var j = 0; j < Math.Min(length, past.Length - now); j++)
                {
                    past[now + j] += buffer[length + j].Real;
                }
            }
        }
    }
}
