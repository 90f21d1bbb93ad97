using System.Numerics;
using static MathNet.Numerics.SpecialFunctions;

namespace SchemeGen.Tests.Draws;

/// <summary>A forcing whose Laplace transform is known.</summary>
internal abstract record Drive
{
    public abstract Complex Transform(Complex s);

    /// <summary>What a grid can know of it on one step: the mean of a power, and a sample of anything else.</summary>
    public abstract double OnStep(double from, double to);

    /// <summary>The forcing g(t / end).</summary>
    public abstract Forcing Stretched(double end);
}

/// <summary>Amplitude t^Exponent.</summary>
internal sealed record Power(double Amplitude, double Exponent) : Drive
{
    public override Complex Transform(Complex s) => Amplitude * Gamma(Exponent + 1) * Complex.Pow(s, -Exponent - 1);

    public override double OnStep(double from, double to) =>
        Amplitude * (Math.Pow(to, Exponent + 1) - Math.Pow(from, Exponent + 1)) / ((Exponent + 1) * (to - from));

    public override Forcing Stretched(double end) => Amplitude * Math.Pow(end, -Exponent) * Forcing.Power(Exponent);

    public override string ToString() => $"{Amplitude:G3} t^{Exponent:G3}";
}

/// <summary>A Dirac mass at the start.</summary>
internal sealed record Impulse(double Amplitude) : Drive
{
    public override Complex Transform(Complex s) => Amplitude;

    public override double OnStep(double from, double to) => from == 0 ? Amplitude / to : 0;

    public override Forcing Stretched(double end) => Amplitude * end * Forcing.Dirac;

    public override string ToString() => $"{Amplitude:G3} Dirac";
}

/// <summary>An early dose: Amplitude x^Degree exp(-x), where x = t / Width.</summary>
internal sealed record Pulse(double Amplitude, double Width, int Degree) : Drive
{
    public override Complex Transform(Complex s) =>
        Amplitude * Width * Factorial(Degree) / Complex.Pow(1 + Width * s, Degree + 1);

    public override double OnStep(double from, double to) => At(to);

    public override Forcing Stretched(double end) => Forcing.From(t => At(t / end));

    public override string ToString() => $"{Amplitude:G3} x^{Degree} exp(-x) with x = t/{Width}";

    private double At(double t) => Amplitude * Math.Pow(t / Width, Degree) * Math.Exp(-t / Width);
}
