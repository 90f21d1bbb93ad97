namespace SchemeGen.Numerics;

/// <summary>Functions of exp and log whose plain formulas cancel near 0.</summary>
internal static class Exponential
{
    /// <summary>(1 - exp(-z)) / z: the mean of exp(-z x) over (0, 1).</summary>
    public static double Mean(double z) => Mean(z, Math.Exp(-z));

    /// <summary>The same, given exp(-z). Dividing by its logarithm, not by z, cancels its rounding error.</summary>
    public static double Mean(double z, double decay) =>
        decay == 1 ? 1 : (1 - decay) / (Math.Abs(z) < 0.5 ? -Math.Log(decay) : z);

    /// <summary>log(1 + x).</summary>
    public static double LogOnePlus(double x) => 1 + x is var sum && sum == 1 ? x : Math.Log(sum) * (x / (sum - 1));
}
