using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen;

/// <summary>
/// The values of tau^alpha lambda for which a scheme's solutions of D^alpha u = lambda u decay. It is the complement
/// of the image of the unit disc under omega(z) / b(z).
/// </summary>
public sealed class StabilityRegion
{
    private const int Points = 2048, Terms = 64 * Points;
    private readonly Complex[] boundary;

    // Whether the curve runs to infinity at z = -1, as the trapezoidal rule's does.
    private readonly bool isUnbounded;

    // The turns of b about 0 along the circle, which count the poles of omega / b in the disc.
    private readonly double poles;

    /// <summary>Computes the region of a convolution scheme.</summary>
    /// <param name="scheme">The scheme.</param>
    /// <param name="alpha">The order of the derivative.</param>
    public StabilityRegion(Scheme scheme, double alpha)
    {
        var (convolution, weights) = (SampledData.Convolution(scheme, alpha), new double[Terms]);
        if (DirectAveraging.IsNeeded(convolution, alpha, Terms))
        {
            // The image of the disc holds all large values, so no sector is stable.
            var b = OnUnitCircle(convolution.Averaging(alpha, Terms));
            boundary = [.. OnUnitCircle(scheme.Weights(alpha, Terms)).Zip(b, (above, below) => above / below)];
            (Scheme, Alpha, SectorAngle, poles) = (scheme, alpha, Math.PI, Turns([.. b, b[0]], 0));
            return;
        }

        convolution.SteppingWeights(alpha, weights);
        (Scheme, Alpha, boundary) = (scheme, alpha, OnUnitCircle(weights));
        isUnbounded = convolution.Branches(alpha, 1).Any(branch => branch.Alternating && branch.Exponent < 0);
        var (phase, widest) = (-alpha * Math.PI / 2, alpha * Math.PI / 2);
        var rounding = 1e-14 * weights.Sum(Math.Abs);
        foreach (var point in boundary.Take(Points / 2))
        {
            phase += Math.IEEERemainder(point.Phase - phase, Math.Tau);
            widest = Math.Max(widest, Math.Abs(phase) - rounding / point.Magnitude);
        }

        SectorAngle = widest;
    }

    /// <summary>The scheme.</summary>
    public Scheme Scheme { get; }

    /// <summary>The order of the derivative.</summary>
    public double Alpha { get; }

    /// <summary>The curve around the unstable values, at 2048 equally spaced points of the unit circle.</summary>
    public IReadOnlyList<Complex> Boundary => boundary.AsReadOnly();

    /// <summary>
    /// The angle, in radians, such that every lambda with |arg lambda| above it is stable at any step. For the
    /// equation itself it is alpha pi / 2.
    /// </summary>
    public double SectorAngle { get; }

    /// <summary>Whether the scheme's solutions decay whenever the equation's do, to 1e-6 in the angle.</summary>
    public bool IsAStable => SectorAngle <= Alpha * Math.PI / 2 + 1e-6;

    /// <summary>Whether the scheme is stable at a value of tau^alpha lambda.</summary>
    /// <param name="value">tau^alpha lambda.</param>
    public bool Contains(Complex value)
    {
        Require.Finite(value.Magnitude, nameof(value));
        var far = isUnbounded ? 1e3 * Math.Max(value.Magnitude, boundary.Max(point => point.Magnitude)) : 0;
        var edge = boundary[Points / 2 - 1].Phase;
        var arc = Enumerable.Range(
            0, isUnbounded ? 9 : 0).Select(i => Complex.FromPolarCoordinates(far, edge * (1 - i / 4.0)));
        Complex[] curve = [0, .. boundary[..(Points / 2)], .. arc, .. boundary[(Points / 2)..], 0];
        return Math.Abs(Turns(curve, value) + poles) < 0.5;
    }

    private static double Turns(Complex[] curve, Complex centre) =>
        curve.Zip(curve.Skip(1), (from, to) => ((to - centre) / (from - centre)).Phase).Sum() / Math.Tau;

    // The series converges slowly on the circle, or not at all; cut off smoothly, it converges fast away from z = 1
    // and z = -1. So the points lie half a spacing off those two.
    private static Complex[] OnUnitCircle(double[] weights)
    {
        var values = new Complex[Points];
        for (var n = 0; n < Terms; n++)
        {
            var cutoff = SpecialFunctions.Erfc(12.0 * n / Terms - 6) / 2;
            values[n % Points] +=
                Complex.FromPolarCoordinates(cutoff * weights[n], Math.PI * (n % (2 * Points)) / Points);
        }

        Fourier.Inverse(values, FourierOptions.NoScaling);
        return values;
    }
}
