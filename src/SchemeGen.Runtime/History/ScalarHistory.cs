using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>
/// The compressed history of one unknown, in vector registers along time. Each value is spread over the sums that
/// remain in its block of 16 steps; a full block then gives the next 16 sums by two small matrix products.
/// </summary>
internal sealed unsafe class ScalarHistory : BlockedHistory
{
    private const int Block = TimeBlock.Length;
    private readonly int modeCount, window;

    // Matrices of 16 rows, by columns. All arrays lie in one allocation, on cache lines.
    private readonly double* spread, absorb, project, decay;

    // The modes, the window (oldest first) and the values of this block follow one another.
    private readonly double* modes, values;
    private double* sums;

    /// <summary>An empty history.</summary>
    public ScalarHistory(CompressedWeights weights)
        : base(weights, Block, WindowLength(weights))
    {
        (modeCount, window) = ((weights.Modes.Length + Block - 1) / Block * Block, WindowLength(weights));
        var length = Block * (2 + Block + 2 * modeCount + window) + 2 * modeCount + window;
        sums = (double*)NativeMemory.AlignedAlloc((nuint)length * sizeof(double), 64);
        new Span<double>(sums, length).Clear();
        spread = sums + Block;
        absorb = spread + Block * Block;
        project = absorb + Block * modeCount;
        decay = project + Block * (modeCount + window);
        modes = decay + modeCount;
        values = modes + modeCount + window;

        var lags = weights.First(window + Block);
        FirstLag = lags[1];
        lags[1] = 0;
        for (var j = 0; j < window; j++)
        {
            lags.AsSpan(window - j, Block).CopyTo(new(project + (modeCount + j) * Block, Block));
        }

        for (var i = 0; i < Block; i++)
        {
            for (var j = 0; j < i; j++)
            {
                spread[j * Block + i] = lags[i - j];
            }

            for (var q = 0; q < weights.Modes.Length; q++)
            {
                var mode = weights.Modes[q];
                decay[q] = Math.Exp(-mode.Rate * Block);
                absorb[(q / Block * Block + i) * Block + q % Block] = Math.Exp(-mode.Rate * (Block - 1 - i));
                project[q * Block + i] = mode.At(window + 1 + i);
            }
        }
    }

    /// <summary>W_1. Its term is kept out of the vectors, so that the next step need not wait for them.</summary>
    public double FirstLag { get; }

    /// <summary>The current block. Its sums lack the term of <see cref="FirstLag"/>.</summary>
    public TimeBlock Steps => new(sums, spread, values);

    private int Position => Count & (Block - 1);

    /// <summary>
    /// Commits the values up to v^count, which have been spread. It must be told when a block is full.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CommitTo(int count)
    {
        if (count != Count && ((Count = count) & (Block - 1)) == 0)
        {
            EndBlock();
        }
    }

    /// <inheritdoc/>
    public override void SubtractSum(int first, Span<double> target) =>
        target[0] -= sums[Position] + FirstLag * values[Position - 1];

    /// <inheritdoc/>
    public override void Write(int first, ReadOnlySpan<double> value) => values[Position] = value[0];

    /// <inheritdoc/>
    public override void Commit(Team team)
    {
        Steps.Spread(Position, values[Position]);
        CommitTo(Count + 1);
    }

    /// <inheritdoc/>
    public override void Dispose()
    {
        NativeMemory.AlignedFree(sums);
        sums = null;
        base.Dispose();
    }

    /// <inheritdoc/>
    protected override void CopyMode(int q, Span<double> vector, bool inwards) =>
        modes[q] = vector[0] = inwards ? vector[0] : modes[q];

    /// <inheritdoc/>
    protected override void CopyValue(int j, Span<double> vector, bool inwards)
    {
        var value = values + Position - 1 - (Count - j);
        *value = vector[0] = inwards ? vector[0] : *value;
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override void BeginBlock()
    {
        new Span<double>(sums, Block).Clear();
        TimeBlock.AddProduct(project, modes, modeCount + window, sums);
    }

    private static int WindowLength(CompressedWeights weights) => (weights.Window + 7) / 8 * 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void EndBlock()
    {
        double* first = modes, past = modes + modeCount, end = past + window, factors = decay, matrix = absorb;
        for (var mode = first; mode < past; mode += Vector<double>.Count, factors += Vector<double>.Count)
        {
            *(Vector<double>*)mode *= *(Vector<double>*)factors;
        }

        for (var mode = first; mode < past; mode += Block, matrix += Block * Block)
        {
            TimeBlock.AddProduct(matrix, past, Block, mode);
        }

        for (var value = past; value < end; value += Vector<double>.Count)
        {
            *(Vector<double>*)value = *(Vector<double>*)(value + Block);
        }

        BeginBlock();
    }
}
