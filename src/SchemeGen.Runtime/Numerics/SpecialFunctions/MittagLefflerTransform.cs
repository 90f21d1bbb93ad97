using System.Numerics;

namespace SchemeGen.Numerics;

/// <summary>
/// F(s) = s^(alpha - beta) / (s^alpha - z), whose inverse Laplace transform at t = 1 is the Mittag-Leffler function.
/// It is cut along the negative axis, and has one pole if z &gt; 0, or a conjugate pair if z &lt; 0 and alpha &gt; 1.
/// </summary>
internal readonly record struct MittagLefflerTransform(double Alpha, double Beta, double Z)
{
    /// <summary>Beyond this |s|, no admitted power of s brings e^s back into the range of a double.</summary>
    public const double SaturatingRadius = 2000;

    /// <summary>|z|^(1/alpha), the distance of the poles from 0.</summary>
    public double PoleRadius { get; } = Root(Math.Abs(Z), Alpha);

    public bool HasPoles => Z > 0 || (Z < 0 && Alpha > 1);

    /// <summary>The square root of the pole in the closed upper half plane.</summary>
    public Complex RootOfPole => Complex.FromPolarCoordinates(Math.Sqrt(PoleRadius), Z > 0 ? 0 : Math.PI / 2 / Alpha);

    /// <summary>z^(1 - beta) e^z, the function for alpha = 1 and a whole beta of at most 1.</summary>
    public static double Exponential(double beta, double z) =>
        z < -SaturatingRadius ? 0
        : beta == 1 ? Math.Exp(z)
        : Math.Pow(z, 1 - beta) * Math.Exp(z / 2) * Math.Exp(z / 2);

    /// <summary>
    /// The residue e^s s^(1 - beta) / alpha of e^s F(s) at the upper pole, doubled if that has a conjugate, so that
    /// the real part is the sum of all residues.
    /// </summary>
    public Complex Residues()
    {
        if (Z > 0)
        {
            return Amplitude(PoleRadius);
        }

        // The pole is at the angle pi/2 + pi eta. Its imaginary part, the phase, is sqrt(-z) (1 + excess). Near
        // alpha = 2 the oscillation survives to large phases, so they are split into an exact part and a small rest.
        var eta = (2 - Alpha) / (2 * Alpha);
        var root = Math.Sqrt(-Z);
        var rootDefect = Math.FusedMultiplyAdd(-root, root, -Z) / (2 * root);
        var halfSine = double.SinPi(eta / 2);
        var excess = ExpM1(eta * Math.Log(-Z)).Real * double.CosPi(eta) - 2 * halfSine * halfSine;
        var rest = root * excess + Math.PI * (1 - Beta) / Alpha;
        var amplitude = 2 * Amplitude(-PoleRadius * double.SinPi(eta));
        return Complex.FromPolarCoordinates(amplitude, root) * Complex.FromPolarCoordinates(1, rootDefect + rest);
    }

    /// <summary>e^x - 1 without cancellation, which <see cref="double.ExpM1"/> does not avoid.</summary>
    public static Complex ExpM1(Complex x)
    {
        var growth = 2 * Math.Exp(x.Real / 2) * Math.Sinh(x.Real / 2);
        var (sin, cos) = Math.SinCos(x.Imaginary / 2);
        return new Complex(growth - 2 * (1 + growth) * sin * sin, 2 * (1 + growth) * sin * cos);
    }

    /// <summary>
    /// e^realPart R^(1 - beta) / alpha, as a fourth power since either factor alone may be out of range.
    /// </summary>
    private double Amplitude(double realPart)
    {
        if (realPart < -SaturatingRadius)
        {
            return 0;
        }

        var quarter = Math.Exp(realPart / 4) * Math.Pow(PoleRadius, (1 - Beta) / 4);
        return quarter * quarter / Alpha * (quarter * quarter);
    }

    /// <summary>x^(1/alpha), corrected for the rounding of 1/alpha, which e^R would magnify by R log R.</summary>
    private static double Root(double x, double alpha)
    {
        var exponent = 1 / alpha;
        var root = Math.Pow(x, exponent);
        var correction = root * (Math.Log(x) * Math.FusedMultiplyAdd(-exponent, alpha, 1) / alpha);
        return double.IsFinite(correction) ? root + correction : root;
    }
}
