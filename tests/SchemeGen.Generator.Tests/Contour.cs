using System.Numerics;

namespace SchemeGen.Generator.Tests;

/// <summary>Taylor coefficients by Cauchy's integral, which shares nothing with the generated recurrences.</summary>
internal static class Contour
{
    private const int Points = 512;
    private const double Radius = 0.9;

    public static void AssertCoefficients(Func<Complex, Complex> function, double[] actual, string what)
    {
        var nodes = Enumerable.Range(0, Points)
            .Select(k => Complex.FromPolarCoordinates(Radius, Math.Tau * k / Points)).ToArray();
        var values = Array.ConvertAll(nodes, z => function(z));
        for (var n = 0; n < actual.Length; n++)
        {
            var expected = Enumerable.Range(0, Points).Sum(k => (values[k] * Complex.Pow(nodes[k], -n)).Real) / Points;
            Members.AssertClose(expected, actual[n], 2e-13 * values.Max(value => value.Magnitude), $"{what}, n = {n}");
        }
    }
}
