using System.Numerics;
using System.Runtime.CompilerServices;

namespace SchemeGen.Numerics;

/// <summary>
/// Circular convolution with one sequence, by FFT. A convolution does not care in which order the spectrum lies, so
/// these transforms skip the bit reversal; and they recurse, so that they stay in the cache. That makes them several
/// times as fast as a general FFT, and they allocate nothing.
/// </summary>
internal sealed class CircularConvolution
{
    // For each length n = 2, 4, ...: exp(-2 pi i k / n) for k < n / 2, from index n / 2 on.
    private readonly Complex[] twiddles, spectrum;

    /// <summary>The convolution with the kernel's entries from a given lag on, padded to a power of two.</summary>
    public CircularConvolution(ReadOnlySpan<double> kernel, int firstLag, int length)
    {
        (twiddles, spectrum) = (new Complex[length], new Complex[length]);
        for (var k = 0; k < length / 2; k++)
        {
            var (sin, cos) = double.SinCosPi(-2.0 * k / length);
            twiddles[length / 2 + k] = new Complex(cos, sin);
        }

        for (var i = length / 2 - 1; i > 0; i--)
        {
            twiddles[i] = twiddles[2 * i];
        }

        for (var n = firstLag; n < Math.Min(length, kernel.Length); n++)
        {
            spectrum[n] = kernel[n] / length;
        }

        Forward(spectrum);
    }

    /// <summary>The period.</summary>
    public int Length => spectrum.Length;

    /// <summary>
    /// Replaces one period of a sequence by its convolution. The real and imaginary parts stay apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<Complex> values)
    {
        Forward(values);
        for (var k = 0; k < values.Length; k++)
        {
            values[k] *= spectrum[k];
        }

        Backward(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(Span<Complex> x)
    {
        var half = x.Length / 2;
        for (var k = 0; k < half; k++)
        {
            var (low, high) = (x[k], x[half + k]);
            x[k] = low + high;
            x[half + k] = (low - high) * twiddles[half + k];
        }

        if (half > 1)
        {
            Forward(x[..half]);
            Forward(x[half..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Span<Complex> x)
    {
        var half = x.Length / 2;
        if (half > 1)
        {
            Backward(x[..half]);
            Backward(x[half..]);
        }

        for (var k = 0; k < half; k++)
        {
            var (low, high) = (x[k], x[half + k] * Complex.Conjugate(twiddles[half + k]));
            x[k] = low + high;
            x[half + k] = low - high;
        }
    }
}
