namespace SchemeGen.Tests.Draws;

/// <summary>
/// One term c D^a u by backward Euler, on any grid. On a uniform grid it is the Grünwald-Letnikov formula.
/// </summary>
/// <remarks>
/// D^a u is the integral of order b = m - a of the m-th derivative d of u, where m is 1 or 2. That integral is
/// sin(pi b) / pi times the integral over y > 0 of y^-b phi(y), where phi' = d - y phi. The rule in log y is the
/// trapezoidal one, good to 1e-7, and every derivative in time is a backward difference.
/// </remarks>
internal sealed class EulerDerivative
{
    private const double Spacing = 0.6, Reach = 1e7;

    private readonly Term term;
    private readonly double tempering, b;
    private readonly double[] rates, weights, phi;
    private double value, slope;

    public EulerDerivative(Term term, Unknown unknown, double tempering, double shortestStep)
    {
        (this.term, this.tempering, b) = (term, tempering, Math.Ceiling(term.Order) - term.Order);
        (value, slope) = (unknown.Initial, unknown.InitialRate + tempering * unknown.Initial);
        var count = (int)(Math.Log(Reach * Reach / shortestStep) / Spacing);
        rates = [.. Enumerable.Range(0, count).Select(j => Math.Exp(j * Spacing) / Reach)];
        weights = Array.ConvertAll(rates, y => Spacing * double.SinPi(b) / Math.PI * Math.Pow(y, 1 - b));
        weights[0] /= 1 - Math.Exp((b - 1) * Spacing); // stands for all slower rates too
        phi = new double[count];
    }

    /// <summary>Begins a step. The term at its end is Weight (u - the previous u) + Remainder.</summary>
    public (double Weight, double Remainder) Begin(double step)
    {
        var (fading, memory) = (Math.Exp(-tempering * step), 0.0);
        for (var j = 0; j < phi.Length; j++)
        {
            phi[j] *= fading / (1 + step * rates[j]);
            memory += weights[j] * phi[j];
        }

        var previous = value;
        (value, slope) = (fading * value, fading * slope);
        var rest = memory + Math.Pow(step, b) * Difference(previous, step);
        return (term.Coefficient * Math.Pow(step, -term.Order), term.Coefficient * rest);
    }

    /// <summary>Ends the step at the value u.</summary>
    public void End(double step, double u)
    {
        var increment = step * Difference(u, step);
        for (var j = 0; j < phi.Length; j++)
        {
            phi[j] += increment / (1 + step * rates[j]);
        }

        (value, slope) = (u, (u - value) / step);
    }

    private double Difference(double u, double step) =>
        term.Order > 1 ? ((u - value) / step - slope) / step : (u - value) / step;
}
