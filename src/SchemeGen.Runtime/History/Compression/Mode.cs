namespace SchemeGen.History;

/// <summary>The term Amplitude exp(-Rate x) of a sum of exponentials.</summary>
internal readonly record struct Mode(double Rate, double Amplitude)
{
    /// <summary>The value of the term.</summary>
    public double At(double x) => Amplitude * Math.Exp(-Rate * x);

    /// <summary>The value of a sum of terms.</summary>
    public static double Sum(ReadOnlySpan<Mode> modes, double x)
    {
        var sum = 0.0;
        foreach (var mode in modes)
        {
            sum += mode.At(x);
        }

        return sum;
    }
}
