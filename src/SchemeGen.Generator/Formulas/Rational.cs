using System.Globalization;
using System.Numerics;

namespace SchemeGen.Generator.Formulas;

/// <summary>An exact fraction in lowest terms, with a positive denominator.</summary>
internal sealed record Rational
{
    private static readonly Rational Zero = new(0, 1);
    private static readonly Rational One = new(1, 1);

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
        {
            throw new FaultException(Rules.Undefined, "This divides by zero.");
        }

        var divisor = denominator.IsOne ? 1 : BigInteger.GreatestCommonDivisor(numerator, denominator);
        divisor = denominator.Sign < 0 ? -divisor : divisor;
        Numerator = divisor.IsOne ? numerator : numerator / divisor;
        Denominator = divisor.IsOne ? denominator : denominator / divisor;
        if (BigInteger.Max(BigInteger.Abs(Numerator), Denominator) is var size && size > long.MaxValue)
        {
            var digits = (int)BigInteger.Log10(size);
            Limits.Require(digits, Limits.Digits, "The number of digits of an exact value");
            Limits.Spend(digits / 16);
        }
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator { get; }

    public int Sign => Numerator.Sign;

    public bool IsWhole => Denominator.IsOne;

    public Rational Magnitude => Sign < 0 ? -this : this;

    /// <summary>The value, if it is a whole number small enough to count with.</summary>
    public int? AsInt => IsWhole && BigInteger.Abs(Numerator) <= 1_000_000 ? (int)Numerator : null;

    public static implicit operator Rational(int value) => value == 0 ? Zero : value == 1 ? One : new(value, 1);

    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator);

    public static Rational operator +(Rational a, Rational b) =>
        new(a.Numerator * b.Denominator + b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) =>
        new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) =>
        new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    /// <summary>The largest positive fraction of which both are whole multiples.</summary>
    public static Rational CommonDivisor(Rational a, Rational b) => new(
        BigInteger.GreatestCommonDivisor(a.Numerator * b.Denominator, b.Numerator * a.Denominator),
        a.Denominator * b.Denominator);

    public static Rational Factorial(int n) => n <= 1 ? 1 : n * Factorial(n - 1);

    /// <summary>The power with an exponent that is not negative; 0^0 is 1.</summary>
    public Rational Pow(int exponent) =>
        new(BigInteger.Pow(Numerator, exponent), BigInteger.Pow(Denominator, exponent));

    public double ToDouble()
    {
        // Either part alone may be too large for a double.
        var excess = Math.Max(0, 8 * Math.Min(Numerator.ToByteArray().Length, Denominator.ToByteArray().Length) - 128);
        return (double)(Numerator >> excess) / (double)(Denominator >> excess);
    }

    public override string ToString() => IsWhole
        ? Numerator.ToString(CultureInfo.InvariantCulture)
        : Invariant($"{Numerator}/{Denominator}");
}
