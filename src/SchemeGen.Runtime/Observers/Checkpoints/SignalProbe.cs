using System.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Samples a <see cref="Signal"/> at times within a grid. The <em>slots</em> are the start, some times that halve their
/// way towards it, and then a few times in each step, its end included. Sample k is point k mod P in slot k div P.
/// </summary>
internal sealed class SignalProbe
{
    private const int EarlySlots = 16, MostSlotsInStep = 8, LeastStride = 16, MostBins = 32;
    private const int StateSamples = 4096, Depths = 48;

    // The first steps may read their data from a few steps ahead.
    private const int LookAhead = 8;

    private readonly Signal signal;
    private readonly TimeGrid grid;
    private readonly StateRange? states;
    private readonly long budget, points;
    private readonly int slotsInStep;
    private readonly double[] u, values;
    private readonly Fingerprint past;
    private long swept;

    /// <summary>A probe that has taken no samples yet.</summary>
    /// <param name="signal">The function.</param>
    /// <param name="grid">The times.</param>
    /// <param name="budget">A number of values that costs little beside any run.</param>
    /// <param name="states">For a reaction, the fixed range of states at which it is sampled through time.</param>
    public SignalProbe(Signal signal, TimeGrid grid, int budget, StateRange? states)
    {
        (this.signal, this.grid, this.states) = (signal, grid, states);
        (this.budget, points) = (Math.Max(256, budget / signal.Width), Math.Max(1, signal.Points));
        slotsInStep = (int)Math.Clamp(this.budget / (points * grid.Steps), 1, MostSlotsInStep);
        (u, values, past) = (new double[signal.Width], new double[signal.Width], NewFingerprint());
    }

    /// <summary>What a refusal calls the function.</summary>
    public string Name => signal.Name;

    /// <summary>The budget spread over the whole grid, with all points at step 1 and many at the end.</summary>
    public Fingerprint WholeGrid => field ??= Survey();

    /// <summary>
    /// The samples up to step n, on which the saved state depends: all as far as the budget goes, and then a share that
    /// costs little beside the steps. Each is taken once, so n must not fall.
    /// </summary>
    public Fingerprint UpTo(int n)
    {
        var end = EndOf(Math.Min(Math.Max(n, LookAhead), grid.Steps));
        Sweep(past, swept, Math.Min(end, budget), 1);
        Sweep(past, Math.Max(swept, budget), end, Math.Max(LeastStride, (long)Math.Sqrt(points) / 2));
        swept = end;
        return past;
    }

    /// <summary>A reaction at times up to step n, over a range of states and over ever smaller parts of it.</summary>
    public Fingerprint Over(StateRange range, int n)
    {
        var (fingerprint, slots) = (NewFingerprint(), EndOf(n) / points);
        var count = signal.Points == 0 ? 0 : Math.Max(Math.Max(32, StateSamples / signal.Width), points / LeastStride);
        for (long k = 0; k < count; k++)
        {
            var depth = k % 2 == 0 ? 0 : (int)(k / 2 % Depths);
            var t = Time((long)(Fingerprint.Uniform(2 * k) * slots)).Time;
            Sample((int)(Fingerprint.Uniform(2 * k + 1) * points), t, range, k, depth);
            AddValues(fingerprint, depth / 4 * fingerprint.Bins / MostBins);
        }

        return fingerprint;
    }

    private Fingerprint NewFingerprint(int bins = MostBins) =>
        new(signal.Width, Math.Clamp(2048 / signal.Width, 1, bins));

    private long EndOf(int n) => (EarlySlots + 1 + (long)n * slotsInStep) * points;

    private Fingerprint Survey()
    {
        var (fingerprint, first, last) = (NewFingerprint(MostBins / 4), EndOf(1), EndOf(grid.Steps));
        Sweep(fingerprint, first - points, first, 1);
        Sweep(fingerprint, 0, last - points, 1 + last / budget);
        Sweep(fingerprint, last - points, last, 1 + points / budget);
        return fingerprint;
    }

    private void Sweep(Fingerprint fingerprint, long from, long to, long stride)
    {
        // Without a common factor, the samples come round to every point.
        while (BigInteger.GreatestCommonDivisor(stride, points) > 1)
        {
            stride++;
        }

        var (slot, t, bin) = (-1L, 0.0, 0);
        for (var k = (from + stride - 1) / stride * stride; k < to && signal.Points > 0; k += stride)
        {
            if (k / points != slot)
            {
                slot = k / points;
                (t, var elapsed) = Time(slot);
                bin = Math.Min(64 - BitOperations.LeadingZeroCount((ulong)slot), MostBins - 1)
                    * fingerprint.Bins / MostBins;
                fingerprint.Reach(bin, elapsed);
            }

            Sample((int)(k - slot * points), t, states, k, 0);
            AddValues(fingerprint, bin);
        }
    }

    private (double Time, double Elapsed) Time(long slot)
    {
        if (slot <= EarlySlots)
        {
            var early = Math.ScaleB(grid.Step(1) / slotsInStep, (int)slot - EarlySlots - 1);
            return slot == 0 ? (grid.Start, 0) : (grid.After(early), early);
        }

        var (whole, part) = Math.DivRem(slot - EarlySlots, slotsInStep);
        var elapsed = grid.Elapsed((int)whole) + (part == 0 ? 0 : grid.Step((int)whole + 1) * part / slotsInStep);
        return (Math.Min(part == 0 ? grid[(int)whole] : grid.After(elapsed), grid.End), elapsed);
    }

    private void Sample(int point, double t, StateRange? range, long index, int depth)
    {
        range?.Draw(index, depth, u);
        if (!TrySample(point, t) && range is not null)
        {
            range.Last.CopyTo(u, 0);
            TrySample(point, t);
        }
    }

    private bool TrySample(int point, double t)
    {
        try
        {
            signal.Sample(point, t, u, values);
        }
        catch (Exception)
        {
            Array.Fill(values, double.NaN);
        }

        return Array.TrueForAll(values, double.IsFinite);
    }

    private void AddValues(Fingerprint fingerprint, int bin)
    {
        for (var channel = 0; channel < values.Length; channel++)
        {
            fingerprint.Add(channel, bin, values[channel]);
        }
    }
}
