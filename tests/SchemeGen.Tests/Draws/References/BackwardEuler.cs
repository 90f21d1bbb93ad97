namespace SchemeGen.Tests.Draws;

/// <summary>The textbook implicit method of order 1. It shares no code with the library.</summary>
internal static class BackwardEuler
{
    /// <summary>The state at each of the times, or null if a step outruns the growth of the solution.</summary>
    public static double[][]? Solve(Equation equation, double[] times)
    {
        var shortest = times.Skip(1).Zip(times, (to, from) => to - from).Min();
        var derivatives = Array.ConvertAll(equation.Unknowns, unknown =>
            Array.ConvertAll(unknown.Terms, term => new EulerDerivative(term, unknown, equation.Tempering, shortest)));
        var states = new double[times.Length][];
        states[0] = Array.ConvertAll(equation.Unknowns, unknown => unknown.Initial);
        for (var n = 1; n < times.Length; n++)
        {
            var (from, to) = (times[n - 1], times[n]);
            var (weights, rests) = (new double[equation.Size], new double[equation.Size]);
            for (var i = 0; i < equation.Size; i++)
            {
                foreach (var derivative in derivatives[i])
                {
                    var (weight, rest) = derivative.Begin(to - from);
                    (weights[i], rests[i]) = (weights[i] + weight, rests[i] + rest);
                }

                rests[i] -= Enumerable.Sum(equation.Unknowns[i].Drives, drive => drive.OnStep(from, to));
            }

            if (Newton(equation.F, to, states[n - 1], weights, rests) is not { } u)
            {
                return null;
            }

            states[n] = u;
            for (var i = 0; i < equation.Size; i++)
            {
                Array.ForEach(derivatives[i], derivative => derivative.End(to - from, u[i]));
            }
        }

        return states;
    }

    // Solves weights (u - previous) + rests = f(t, u). If a pivot is not positive, df/du outweighs the step.
    private static double[]? Newton(SystemFunction f, double t, double[] previous, double[] weights, double[] rests)
    {
        var size = previous.Length;
        double[] u = [.. previous], value = new double[size], change = new double[size];
        var matrix = new double[size, size];
        for (var iteration = 0; iteration < 200; iteration++)
        {
            f(t, u, value);
            FillNegativeJacobian(f, t, u, value, matrix);
            for (var i = 0; i < size; i++)
            {
                matrix[i, i] += weights[i];
                change[i] = value[i] - rests[i] - weights[i] * (u[i] - previous[i]);
            }

            Elimination.Solve(matrix, change);
            var isConverged = true;
            for (var i = 0; i < size; i++)
            {
                if (!(matrix[i, i] > 0))
                {
                    return null;
                }

                u[i] += change[i];
                isConverged &= Math.Abs(change[i]) <= 1e-7 * (Math.Abs(u[i]) + 1e-3);
            }

            if (isConverged)
            {
                return u;
            }
        }

        return null;
    }

    private static void FillNegativeJacobian(SystemFunction f, double t, double[] u, double[] value, double[,] matrix)
    {
        Span<double> moved = stackalloc double[u.Length];
        for (var j = 0; j < u.Length; j++)
        {
            var kept = u[j];
            u[j] += 1e-6 * (Math.Abs(kept) + 1e-3);
            f(t, u, moved);
            for (var i = 0; i < u.Length; i++)
            {
                matrix[i, j] = (value[i] - moved[i]) / (u[j] - kept);
            }

            u[j] = kept;
        }
    }
}
