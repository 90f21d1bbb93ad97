using System.Globalization;

namespace SchemeGen.Tests.Draws;

/// <summary>Random choices that depend on the seed alone, on every platform: the SplitMix64 generator.</summary>
internal sealed class Dice(int seed)
{
    private ulong state = (ulong)seed;

    public bool Chance(double probability) => Next() < probability;

    public int Below(int count) => (int)(Next() * count);

    public T OneOf<T>(params T[] choices) => choices[Below(choices.Length)];

    public double Between(double low, double high) => Rounded(low + (high - low) * Next());

    public double LogBetween(double low, double high) => Rounded(low * Math.Pow(high / low, Next()));

    // Three digits, so that a printed number is the number.
    private static double Rounded(double x) =>
        double.Parse(x.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private double Next()
    {
        var z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return Math.ScaleB((z ^ (z >> 31)) >> 11, -53);
    }
}
