using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>
/// The compressed history of one unknown, in vector registers along time. Each value is spread over the sums that
/// remain in its block of 16 steps; a full block then gives the next 16 sums by two small matrix products.
/// </summary>
internal sealed class ScalarHistory : BlockedHistory
{
    private const int Block = 16;

    // The state: the sums of this block, the modes, the window (oldest first) and the values of this block.
    private readonly double[] state;
    private readonly double[] spread = new double[Block * Block];
    private readonly double[] decay, absorb, project;
    private readonly int modeCount, window;
    private readonly double firstLag;

    /// <summary>An empty history.</summary>
    public ScalarHistory(CompressedWeights weights)
        : base(weights, Block, weights.Window)
    {
        var modes = weights.Modes;
        (modeCount, window) = ((modes.Length + Block - 1) / Block * Block, weights.Window);
        state = new double[Block + modeCount + window + Block];
        (decay, absorb) = (new double[modeCount], new double[modeCount * Block]);
        project = new double[(modeCount + window) * Block];
        var lags = weights.First(window + Block);
        firstLag = lags[1];
        for (var i = 0; i < Block; i++)
        {
            // The first lag is left to Sum, which keeps the vector work off the path from one step to the next.
            for (var j = 0; j < i - 1; j++)
            {
                spread[j * Block + i] = lags[i - j];
            }

            for (var j = 0; j < window; j++)
            {
                project[(modeCount + j) * Block + i] = window - j + i > 1 ? lags[window - j + i] : 0;
            }

            for (var q = 0; q < modes.Length; q++)
            {
                decay[q] = Math.Exp(-modes[q].Rate * Block);
                absorb[(q / Block * Block + i) * Block + q % Block] = Math.Exp(-modes[q].Rate * (Block - 1 - i));
                project[q * Block + i] = modes[q].At(window + 1 + i);
            }
        }
    }

    private int Newest => state.Length - Block + (Count & (Block - 1));

    /// <summary>The sum for the next step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => double.MultiplyAddEstimate(firstLag, state[Newest - 1], state[Count & (Block - 1)]);

    /// <summary>Writes and commits a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(double value)
    {
        var position = Count & (Block - 1);
        state[Newest] = value;
        ref var sums = ref MemoryMarshal.GetArrayDataReference(state);
        ref var shares = ref spread[position * Block];
        var factor = new Vector<double>(value);
        for (var i = 0; i < Block; i += Vector<double>.Count)
        {
            var sum = Vector.LoadUnsafe(ref sums, (nuint)i);
            Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref shares, (nuint)i), sum).StoreUnsafe(ref sums, (nuint)i);
        }

        Count++;
        if (position == Block - 1)
        {
            EndBlock();
        }
    }

    /// <inheritdoc/>
    public override void SubtractSum(int first, Span<double> target) => target[0] -= Sum();

    /// <inheritdoc/>
    public override void Write(int first, ReadOnlySpan<double> value) => state[Newest] = value[0];

    /// <inheritdoc/>
    public override void Commit(Team team) => Append(state[Newest]);

    /// <inheritdoc/>
    protected override void CopyMode(int q, Span<double> vector, bool inwards) => Copy(Block + q, vector, inwards);

    /// <inheritdoc/>
    protected override void CopyValue(int j, Span<double> vector, bool inwards) =>
        Copy(Newest - 1 - (Count - j), vector, inwards);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override void BeginBlock()
    {
        state.AsSpan(0, Block).Clear();
        AddProduct(ref project[0], state.AsSpan(Block, modeCount + window), ref state[0]);
    }

    private void Copy(int index, Span<double> vector, bool inwards) =>
        state[index] = vector[0] = inwards ? vector[0] : state[index];

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void EndBlock()
    {
        var values = state.AsSpan(Block + modeCount);
        for (var q = 0; q < modeCount; q += Vector<double>.Count)
        {
            (new Vector<double>(decay, q) * new Vector<double>(state, Block + q)).CopyTo(state, Block + q);
        }

        for (var q = 0; q < modeCount; q += Block)
        {
            AddProduct(ref absorb[q * Block], values[..Block], ref state[Block + q]);
        }

        values[Block..].CopyTo(values);
        BeginBlock();
    }

    // y += A x, for a matrix of 16 rows that is stored by columns.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddProduct(ref double matrix, ReadOnlySpan<double> x, ref double y)
    {
        var width = (nuint)Vector<double>.Count;
        for (nuint row = 0; row < Block; row += 2 * width)
        {
            var (s0, s1) = (Vector.LoadUnsafe(ref y, row), Vector.LoadUnsafe(ref y, row + width));
            Vector<double> s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
            ref var column = ref Unsafe.Add(ref matrix, row);
            var j = 0;
            for (; j < x.Length - 3; j += 4, column = ref Unsafe.Add(ref column, 4 * Block))
            {
                Accumulate(x[j], ref column, 0, ref s0, ref s1);
                Accumulate(x[j + 1], ref column, Block, ref s2, ref s3);
                Accumulate(x[j + 2], ref column, 2 * Block, ref s4, ref s5);
                Accumulate(x[j + 3], ref column, 3 * Block, ref s6, ref s7);
            }

            for (; j < x.Length; j++, column = ref Unsafe.Add(ref column, Block))
            {
                Accumulate(x[j], ref column, 0, ref s0, ref s1);
            }

            (s0 + s2 + (s4 + s6)).StoreUnsafe(ref y, row);
            (s1 + s3 + (s5 + s7)).StoreUnsafe(ref y, row + width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(double x, ref double column, nuint at, ref Vector<double> low, ref Vector<double> high)
    {
        var factor = new Vector<double>(x);
        low = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref column, at), low);
        high = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref column, at + (nuint)Vector<double>.Count), high);
    }
}
