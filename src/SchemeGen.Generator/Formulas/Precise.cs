using System.Numerics;

namespace SchemeGen.Generator.Formulas;

/// <summary>
/// A floating-point number of 86 digits, the same on every machine. A sum in which 60 digits cancel is exactly zero.
/// </summary>
internal sealed class Precise
{
    /// <summary>What has no real value, or one out of reach. Every operation passes it on.</summary>
    public static readonly Precise Undefined = new(0, 0);

    private const int Bits = 288;
    private const int TrustedBits = 200;

    // A fraction that takes this many bits to write cannot match the trusted ones by chance.
    private const int FractionBits = 140;

    // The value is mantissa 2^exponent, and a mantissa that is not zero has exactly Bits bits.
    private readonly BigInteger mantissa;
    private readonly int exponent;

    private Precise(BigInteger mantissa, int exponent)
    {
        var excess = mantissa.IsZero ? 0 : Length(mantissa) - Bits;
        (this.mantissa, this.exponent) = (mantissa.Sign * (BigInteger.Abs(mantissa) >> excess), exponent + excess);
    }

    public bool IsDefined => this != Undefined;

    public bool IsZero => IsDefined && mantissa.IsZero;

    /// <summary>The sign; 0 if undefined.</summary>
    public int Sign => mantissa.Sign;

    /// <summary>The least whole e with |x| &lt; 2^e; far below any other for zero.</summary>
    public int Size => mantissa.IsZero ? int.MinValue / 2 : exponent + Bits;

    /// <summary>The whole part, rounded down, of a number of moderate size.</summary>
    public int Floor => (int)(mantissa << exponent);

    public static implicit operator Precise(int value) => new(value, 0);

    public static Precise operator -(Precise a) => a.IsDefined ? new(-a.mantissa, a.exponent) : a;

    public static Precise operator +(Precise a, Precise b)
    {
        if (!a.IsDefined || !b.IsDefined)
        {
            return Undefined;
        }

        var (large, small) = a.Size >= b.Size ? (a, b) : (b, a);
        if (small.IsZero || small.IsNegligibleBeside(large))
        {
            return large;
        }

        var sum = new Precise((large.mantissa << (large.exponent - small.exponent)) + small.mantissa, small.exponent);
        return sum.Size < large.Size - TrustedBits ? 0 : sum;
    }

    public static Precise operator -(Precise a, Precise b) => a + -b;

    public static Precise operator *(Precise a, Precise b) =>
        a.IsDefined && b.IsDefined ? new(a.mantissa * b.mantissa, a.exponent + b.exponent) : Undefined;

    public static Precise operator /(Precise a, Precise b) => a.IsDefined && b.Sign != 0
        ? new((a.mantissa << Bits) / b.mantissa, a.exponent - b.exponent - Bits)
        : Undefined;

    public static Precise Of(Rational value) => value.IsWhole
        ? new(value.Numerator, 0)
        : new Precise(value.Numerator, 0) / new Precise(value.Denominator, 0);

    public static Precise Of(double value)
    {
        var shift = value == 0 ? 0 : Math.Min(1000, 64 - (int)Math.Log(Math.Abs(value), 2));
        return new(new BigInteger(value * Math.Pow(2, shift)), -shift);
    }

    /// <summary>This times a power of two.</summary>
    public Precise Scaled(int power) => IsDefined ? new(mantissa, exponent + power) : this;

    public bool IsNegligibleBeside(Precise other) => Size < other.Size - Bits;

    /// <summary>The short fraction that this equals, if any: a convergent of its continued fraction.</summary>
    public Rational? AsFraction()
    {
        if (IsZero)
        {
            return 0;
        }

        if (!IsDefined || Math.Abs(Size) > FractionBits)
        {
            return null;
        }

        var (above, below) = (BigInteger.Abs(mantissa), BigInteger.One << -exponent);
        BigInteger p = 1, q = 0, lastP = 0, lastQ = 1;
        while (true)
        {
            var whole = BigInteger.DivRem(above, below, out var rest);
            (above, below) = (below, rest);
            (p, q, lastP, lastQ) = (whole * p + lastP, whole * q + lastQ, p, q);
            if (Length(p * q) > FractionBits)
            {
                return null;
            }

            // The remainder is |q x - p| in units of the mantissa.
            if (rest << TrustedBits <= q * BigInteger.Abs(mantissa))
            {
                return new(Sign * p, q);
            }
        }
    }

    private static int Length(BigInteger value)
    {
        var bytes = BigInteger.Abs(value).ToByteArray();
        var length = 8 * (bytes.Length - 1);
        for (int top = bytes[^1]; top > 0; top >>= 1)
        {
            length++;
        }

        return length;
    }
}
