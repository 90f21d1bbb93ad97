using System.ComponentModel;
using System.Numerics.Tensors;

namespace SchemeGen.CompilerServices;

/// <summary>
/// The first coefficients of a power series. An operation costs the number of coefficients times the number that are
/// not negligible, so it is linear when one operand decays geometrically.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PowerSeries
{
    private const double Negligible = 1e-100;

    // Every solve begins with short series, for which compiling a vector kernel takes longer than a plain loop.
    private const int Long = 256;
    private readonly double[] c;

    // The number of coefficients up to the last that is not negligible.
    private readonly int support;

    internal PowerSeries(double[] coefficients)
    {
        c = coefficients;
        support = c.Length;
        while (support > 0 && Math.Abs(c[support - 1]) < Negligible)
        {
            support--;
        }
    }

    /// <summary>The sum, to the length of the shorter.</summary>
    public static PowerSeries operator +(PowerSeries a, PowerSeries b)
    {
        var sum = a.c.AsSpan(0, Math.Min(a.c.Length, b.c.Length)).ToArray();
        AddMultiple(1, b.c, sum);
        return new(sum);
    }

    /// <summary>The difference, to the length of the shorter.</summary>
    public static PowerSeries operator -(PowerSeries a, PowerSeries b) => a + -b;

    /// <summary>The negative.</summary>
    public static PowerSeries operator -(PowerSeries a) => -1 * a;

    /// <summary>A multiple.</summary>
    public static PowerSeries operator *(double factor, PowerSeries a)
    {
        var multiple = new double[a.c.Length];
        AddMultiple(factor, a.c, multiple);
        return new(multiple);
    }

    /// <summary>The product, to the length of the shorter.</summary>
    public static PowerSeries operator *(PowerSeries a, PowerSeries b)
    {
        var product = new double[Math.Min(a.c.Length, b.c.Length)];
        var brief = a.support <= b.support ? a : b;
        var other = a.support <= b.support ? b : a;
        for (var k = Math.Min(brief.support, product.Length) - 1; k >= 0; k--)
        {
            AddMultiple(brief.c[k], other.c, product.AsSpan(k, Math.Min(other.support, product.Length - k)));
        }

        return new(product);
    }

    /// <summary>A polynomial, as a series.</summary>
    /// <param name="coefficients">From the constant term up.</param>
    /// <param name="count">The length of the series.</param>
    public static PowerSeries Polynomial(ReadOnlySpan<double> coefficients, int count)
    {
        var c = new double[count];
        coefficients[..Math.Min(count, coefficients.Length)].CopyTo(c);
        return new(c);
    }

    /// <summary>The series that a recurrence writes.</summary>
    /// <param name="fill">The recurrence.</param>
    /// <param name="alpha">Its first argument.</param>
    /// <param name="count">The length of the series.</param>
    public static PowerSeries From(Action<double, Span<double>> fill, double alpha, int count)
    {
        var c = new double[count];
        fill(alpha, c);
        return new(c);
    }

    /// <summary>The series in y of a sum of consecutive powers of z, at z = exp(-y).</summary>
    /// <param name="coefficients">Those of the powers, from the lowest up.</param>
    /// <param name="count">The length of the series.</param>
    /// <param name="firstPower">The lowest power.</param>
    public static PowerSeries AtExponential(ReadOnlySpan<double> coefficients, int count, int firstPower = 0)
    {
        var c = new double[count];
        for (var k = 0; k < coefficients.Length; k++)
        {
            var term = coefficients[k];
            for (var j = 0; j < count; j++)
            {
                c[j] += term;
                term = -(k + firstPower) * term / (j + 1);
            }
        }

        return new(c);
    }

    /// <summary>Throws if a factor of a generating function has a root inside the unit disc.</summary>
    /// <param name="coefficients">The factor, from the constant term up.</param>
    /// <param name="scheme">The scheme's name, with its parameters.</param>
    /// <param name="alpha">The order of the derivative; integrals are not checked.</param>
    public static void RequireNoRootInDisc(double[] coefficients, string scheme, double alpha)
    {
        if (alpha > 0 && HasRootInDisc(coefficients))
        {
            throw new ArgumentException(Invariant(
                $"{scheme} is unstable for alpha = {alpha}: omega(z) has a zero or a singularity in the unit disc."));
        }
    }

    /// <summary>The series less its first terms, divided by the power of the variable that they make up.</summary>
    /// <param name="count">The number of terms to drop.</param>
    public PowerSeries Skip(int count) => new(c.AsSpan(count).ToArray());

    /// <summary>A power. Unless the exponent is whole and positive, the constant term must not be zero.</summary>
    /// <param name="exponent">The exponent.</param>
    public PowerSeries Pow(double exponent) => exponent switch
    {
        1 => this,
        > 1 and <= 32 when double.IsInteger(exponent) => this * Pow(exponent - 1),

        // For g = f^e, f g' = e f' g.
        _ => Recur(Math.Pow(c[0], exponent), growth: exponent, isRelative: true),
    };

    /// <summary>The exponential g, from g' = f' g.</summary>
    public PowerSeries Exp() => Recur(Math.Exp(c[0]), growth: 1, isRelative: false);

    /// <summary>The logarithm g, from f g' = f'. The constant term must be positive.</summary>
    public PowerSeries Log() => Recur(Math.Log(c[0]), growth: 0, isRelative: true, source: 1);

    /// <summary>Copies the coefficients.</summary>
    /// <param name="destination">Where they go.</param>
    public void CopyTo(Span<double> destination) => c.CopyTo(destination);

    /// <summary>The coefficients, in a new array.</summary>
    public double[] ToArray() => c.AsSpan().ToArray();

    // The roots of the reversed polynomial are the reciprocals, which stay finite when the degree drops.
    private static bool HasRootInDisc(double[] p) => p[0] == 0 || !p.All(double.IsFinite)
        || MathNet.Numerics.FindRoots.Polynomial([.. Enumerable.Reverse(p)]).Any(root => root.Magnitude > 1.0001);

    private static void AddMultiple(double factor, ReadOnlySpan<double> x, Span<double> sum)
    {
        if (sum.Length >= Long)
        {
            TensorPrimitives.MultiplyAdd(x[..sum.Length], factor, sum, sum);
            return;
        }

        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] += factor * x[i];
        }
    }

    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        if (x.Length >= Long)
        {
            return TensorPrimitives.Dot(x, y);
        }

        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    // Solves f g' = (source + growth g) f', or g' = growth g f' if not relative, until g has died away.
    private PowerSeries Recur(double first, double growth, bool isRelative, double source = 0)
    {
        // With f and z f' reversed, each convolution is a dot product.
        double[] f = new double[support], slope = new double[support];
        for (var k = 0; k < support; k++)
        {
            f[^(k + 1)] = c[k];
            slope[^(k + 1)] = k * c[k];
        }

        double[] g = new double[c.Length], gSlope = new double[c.Length];
        g[0] = first;
        for (int n = 1, last = 0; n < g.Length && n <= last + support; n++)
        {
            var count = Math.Min(n, support - 1);
            int lags = support - 1 - count, earlier = n - count;
            var sum = source * n * c[n] + growth * Dot(slope.AsSpan(lags, count), g.AsSpan(earlier, count));
            gSlope[n] = isRelative ? (sum - Dot(f.AsSpan(lags, count), gSlope.AsSpan(earlier, count))) / c[0] : sum;
            g[n] = gSlope[n] / n;
            last = Math.Abs(g[n]) < Negligible ? last : n;
        }

        return new(g);
    }
}
