using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace SchemeGen.CompilerServices;

/// <summary>A number with about 32 digits, held as the sum of two doubles.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Extended
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly double high;
    private readonly double low;

    // Moves into the high part all of the small one that fits.
    [MethodImpl(Inline)]
    private Extended(double large, double small)
    {
        high = large + small;
        low = small - (high - large);
    }

    /// <summary>The same number.</summary>
    /// <param name="value">A double.</param>
    [MethodImpl(Inline)]
    public static implicit operator Extended(double value) => new(value, 0);

    /// <summary>The nearest double.</summary>
    /// <param name="value">An extended number.</param>
    [MethodImpl(Inline)]
    public static explicit operator double(Extended value) => value.high;

    /// <summary>The negative.</summary>
    [MethodImpl(Inline)]
    public static Extended operator -(Extended a) => new(-a.high, -a.low);

    /// <summary>The sum, with an error of about 1e-32 times the larger operand.</summary>
    [MethodImpl(Inline)]
    public static Extended operator +(Extended a, Extended b)
    {
        var sum = a.high + b.high;
        var share = sum - a.high;
        return new(sum, a.high - (sum - share) + (b.high - share) + (a.low + b.low));
    }

    /// <summary>The difference.</summary>
    [MethodImpl(Inline)]
    public static Extended operator -(Extended a, Extended b) => a + -b;

    /// <summary>The product.</summary>
    [MethodImpl(Inline)]
    public static Extended operator *(Extended a, Extended b)
    {
        var product = a.high * b.high;
        return new(product, Math.FusedMultiplyAdd(a.high, b.high, -product) + (a.high * b.low + a.low * b.high));
    }

    /// <summary>The product with a double.</summary>
    [MethodImpl(Inline)]
    public static Extended operator *(double a, Extended b)
    {
        var product = a * b.high;
        return new(product, Math.FusedMultiplyAdd(a, b.high, -product) + a * b.low);
    }

    /// <summary>The quotient by a double.</summary>
    [MethodImpl(Inline)]
    public static Extended operator /(Extended a, double b)
    {
        var quotient = a.high / b;
        return new(quotient, (Math.FusedMultiplyAdd(-quotient, b, a.high) + a.low) / b);
    }
}
