using System.Globalization;

namespace SchemeGen.Generator.Analysis;

/// <summary>
/// The maps between the Legendre coefficients of a polynomial on (0, 1) and its values at the Gauss points.
/// </summary>
internal sealed class GaussPoints
{
    private readonly decimal[][] legendre;
    private readonly decimal[] weights;

    /// <summary>The maps for a number of points. They are found to 28 digits, so that each is rounded once.</summary>
    public GaussPoints(int count)
    {
        (legendre, weights) = (new decimal[count][], new decimal[count]);
        for (var k = 0; k < count; k++)
        {
            // Newton's method for a zero of P_count on (-1, 1), from Tricomi's estimate.
            var (x, slope) = ((decimal)-Math.Cos(Math.PI * (k + 0.75) / (count + 0.5)), 0m);
            for (var iteration = 0; iteration < 8; iteration++)
            {
                var p = legendre[k] = Legendre(x, count);
                slope = count * (p[count - 1] - x * p[count]) / (1 - x * x);
                x -= p[count] / slope;
            }

            weights[k] = 1 / ((1 - x * x) * slope * slope);
        }
    }

    /// <summary>What coefficient i gives to the value at point k.</summary>
    public double Value(int k, int i) => Round(legendre[k][i]);

    /// <summary>The same for the polynomial whose integral against P_i is 1.</summary>
    public double ValueOfMoment(int k, int i) => Round((2 * i + 1) * legendre[k][i]);

    /// <summary>What the value at point k gives to coefficient j.</summary>
    public double Coefficient(int j, int k) => Round((2 * j + 1) * weights[k] * legendre[k][j]);

    // The cast from decimal rounds twice.
    private static double Round(decimal value) =>
        double.Parse(Invariant($"{decimal.Round(value, 22)}"), CultureInfo.InvariantCulture);

    private static decimal[] Legendre(decimal x, int highest)
    {
        var p = new decimal[highest + 1];
        (p[0], p[1]) = (1, x);
        for (var i = 1; i < highest; i++)
        {
            p[i + 1] = ((2 * i + 1) * x * p[i] - i * p[i - 1]) / (i + 1);
        }

        return p;
    }
}
