using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>Finds the first time at which a function of the computed solution changes sign.</summary>
internal sealed class EventLocator
{
    private readonly Func<double, double[], double> function;
    private readonly TimeGrid grid;
    private readonly StepCurve curve;

    // The sign so far; 0 while a function that began at 0 has not left it.
    private double side;

    /// <summary>A locator for a run that has its initial state.</summary>
    public EventLocator(Func<double, double[], double> function, TimeGrid grid, StepCurve curve, double[] initial)
    {
        (this.function, this.grid, this.curve) = (function, grid, curve);
        side = Math.Sign(Value(grid.Start, initial));
    }

    /// <summary>The solution within the steps.</summary>
    public StepCurve Curve => curve;

    /// <summary>The time of the event, if it lies in step n, which has ended in u.</summary>
    public double? Find(int n, double[] u)
    {
        var (before, end) = (grid[n - 1], grid[n]);
        if (side == 0)
        {
            side = SignBeyondRounding(end, u);
            return null;
        }

        // A curve may cross and return within a step.
        for (int k = 1, count = 2 * Math.Max(1, curve.Degree) - 1; k <= count; k++)
        {
            var t = k == count ? end : Math.Min(end, double.Lerp(grid[n - 1], end, (double)k / count));
            if (t > before && side * Value(t, k == count ? u : curve.At(t)) <= 0)
            {
                return Bisect(before, t);
            }

            before = t;
        }

        return null;
    }

    /// <summary>Saves the sign so far, or restores it.</summary>
    public void Transfer(Archive archive) => side = archive.Transfer(side);

    private double Bisect(double before, double after)
    {
        for (var t = before + (after - before) / 2; t > before && t < after; t = before + (after - before) / 2)
        {
            (before, after) = side * Value(t, curve.At(t)) > 0 ? (t, after) : (before, t);
            if (after - before < 1e-17 * (after - grid.Start))
            {
                break;
            }
        }

        return after;
    }

    private double SignBeyondRounding(double t, double[] u)
    {
        double[] disturbed = [.. u.Select((value, i) => value * (1 + 1e-11 * Fingerprint.Weight(i)))];
        var value = Value(t, u);
        return Math.Abs(value) > Math.Abs(Value(t, disturbed) - value) ? Math.Sign(value) : 0;
    }

    private double Value(double t, double[] u) => function(t, u) is var value && double.IsNaN(value)
        ? throw new ArgumentException(Invariant($"The problem's StopWhen is NaN at t = {t:G6}."))
        : value;
}
