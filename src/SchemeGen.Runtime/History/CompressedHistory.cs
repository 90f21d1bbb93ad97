using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>
/// A window of recent values and one vector for each exponential, touched once in a block of 8 steps. The rows are
/// a ring of blocks, then the modes. When a block is full, the oldest one is absorbed into the modes, and its rows
/// receive what the past gives to each of the next 8 sums. A step adds the few values of its own block to that, and
/// then its value takes the row.
/// </summary>
internal sealed unsafe class CompressedHistory : BlockedHistory
{
    private const int Block = 8;
    private readonly Tiles tiles;
    private readonly RowProduct absorb, project;

    // -W_7, ..., -W_1 for the values of the current block, and -1 for the sum that waits in the next row.
    private readonly double[] reversed = new double[Block];
    private readonly int[] offsets;
    private readonly int ringRows;

    /// <summary>An empty history of <paramref name="size"/> unknowns.</summary>
    public CompressedHistory(CompressedWeights weights, int size)
        : base(weights, Block, WindowRows(weights))
    {
        var (modes, window) = (weights.Modes, WindowRows(weights));
        var lags = weights.First(window + Block);
        ringRows = window + Block;
        absorb = new RowProduct(modes.Length, Block);
        project = new RowProduct(Block, window + modes.Length);
        tiles = new Tiles(Rows(weights), size);
        offsets = new int[ringRows + modes.Length];

        for (var i = 0; i < Block; i++)
        {
            reversed[Block - 1 - i] = i == 0 ? -1 : -lags[i];
            for (var j = 0; j < window; j++)
            {
                project[i, j] = lags[window - j + i];
            }

            for (var q = 0; q < modes.Length; q++)
            {
                absorb.Keep(q) = Math.Exp(-modes[q].Rate * Block);
                absorb[q, i] = Math.Exp(-modes[q].Rate * (Block - 1 - i));
                project[i, window + q] = modes[q].At(window + 1 + i);
                offsets[ringRows + q] = (ringRows + q) * tiles.Width;
            }
        }
    }

    /// <summary>How many vectors a history with these weights holds.</summary>
    public static int Rows(CompressedWeights weights) =>
        WindowRows(weights) + Block
        + (weights.Modes.Length + RowProduct.Group - 1) / RowProduct.Group * RowProduct.Group;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SubtractSum(int first, Span<double> target)
    {
        var (rows, width) = (Count % Block + 1, tiles.Width);
        var blockStart = Count % ringRows + 1 - rows;
        fixed (double* factors = &reversed[Block - rows], result = target)
        {
            for (int done = 0, tile = first / width; done < target.Length; done += width, tile++)
            {
                var columns = Math.Min(width, target.Length - done);
                var ahead = (nint)tiles.Rows * width;
                double* block = tiles.Row(tile, blockStart), part = result + done;
                if (Vector512.IsHardwareAccelerated)
                {
                    AddRows<Vector512<double>>(factors, rows, block, width, ahead, part, columns);
                }
                else
                {
                    AddRows<Vector<double>>(factors, rows, block, width, ahead, part, columns);
                }
            }
        }
    }

    /// <inheritdoc/>
    public override void Write(int first, ReadOnlySpan<double> value) => tiles.Write(Count % ringRows, first, value);

    /// <inheritdoc/>
    public override void Commit(Team team)
    {
        if (++Count % Block == 0)
        {
            TurnRing(team, absorbing: true);
        }
    }

    /// <inheritdoc/>
    public override void Dispose()
    {
        tiles.Dispose();
        base.Dispose();
    }

    /// <inheritdoc/>
    protected override void CopyMode(int q, Span<double> vector, bool inwards) =>
        tiles.Copy(ringRows + q, vector, inwards);

    /// <inheritdoc/>
    protected override void CopyValue(int j, Span<double> vector, bool inwards) =>
        tiles.Copy((j - 1) % ringRows, vector, inwards);

    /// <inheritdoc/>
    protected override void BeginBlock() => TurnRing(Team.Serial, absorbing: false);

    private static int WindowRows(CompressedWeights weights) => (weights.Window + Block - 1) / Block * Block;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRows<TVector>(
        double* factors, int rows, double* block, int width, nint ahead, double* target, int columns)
        where TVector : unmanaged
    {
        var column = 0;
        for (; column <= columns - RowProduct.Strip; column += RowProduct.Strip)
        {
            var result = (TVector*)(target + column);
            TVector s0 = result[0], s1 = result[1], s2 = result[2];
            var row = block + column;
            for (nint j = 0; j < rows; j++, row += width)
            {
                // The same place in the next tile: too far for the processor to foresee.
                if (Sse.IsSupported)
                {
                    Sse.Prefetch1(row + ahead);
                    Sse.Prefetch1(row + ahead + 8);
                    Sse.Prefetch1(row + ahead + RowProduct.Strip - 8);
                }

                RowProduct.AddRow(factors[j], (TVector*)row, ref s0, ref s1, ref s2);
            }

            (result[0], result[1], result[2]) = (s0, s1, s2);
        }

        for (; column < columns; column++)
        {
            for (var j = 0; j < rows; j++)
            {
                target[column] += factors[j] * block[j * width + column];
            }
        }
    }

    private void TurnRing(Team team, bool absorbing)
    {
        for (var j = 0; j < ringRows; j++)
        {
            offsets[j] = (Count % ringRows + j) % ringRows * tiles.Width;
        }

        team.For(tiles.Count, Grain / Tiles.FullWidth, new BlockJob(this, absorbing));
    }

    private readonly struct BlockJob(CompressedHistory history, bool absorbing) : IRangeJob
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int start, int end, int worker)
        {
            var (tiles, offsets, ringRows) = (history.tiles, history.offsets, history.ringRows);
            for (var tile = start; tile < end; tile++)
            {
                var rows = tiles.Row(tile, 0);
                var ahead = (byte*)tiles.Row(tile + 1, 0);
                ahead = absorbing ? history.absorb.Apply(rows, tiles.Width, ringRows, offsets, ahead) : ahead;
                history.project.Apply(rows, tiles.Width, history.Count % ringRows, offsets.AsSpan(Block), ahead);
            }
        }
    }
}
