using System.Runtime.CompilerServices;
using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Algorithm 3 of Zhang, Zeng, Jiang and Zhang. When step n begins, mode q holds the integral of
/// exp(-rate_q (t_(n-2) - s)) times the pieces up to t_(n-2), and piece n - 1 is summed exactly. A mode that dies
/// within a step rests while that step is the newest, since it forgets all before. On an adaptive grid, faster modes
/// are added when a step is too short for those there are.
/// </summary>
internal sealed class CompressedPieces : PieceHistory, IDisposable
{
    private readonly TimeGrid grid;
    private readonly double tempering, tolerance;
    private readonly Team team;
    private readonly PieceKernel kernel;
    private readonly double[] block;
    private double[] weighed = [];
    private PowerModes fit;
    private ModeTiles tiles;
    private StepMoments previous, current;

    /// <summary>An empty history.</summary>
    public CompressedPieces(
        TimeGrid grid,
        double tempering,
        OrderGroup group,
        PieceKernel kernel,
        PowerModes fit,
        double tolerance,
        Team team)
        : base(group)
    {
        (this.grid, this.tempering, this.tolerance, this.team) = (grid, tempering, tolerance, team);
        (this.kernel, this.fit, block) = (kernel, fit, new double[kernel.Width * kernel.Width]);
        (previous, current) = (new(fit.Modes, kernel), new(fit.Modes, kernel));
        tiles = new ModeTiles(fit.Modes.Length, kernel.Width, group.Length);
    }

    /// <summary>The number of exponentials.</summary>
    public int Modes => fit.Modes.Length;

    /// <inheritdoc/>
    public override void Evaluate(in TimeStep step, double[][] sums)
    {
        if (step.Index == 1)
        {
            foreach (var sum in sums)
            {
                Own(sum).Clear();
            }

            return;
        }

        var before = grid.Step(step.Index - 1);
        var count = Awake(before);
        previous.Update(before, count);
        current.Update(step.Length, count, previous);
        SetProjection(count);
        tiles.Sum(team, Banks(count), sums, Start);
    }

    /// <inheritdoc/>
    public override void Transfer(Archive archive, int n)
    {
        archive.Expect(1, "as the kind of history");
        if (archive.Transfer(tolerance) is var stored && stored != tolerance)
        {
            throw new InvalidDataException(
                Invariant($"its HistoryTolerance is {stored}, where this run has {tolerance}"));
        }

        if (grid.IsAdaptive)
        {
            Extend(archive.TransferCount(fit.Modes.Length), isEmpty: archive.IsReading);
        }

        archive.Expect(fit.Modes.Length, "exponentials");
        var vector = new double[Size];
        for (var row = 0; row < kernel.Width + fit.Modes.Length; row++)
        {
            tiles.CopyState(row, vector, inwards: false);
            archive.Transfer(vector);
            tiles.CopyState(row, vector, inwards: true);
        }
    }

    /// <inheritdoc/>
    public override void Revise(double[][] piece) => tiles.Replace(team, banks: 0, piece, Start);

    /// <inheritdoc/>
    public void Dispose() => tiles.Dispose();

    /// <inheritdoc/>
    protected override void Add(in TimeStep step, double[][] piece)
    {
        if (grid.IsAdaptive && fit.CountFor(step.Length) is var needed && needed > fit.Modes.Length)
        {
            // A bank to spare saves copying again soon. The first step is seldom followed by shorter ones.
            var isFirst = step.Index == 1;
            Extend(isFirst ? Banks(needed) * ModeTiles.Bank : needed + ModeTiles.Bank, isEmpty: isFirst);
        }

        var count = step.Index > 1 ? Awake(step.Length) : 0;
        if (count > 0)
        {
            previous.Update(grid.Step(step.Index - 1), count);
            SetAbsorption(count);
        }

        (previous, current) = (current, previous);
        tiles.Replace(team, Banks(count), piece, Start);
    }

    private static int Banks(int count) => (count + ModeTiles.Bank - 1) / ModeTiles.Bank;

    // The modes, in whole banks, that outlive a step of this length.
    private int Awake(double step)
    {
        var (modes, count) = (fit.Modes, 0);
        while (count < modes.Length && modes[count].Rate * step <= fit.Reach)
        {
            count += ModeTiles.Bank;
        }

        return Math.Min(count, modes.Length);
    }

    private void Extend(int count, bool isEmpty)
    {
        if (count <= fit.Modes.Length)
        {
            return;
        }

        MemoryBudget.Demand(
            (double)count * Size,
            Invariant($"A compressed history of {count} exponentials on {Size} unknowns"),
            "Use a coarser mesh, or a larger tolerance.",
            native: (double)count * Size);
        using var old = tiles;
        tiles = new ModeTiles(count, kernel.Width, Size);
        var vector = new double[Size];
        for (var row = 0; row < kernel.Width + fit.Modes.Length && !isEmpty; row++)
        {
            old.CopyState(row, vector, inwards: false);
            tiles.CopyState(row, vector, inwards: true);
        }

        fit = fit.Extended(count);
        (previous, current) = (new(fit.Modes, kernel), new(fit.Modes, kernel));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetProjection(int count)
    {
        var width = kernel.Width;
        var (before, now) = (Math.Exp(-tempering * previous.Step), Math.Exp(-tempering * current.Step));
        kernel.FillBlock(current.Step, 0, previous.Step, block);
        for (var k = 0; k < block.Length; k++)
        {
            tiles.Near[k / width, k % width] = now * block[k];
        }

        weighed = weighed.Length < count * width ? new double[current.Sums.Length] : weighed;
        kernel.Weigh(fit, current.Sums.AsSpan(0, count * width), weighed);
        for (var q = 0; q < count; q++)
        {
            tiles.Project(q / ModeTiles.Bank)
                .SetSource(q % ModeTiles.Bank, before * now * previous.Decay[q], weighed.AsSpan(q * width, width));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetAbsorption(int count)
    {
        var (width, length, moments) = (kernel.Width, previous.Step, previous.Moments);
        var before = Math.Exp(-tempering * length);
        for (var q = 0; q < count; q++)
        {
            tiles.Absorb(q / ModeTiles.Bank)
                .SetTarget(q % ModeTiles.Bank, before * previous.Decay[q], length, moments.AsSpan(q * width, width));
        }
    }

    // The moments of the slowest modes on a step of one length.
    private sealed class StepMoments(Mode[] modes, PieceKernel kernel)
    {
        private int known;

        public double Step { get; private set; }

        public double[] Decay { get; } = new double[modes.Length];

        public double[] Moments { get; } = new double[modes.Length * kernel.Width];

        public double[] Sums { get; } = new double[modes.Length * kernel.Width];

        public void Update(double step, int count, StepMoments? other = null)
        {
            var width = kernel.Width;
            if (step != Step && step == other?.Step)
            {
                (Step, known) = (step, other.known);
                other.Decay.AsSpan(0, known).CopyTo(Decay);
                other.Moments.AsSpan(0, known * width).CopyTo(Moments);
                other.Sums.AsSpan(0, known * width).CopyTo(Sums);
            }

            for ((known, Step) = (step == Step ? known : 0, step); known < count; known++)
            {
                var z = (modes[known].Rate + kernel.Tempering) * step;
                Decay[known] =
                    kernel.FillMoments(z, Moments.AsSpan(known * width, width), Sums.AsSpan(known * width, width));
            }
        }
    }
}
