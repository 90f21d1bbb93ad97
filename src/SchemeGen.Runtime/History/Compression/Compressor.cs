using SchemeGen.CompilerServices;

namespace SchemeGen.History;

/// <summary>
/// Finds the shortest window, and then the fewest exponentials, that reproduce a sequence of weights.
/// Collapsing Cauchy's integral onto the cut z > 1 gives W_n = int rho(y) exp(-n y) dy, where a term y^b of the
/// generating function adds -sin(pi b) y^b / pi to rho. The trapezoidal rule in log y turns that into a sum.
/// </summary>
internal sealed class Compressor
{
    private const int LongestWindow = 512;

    // The recurrence gives the true weights up to here. Beyond, the series for large n does, once it agrees here.
    private const int LastListed = 4096;

    // Modes with rate * steps up to this are merged; other bounds from 2 to 16 give the same count or a higher one.
    private const double SlowDecay = 4;

    // The multiply-adds of a history that take as long.
    private const double CostOfSearch = 1e6;

    private readonly WeightSequence weights;
    private readonly int steps;
    private readonly double tolerance;
    private readonly double[] listed;
    private readonly LargeIndexSeries series;

    private Compressor(WeightSequence weights, int steps, double tolerance)
    {
        (this.weights, this.steps, this.tolerance) = (weights, steps, tolerance);
        listed = weights.First(Math.Min(steps, LastListed) + 1);
        series = new LargeIndexSeries(weights.Branches);
    }

    /// <summary>Compresses W_0 to W_steps to a relative tolerance, or returns null if no compression passes.</summary>
    public static CompressedWeights? Compress(WeightSequence weights, int steps, double tolerance)
    {
        var compressor = new Compressor(weights, steps, tolerance);
        var found = compressor.Search();
        var listingIsCheaper = steps <= (found is null ? LongestWindow : found.Window + 2 * found.Modes.Length);
        return listingIsCheaper ? new CompressedWeights(compressor.listed, [], 0) : found;
    }

    /// <summary>
    /// All weights in a list, if summing those costs some unknowns less than a search would; or null.
    /// </summary>
    public static CompressedWeights? ListIfShort(WeightSequence weights, int steps, double unknowns) =>
        steps <= LongestWindow
            && unknowns * steps * steps <= CostOfSearch ? new(weights.First(steps + 1), [], 0) : null;

    private CompressedWeights? Search()
    {
        if (!IsCompressible())
        {
            return null;
        }

        for (var window = 8; window <= LongestWindow && window < steps; window += 8 * (1 + window / 48))
        {
            var modes = Trapezoidal(window);
            if (Error(modes, window) <= tolerance)
            {
                modes = Shorten(modes, window);
                return new CompressedWeights(Balanced(modes, window), modes, Error(modes, window));
            }
        }

        return null;
    }

    private bool IsCompressible()
    {
        foreach (var branch in weights.Branches)
        {
            if (branch.Exponent < 0 || (branch.Alternating && branch.Exponent % 1 != 0))
            {
                return false;
            }
        }

        for (var n = LastListed - 7; n <= LastListed && steps > LastListed; n++)
        {
            if (!(Math.Abs(series.At(n) - listed[n]) <= tolerance * weights.Envelope(n)))
            {
                return false;
            }
        }

        return weights.Branches.Length > 0;
    }

    private Mode[] Trapezoidal(int window)
    {
        var digits = -Math.Log(tolerance);
        var spacing = Math.PI * Math.PI / (digits + (weights.Alpha + 0.5) * Math.Log(digits) + 2.5);
        var (lowest, highest) = (tolerance / 100 / steps, (digits + 12) / window);
        var modes = new Mode[(int)(Math.Log(highest / lowest) / spacing) + 1];
        for (var i = 0; i < modes.Length; i++)
        {
            var y = highest * Math.Exp(-spacing * (modes.Length - 1 - i));
            modes[i] = new Mode(y, spacing * y * Density(y));
        }

        return modes;
    }

