using System.Numerics;
using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Analysis;

/// <summary>Recognises the schemes whose stability no run needs to check.</summary>
internal static class AStability
{
    private const int Points = 512;

    /// <summary>
    /// Whether a function is delta(z)^alpha for a polynomial delta that maps the closed disc, but for z = 1, into the
    /// open right half-plane. Such a scheme is the equation with delta(z) / tau for s, so no mode grows that does not
    /// grow in the equation, for any sum or mixture of orders; and as delta has no pole, it damps stiff modes.
    /// </summary>
    public static bool Holds(ProductSum? function)
    {
        if (function?.Terms is not [var product] || !product.Factors.All(IsFixedPolynomialToTheAlpha))
        {
            return false;
        }

        var polynomials = product.Factors.Select(factor => factor.Polynomial!.Coefficients)
            .Select(coefficients => coefficients.Select(c => c.At(new Sample([]))).Reverse().ToArray()).ToList();
        return Enumerable.Range(1, Points).Select(k => Complex.FromPolarCoordinates(1, Math.PI * k / Points)).All(z =>
        {
            var delta = polynomials.Aggregate(
                Complex.One, (value, descending) => value * descending.Aggregate(Complex.Zero, (s, c) => s * z + c));

            // BDF2, which has Re delta = |1 - z|^4 / 4, passes; a zero on or next to the circle does not.
            return delta.Real > Math.Pow((1 - z).Magnitude, 4) / 16;
        });
    }

    private static bool IsFixedPolynomialToTheAlpha(Factor factor) =>
        (factor.Exponent - Scalar.Alpha).IsZero
        && factor.Polynomial?.Coefficients.All(c => c.Constant is not null) == true;
}
