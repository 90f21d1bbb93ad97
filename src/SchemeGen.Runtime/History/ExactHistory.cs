using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.IntegralTransforms;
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
    private readonly Dictionary<int, Complex[]> spectra = [];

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
            Convolve(Count & -Count, team);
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

    private void Convolve(int length, Team team)
    {
        var spectrum = Spectrum(length);
        var ahead = Math.Min(length, weights.Length - 1 - Count);
        var buffers = new Complex[team.Threads][];
        team.For(series.Length, 4, (start, end, worker) =>
        {
            var buffer = buffers[worker] ??= new Complex[2 * length];
            foreach (var past in series.AsSpan(start..end))
            {
                for (var j = 0; j < length; j++)
                {
                    (buffer[j], buffer[length + j]) = (past[Count - length + j], 0);
                }

                Fourier.Forward(buffer, FourierOptions.Matlab);
                for (var j = 0; j < buffer.Length; j++)
                {
                    buffer[j] *= spectrum[j];
                }

                Fourier.Inverse(buffer, FourierOptions.Matlab);
                for (var j = 0; j < ahead; j++)
                {
                    past[Count + j] += buffer[length + j].Real;
                }
            }
        });
    }

    private Complex[] Spectrum(int length)
    {
        if (!spectra.TryGetValue(length, out var spectrum))
        {
            spectra[length] = spectrum = new Complex[2 * length];
            for (var n = 1; n < Math.Min(spectrum.Length, weights.Length); n++)
            {
                spectrum[n] = weights[n];
            }

            Fourier.Forward(spectrum, FourierOptions.Matlab);
        }

        return spectrum;
    }
}