    private double Density(double y)
    {
        var density = 0.0;
        foreach (var branch in weights.Branches)
        {
            var sum = 0.0;
            for (var k = branch.Coefficients.Length - 1; k >= 0; k--)
            {
                sum = branch.Coefficients[k] - y * sum;
            }

            density -= double.SinPi(branch.Exponent) / Math.PI * Math.Pow(y, branch.Exponent) * sum;
        }

        return density;
    }

    private Mode[] Shorten(Mode[] modes, int window)
    {
        for (var points = 2; points <= 16; points++)
        {
            var merged = SlowModes.Merge(modes, SlowDecay / steps, points);
            if (Error(merged, window) <= tolerance)
            {
                modes = merged;
                break;
            }
        }

        var count = modes.Length;
        while (count > 0 && Error(modes.AsSpan(0, count - 1), window) <= tolerance)
        {
            count--;
        }

        return modes.AsSpan(0, count).ToArray();
    }

    // The largest relative error at lags 2% apart, which is every lag up to 100. It stops at the first failure.
    private double Error(ReadOnlySpan<Mode> modes, int window)
    {
        var error = ErrorAt(modes, steps);
        for (long n = window + 1; n < steps && error <= tolerance; n += Math.Max(1, n / 50))
        {
            error = Math.Max(error, ErrorAt(modes, (int)n));
        }

        return error;
    }

    private double ErrorAt(ReadOnlySpan<Mode> modes, int n) =>
        Math.Abs(Mode.Sum(modes, n) - (n < listed.Length ? listed[n] : series.At(n))) / weights.Envelope(n);

    // The weights nearly cancel, so an error in their sum is magnified by steps^alpha. The last listed weight takes
    // up that error, and above order 1 the last two also take up the error in the first moment.
    private double[] Balanced(Mode[] modes, int window)
    {
        var (sum, moment) = TrueTail(window);
        foreach (var mode in modes)
        {
            var (modeSum, modeMoment) = GeometricSums(mode.Rate, steps - window);
            sum -= mode.At(window) * modeSum;
            moment -= mode.At(window) * modeMoment;
        }

        var leading = listed.AsSpan(0, window + 1).ToArray();
        var tilt = weights.Alpha > 1 ? moment : 0;
        leading[window] += sum + tilt;
        leading[window - 1] -= tilt;
        return leading;
    }

    // The sums of W_n and of (n - window) W_n over window < n <= steps.
    private (double Sum, double Moment) TrueTail(int window)
    {
        var (sum, moment, last) = (0.0, 0.0, listed.Length - 1);
        if (steps > last)
        {
            // Partial sums are the coefficients of W(z) / (1 - z), and their partial sums those of W(z) / (1 - z)^2.
            var once = Accumulated(weights.Branches);
            var (first, second) = (new LargeIndexSeries(once), new LargeIndexSeries(Accumulated(once)));
            sum = first.At(steps) - first.At(last);
            moment = (steps - window) * first.At(steps) - (last - window) * first.At(last)
                - (second.At(steps - 1) - second.At(last - 1));
        }

        for (var n = last; n > window; n--)
        {
            sum += listed[n];
            moment += (n - window) * listed[n];
        }

        return (sum, moment);
    }

    // Divides by 1 - exp(-y).
    private static SymbolBranch[] Accumulated(SymbolBranch[] branches) => Array.ConvertAll(
        branches, branch => branch.Times(-1, [1, 1.0 / 2, 1.0 / 12, 0, -1.0 / 720, 0, 1.0 / 30240]));

    // The sums of r^n and of n r^n over 1 <= n <= count, for r = exp(-rate), by doubling, so that nothing cancels.
    private static (double Sum, double Moment) GeometricSums(double rate, int count)
    {
        if (count == 0)
        {
            return (0, 0);
        }

        var half = count / 2;
        var (sum, moment) = GeometricSums(rate, half);
        var (decay, odd) = (Math.Exp(-rate * half), count % 2 * Math.Exp(-rate * count));
        return (sum + decay * sum + odd, moment + decay * (moment + half * sum) + count * odd);
    }
}
