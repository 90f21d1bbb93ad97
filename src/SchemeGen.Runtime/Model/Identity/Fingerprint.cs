using System.Numerics;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// A few sums that stand for many numbers, and agree to rounding if the numbers do. Each <em>channel</em>, such as a
/// component of a system, has its own scale. It is cut into <em>bins</em>, each with the sum of its numbers under
/// pseudo-random weights. Two sums are compared relative to the numbers in them, never to the sums, which may cancel.
/// </summary>
/// <param name="channels">The number of channels.</param>
/// <param name="bins">The number of bins in each.</param>
/// <param name="tolerance">The share of the largest number in a bin by which each of them may differ.</param>
internal sealed class Fingerprint(int channels, int bins, double tolerance = Fingerprint.Rounding)
{
    /// <summary>The tolerance for numbers that differ only by the rounding of another machine.</summary>
    public const double Rounding = 1e-10;

    // A bin may hold nothing but the rounding errors of larger terms, as in the tail of 1 - tanh t. So this much of the
    // tolerance also applies to the largest number of the whole channel.
    private const double Noise = 1e-4;
    private const int VectorBins = 16;

    private readonly Bin[] table = new Bin[channels * bins];
    private readonly double[] reach = new double[bins];
    private long added;
    private double gaps, now;

    /// <summary>The number of bins in a channel.</summary>
    public int Bins => bins;

    /// <summary>Numbers that each have their own scale.</summary>
    public static Fingerprint OfEach(ReadOnlySpan<double> values)
    {
        var fingerprint = new Fingerprint(values.Length, 1);
        for (var i = 0; i < values.Length; i++)
        {
            fingerprint.Add(i, 0, values[i]);
        }

        return fingerprint;
    }

    /// <summary>Values of one quantity.</summary>
    public static Fingerprint Of(
        long count, Func<long, double> value, double tolerance = Rounding, int bins = VectorBins)
    {
        var fingerprint = new Fingerprint(1, bins, tolerance);
        for (long i = 0; i < count; i++)
        {
            fingerprint.Add(0, (int)(i * bins / count), value(i));
        }

        return fingerprint;
    }

    /// <summary>Positive values, of which the smallest count as much as the largest.</summary>
    public static Fingerprint OfLogarithms(long count, Func<long, double> value)
    {
        var fingerprint = new Fingerprint(1, VectorBins);
        for (long i = 0; i < count; i++)
        {
            fingerprint.Add(0, (int)(i * VectorBins / count), Math.Log(value(i)), 1);
        }

        return fingerprint;
    }

    /// <summary>A number in [0, 1) that is the same on every machine: SplitMix64 of the index.</summary>
    public static double Uniform(long index)
    {
        var z = (ulong)(index + 1) * 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return (long)((z ^ (z >> 31)) >> 11) * (1.0 / (1L << 53));
    }

    /// <summary>Such a number of either sign, with a magnitude from 1/2 to 1.</summary>
    public static double Weight(long index) => Uniform(index) is var x && x < 0.5 ? x - 1 : x;

    /// <summary>Whole numbers, which must agree exactly, as a short text.</summary>
    public static string Digest(ReadOnlySpan<int> values)
    {
        var hash = 0UL;
        foreach (var value in values)
        {
            hash = BitOperations.RotateLeft((hash + (uint)value + 1) * 0x9E3779B97F4A7C15, 29);
        }

        return Invariant($"{hash:x16}");
    }

    /// <summary>Adds the next number, whose rounding is relative to itself.</summary>
    public void Add(int channel, int bin, double value) => Add(channel, bin, value, Math.Abs(value));

    /// <summary>Adds the next number. Of one that is not finite, only the place in the sequence counts.</summary>
    public void Add(int channel, int bin, double value, double size)
    {
        var weight = Weight(added++);
        ref var entry = ref table[channel * bins + bin];
        entry.Count++;
        if (double.IsFinite(value))
        {
            (entry.Sum, entry.Largest) = (entry.Sum + weight * value, Math.Max(entry.Largest, size));
            entry.Moment = Math.Max(entry.Moment, size * now);
        }
        else
        {
            gaps += weight;
        }
    }

    /// <summary>
    /// Notes that the next numbers of a bin are from so long after the start. One far nearer to the start raises its
    /// noise only in proportion to their times, so that a pole at the start hides nothing.
    /// </summary>
    public void Reach(int bin, double elapsed) => (now, reach[bin]) = (elapsed, Math.Max(reach[bin], elapsed));

    /// <summary>Writes the sums, each with the error that it allows. All processes must do so together.</summary>
    public void Write(Archive archive, Func<double, double> meanOverProcesses)
    {
        // One process may see only the tail of a field.
        double Shared(double own) => channels > 1 ? own : Math.Max(own, meanOverProcesses(own));
        var sizes = Array.ConvertAll(table, bin => (Shared(bin.Largest), Shared(bin.Moment)));
        archive.TransferCount(table.Count(bin => bin.Count > 0));
        for (var k = 0; k < table.Length; k++)
        {
            if (table[k].Count > 0)
            {
                var size = table[k].Largest + Noise * Surroundings(sizes.AsSpan(k - k % bins, bins), k % bins);
                archive.Transfer(table[k].Sum);
                archive.Transfer(tolerance * size * Math.Sqrt(table[k].Count));
            }
        }

        archive.Transfer(gaps);
    }

    /// <summary>Reads what was written, and says whether it agrees.</summary>
    /// <param name="archive">The archive.</param>
    /// <param name="elapsed">If not, the time that the first differing bin reaches, or else 0.</param>
    public bool Matches(Archive archive, out double elapsed)
    {
        elapsed = 0;
        if (archive.TransferCount(0) != table.Count(bin => bin.Count > 0))
        {
            return false;
        }

        for (var k = 0; k < table.Length; k++)
        {
            if (table[k].Count > 0 && (archive.Transfer(0.0), archive.Transfer(0.0)) is var (sum, allowed)
                && !sum.Equals(table[k].Sum) && !(Math.Abs(sum - table[k].Sum) <= allowed))
            {
                elapsed = reach[k % bins];
                return false;
            }
        }

        return archive.Transfer(0.0) == gaps;
    }

    private double Surroundings(ReadOnlySpan<(double Largest, double Moment)> sizes, int bin)
    {
        var (largest, near) = (0.0, Noise * reach[bin]);
        foreach (var (size, moment) in sizes)
        {
            largest = Math.Max(largest, near > 0 ? Math.Min(size, moment / near) : size);
        }

        return largest;
    }

    private struct Bin
    {
        // The moment is the largest product of a size and its time since the start.
        public double Sum, Largest, Moment;
        public long Count;
    }
}
