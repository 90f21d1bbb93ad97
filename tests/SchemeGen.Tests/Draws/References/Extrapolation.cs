namespace SchemeGen.Tests.Draws;

/// <summary>A solution to about 1e-6: Richardson's extrapolation of backward Euler on two fine graded grids.</summary>
internal sealed class Extrapolation(Equation equation)
{
    private const int Steps = 1500, Grading = 4;

    private double[][]? coarse, fine;

    public double[] At(double t) =>
        [.. Between(fine ??= Run(2 * Steps), t).Zip(Between(coarse ??= Run(Steps), t), (a, b) => 2 * a - b)];

    private static IEnumerable<double> Between(double[][] states, double t)
    {
        var place = (states.Length - 1) * Math.Pow(t, 1.0 / Grading);
        var n = Math.Min((int)place, states.Length - 2);
        return states[n].Zip(states[n + 1], (a, b) => double.Lerp(a, b, place - n));
    }

    private double[][] Run(int steps)
    {
        double[] times = [.. Enumerable.Range(0, steps + 1).Select(n => Math.Pow((double)n / steps, Grading))];
        return BackwardEuler.Solve(equation, times)
            ?? throw new InvalidOperationException($"The reference grid is too coarse for {equation}.");
    }
}
