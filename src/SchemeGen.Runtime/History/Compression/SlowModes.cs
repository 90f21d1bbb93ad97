namespace SchemeGen.History;

/// <summary>
/// Merges exponentials that hardly decay over a run. On that span they are close to polynomials in their rate, so a
/// short Gauss rule for the measure that their amplitudes define does the work of them all.
/// </summary>
internal static class SlowModes
{
    /// <summary>Replaces the modes up to a rate by a few for each sign of amplitude. Rates rise in the input.</summary>
    public static Mode[] Merge(ReadOnlySpan<Mode> modes, double highestRate, int points)
    {
        var slow = 0;
        while (slow < modes.Length && modes[slow].Rate <= highestRate)
        {
            slow++;
        }

        var merged = new Mode[modes.Length];
        var count = GaussRule(modes[..slow], 1, highestRate, points, merged);
        count += GaussRule(modes[..slow], -1, highestRate, points, merged.AsSpan(count));
        modes[slow..].CopyTo(merged.AsSpan(count));
        return merged.AsSpan(0, count + modes.Length - slow).ToArray();
    }

    private static int GaussRule(ReadOnlySpan<Mode> modes, int sign, double scale, int points, Span<Mode> rule)
    {
        var (x, root, count, mass) = (new double[modes.Length], new double[modes.Length], 0, 0.0);
        foreach (var mode in modes)
        {
            if (sign * mode.Amplitude > 0)
            {
                (x[count], root[count], rule[count]) = (mode.Rate / scale, Math.Sqrt(sign * mode.Amplitude), mode);
                mass += mode.Amplitude;
                count++;
            }
        }

        if (count <= points)
        {
            return count;
        }

        var (a, b) = (new double[points], new double[points]);
        Tridiagonalise(x, root, a, b);
        for (var i = 0; i < points; i++)
        {
            var node = Eigenvalue(a, b, i);
            rule[i] = new Mode(scale * node, mass / SumOfSquares(a, b, node));
        }

        return points;
    }

    // Lanczos' method on diag(x): the orthonormal polynomials satisfy x p_k = b_(k+1) p_(k+1) + a_k p_k + b_k p_(k-1).
    private static void Tridiagonalise(double[] x, double[] next, double[] a, double[] b)
    {
        var basis = new double[a.Length][];
        for (var k = 0; k < a.Length; k++)
        {
            b[k] = Math.Sqrt(Dot(next, next));
            basis[k] = new double[x.Length];
            for (var i = 0; i < x.Length; i++)
            {
                basis[k][i] = next[i] / b[k];
                next[i] = x[i] * basis[k][i];
            }

            a[k] = Dot(next, basis[k]);
            for (var j = k; j >= 0; j--)
            {
                var share = Dot(next, basis[j]);
                for (var i = 0; i < x.Length; i++)
                {
                    next[i] -= share * basis[j][i];
                }
            }
        }
    }

    // Bisection on the number of negative pivots, which is the number of eigenvalues below the trial value.
    private static double Eigenvalue(double[] a, double[] b, int index)
    {
        var (low, high) = (0.0, 1.0);
        for (var halving = 0; halving < 60; halving++)
        {
            var (middle, pivot, below) = ((low + high) / 2, double.PositiveInfinity, 0);
            for (var k = 0; k < a.Length; k++)
            {
                pivot = a[k] - middle - b[k] * b[k] / pivot;
                below += pivot < 0 ? 1 : 0;
            }

            (low, high) = below > index ? (low, middle) : (middle, high);
        }

        return (low + high) / 2;
    }

    private static double SumOfSquares(double[] a, double[] b, double x)
    {
        var (previous, p, sum) = (0.0, 1.0, 1.0);
        for (var k = 1; k < a.Length; k++)
        {
            (previous, p) = (p, ((x - a[k - 1]) * p - b[k - 1] * previous) / b[k]);
            sum += p * p;
        }

        return sum;
    }

    private static double Dot(double[] x, double[] y)
    {
        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }
}
