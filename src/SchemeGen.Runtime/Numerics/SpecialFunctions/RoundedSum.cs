namespace SchemeGen.Numerics;

/// <summary>A sum with the sum of its terms' magnitudes, to which its rounding error is proportional.</summary>
internal readonly record struct RoundedSum(double Value, double Magnitude)
{
    public RoundedSum Plus(double term) => new(Value + term, Magnitude + Math.Abs(term));
}
