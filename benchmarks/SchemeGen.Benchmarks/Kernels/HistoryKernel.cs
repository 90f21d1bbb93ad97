using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SchemeGen.History;
using SchemeGen.Numerics;

namespace SchemeGen.Benchmarks;

/// <summary>
/// The blocked history against a loop that updates every mode on every step, and against the core's peak.
/// </summary>
internal sealed class HistoryKernel : Benchmark
{
    private const int Window = 8, Steps = 64, Rounds = 5;

    /// <inheritdoc/>
    public override string Usage => "history-kernel [--modes Q] [--unknowns N]";

    /// <inheritdoc/>
    public override string Summary =>
        "The compressed history alone, on one thread; by default Q = 40 and 250,000 unknowns.";

    /// <inheritdoc/>
    public override void Run(Arguments arguments)
    {
        var (count, size) = (arguments.Option("--modes") ?? 40, arguments.Option("--unknowns") ?? 250_000);
        Mode[] modes = [.. Enumerable.Range(0, count).Select(q => new Mode(Math.Exp(-0.3 * q), -Math.Exp(-0.45 * q)))];
        var weights =
            new CompressedWeights([.. Enumerable.Range(0, Window + 1).Select(n => Mode.Sum(modes, n))], modes, 0);
        double[] value = [.. Enumerable.Range(0, size).Select(i => Math.Sin(i))];
        var (blockedSum, plainSum) = (new double[size], new double[size]);
        var plainModes = Array.ConvertAll(modes, _ => new double[size]);
        using var history = new CompressedHistory(weights, size);
        var blocked = Fastest(() => BlockedStep(history, value, blockedSum), Steps);
        var plain = Fastest(() => PlainStep(modes, plainModes, value, plainSum), Steps);
        var (peak, bits) = (Peak<Vector<double>>(), 64 * Vector<double>.Count);

        // For each unknown and step: Q to absorb and Q / 8 to decay, Q + window to project, and 4.5 within the block.
        var flops = 2 * (2.125 * count + Window + 4.5) * size / blocked;
        var gap = blockedSum.Zip(plainSum, (x, y) => Math.Abs(x - y)).Max() / plainSum.Max(Math.Abs);
        Console.Write(Invariant($"blocked {blocked * 1e3:F3} ms a step, plain {plain * 1e3:F3} ms: "));
        Console.WriteLine(Invariant($"{plain / blocked:F2} times as fast"));
        Console.WriteLine(Invariant($"the two sums differ by {gap:G2}"));
        Console.WriteLine(
            Invariant($"{flops / 1e9:F1} of {peak / 1e9:F1} GFLOP/s: {flops / peak:P0} of the {bits}-bit peak"));
        if (Vector512.IsHardwareAccelerated && Peak<Vector512<double>>() is var wide)
        {
            Console.WriteLine(
                Invariant($"{flops / 1e9:F1} of {wide / 1e9:F1} GFLOP/s: {flops / wide:P0} of the 512-bit peak"));
        }
    }

    private static double Fastest(Action step, int steps) => Enumerable.Range(0, Rounds).Min(_ =>
    {
        var clock = Stopwatch.StartNew();
        for (var n = 0; n < steps; n++)
        {
            step();
        }

        return clock.Elapsed.TotalSeconds / steps;
    });

    private static void BlockedStep(CompressedHistory history, double[] value, double[] sum)
    {
        for (var first = 0; first < sum.Length; first += VectorHistory.Grain)
        {
            var part = sum.AsSpan(first, Math.Min(VectorHistory.Grain, sum.Length - first));
            part.Clear();
            history.SubtractSum(first, part);
            history.Write(first, value.AsSpan(first, part.Length));
        }

        history.Commit(Team.Serial);
    }

    // Vectorised, and one pass over each mode: the best that a step can do by itself.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PlainStep(Mode[] modes, double[][] vectors, double[] value, double[] sum)
    {
        Array.Clear(sum);
        var values = MemoryMarshal.Cast<double, Vector<double>>(value.AsSpan());
        var sums = MemoryMarshal.Cast<double, Vector<double>>(sum.AsSpan());
        for (var q = 0; q < modes.Length; q++)
        {
            var (ratio, amplitude) = (Math.Exp(-modes[q].Rate), -modes[q].At(1));
            var (ratios, amplitudes) = (new Vector<double>(ratio), new Vector<double>(amplitude));
            var mode = MemoryMarshal.Cast<double, Vector<double>>(vectors[q].AsSpan());
            for (var i = 0; i < mode.Length; i++)
            {
                sums[i] = Vector.MultiplyAddEstimate(amplitudes, mode[i], sums[i]);
                mode[i] = Vector.MultiplyAddEstimate(ratios, mode[i], values[i]);
            }

            for (var i = mode.Length * Vector<double>.Count; i < sum.Length; i++)
            {
                (sum[i], vectors[q][i]) = (sum[i] + amplitude * vectors[q][i], ratio * vectors[q][i] + value[i]);
            }
        }
    }

    private static double Peak<TVector>()
        where TVector : unmanaged =>
        2e6 * 12 * Unsafe.SizeOf<TVector>() / sizeof(double)
        / Fastest(() => MultiplyAdds<TVector>(1_000_000), 8);

    // Twelve independent chains in registers keep both multiply-add units busy.
    [MethodImpl(Compile.Kernel)]
    private static unsafe TVector MultiplyAdds<TVector>(int rounds)
        where TVector : unmanaged
    {
        var sums = stackalloc TVector[13];
        var w = sums[12] = Simd.Spread<TVector, double>(1.0 / rounds);
        var x = sums[12];
        TVector a = sums[0], b = sums[1], c = sums[2], d = sums[3], e = sums[4], f = sums[5];
        TVector g = sums[6], h = sums[7], i = sums[8], j = sums[9], k = sums[10], l = sums[11];
        for (var round = 0; round < rounds; round++)
        {
            (a, b, c) = (Simd.MultiplyAdd(w, x, a), Simd.MultiplyAdd(w, x, b), Simd.MultiplyAdd(w, x, c));
            (d, e, f) = (Simd.MultiplyAdd(w, x, d), Simd.MultiplyAdd(w, x, e), Simd.MultiplyAdd(w, x, f));
            (g, h, i) = (Simd.MultiplyAdd(w, x, g), Simd.MultiplyAdd(w, x, h), Simd.MultiplyAdd(w, x, i));
            (j, k, l) = (Simd.MultiplyAdd(w, x, j), Simd.MultiplyAdd(w, x, k), Simd.MultiplyAdd(w, x, l));
        }

        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]) = (a, b, c, d, e, f);
        (sums[6], sums[7], sums[8], sums[9], sums[10], sums[11]) = (g, h, i, j, k, l);
        return sums[rounds % 12];
    }
}
