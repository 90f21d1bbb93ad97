using System.Runtime.InteropServices;
using SchemeGen.Numerics;

namespace SchemeGen.History;

/// <summary>
/// Weights that are listed up to the lag <see cref="Window"/> and are a sum of exponentials beyond it.
/// </summary>
/// <param name="Leading">W_0 to W_Window.</param>
/// <param name="Modes">The exponentials.</param>
/// <param name="Error">The largest relative error that the check against the true weights found.</param>
internal sealed record CompressedWeights(double[] Leading, Mode[] Modes, double Error)
{
    /// <summary>The longest listed lag.</summary>
    public int Window => Leading.Length - 1;

    /// <summary>W_0 to W_(count - 1).</summary>
    public double[] First(int count)
    {
        var weights = new double[count];
        for (var n = 0; n < count; n++)
        {
            weights[n] = n <= Window ? Leading[n] : Mode.Sum(Modes, n);
        }

        return weights;
    }

    /// <summary>Writes these weights, or returns the ones read.</summary>
    public CompressedWeights Transfer(Archive archive)
    {
        var (leading, modes) = (Leading, Modes);
        Array.Resize(ref leading, Math.Max(2, archive.TransferCount(leading.Length)));
        archive.Transfer(leading);
        Array.Resize(ref modes, archive.TransferCount(modes.Length));
        archive.Transfer(MemoryMarshal.Cast<Mode, double>(modes.AsSpan()));
        return new(leading, modes, Error);
    }

    /// <summary>The weights times exp(-rate n).</summary>
    public CompressedWeights Tempered(double rate) => rate == 0 ? this : new(
        [.. Leading.Select((weight, n) => weight * Math.Exp(-rate * n))],
        Array.ConvertAll(Modes, mode => mode with { Rate = mode.Rate + rate }),
        Error);
}
