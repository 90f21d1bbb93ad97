using System.Runtime.CompilerServices;

namespace SchemeGen.Numerics;

/// <summary>Argument checks whose messages name the argument and its value. NaN fails every one.</summary>
internal static class Require
{
    /// <summary>Returns a value that is a finite number.</summary>
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw Refusal(name, "a finite number", value);

    /// <summary>Returns a value that is finite and above 0.</summary>
    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value) ? value : throw Refusal(name, "a finite number above 0", value);

    /// <summary>Returns a value that lies in [min, max].</summary>
    public static double Within(
        double value, double min, double max, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= min && value <= max ? value : throw Refusal(name, Invariant($"between {min} and {max}"), value);

    /// <summary>Returns a whole number that lies in [min, max].</summary>
    public static int Within(int value, int min, int max, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= min && value <= max ? value : throw Refusal(name, Invariant($"between {min} and {max}"), value);

    /// <summary>Returns a whole number that is at least <paramref name="min"/>.</summary>
    public static int AtLeast(int value, int min, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= min ? value : throw Refusal(name, Invariant($"at least {min}"), value);

    /// <summary>The exception for a value that is not what it must be.</summary>
    public static ArgumentOutOfRangeException Refusal(string name, string requirement, double value) =>
        new(name, Invariant($"{name} must be {requirement}, but it is {value}."));
}
