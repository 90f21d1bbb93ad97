using SchemeGen.Plots.Drawing;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace SchemeGen.Plots.Charts;

/// <summary>The extent of an axis, and its ticks. A logarithmic axis holds decimal logarithms.</summary>
internal readonly record struct Interval(double Min, double Max)
{
    private const double Rounding = 1e-11;

    public double Span => Max - Min;

    /// <summary>The largest magnitude.</summary>
    public double Size => Math.Max(Math.Abs(Min), Math.Abs(Max));

    private bool IsPoint => Span <= Rounding * Size;

    /// <summary>The least interval with the values, or one around them if they differ only by rounding.</summary>
    public static Interval Of(IEnumerable<double> values)
    {
        var hull = values.Aggregate(
            new Interval(double.MaxValue, double.MinValue), (i, x) => new(Math.Min(i.Min, x), Math.Max(i.Max, x)));
        var margin = hull.Size < 1e-290 ? 1 : hull.IsPoint ? hull.Size / 10 : 0;
        return hull.Size <= 1e300 ? new(hull.Min - margin, hull.Max + margin) : throw new ArgumentException(
            Invariant($"A picture shows values up to 1e300, but one has the size {hull.Size}."));
    }

    /// <summary>A user's range, if there is one.</summary>
    public static Interval? Checked((double Min, double Max)? range) => range is not var (min, max) ? null
        : new Interval(min, max) is { Span: > 0, Size: <= 1e300, IsPoint: false } interval ? interval
        : throw new ArgumentException(
            Invariant($"The range must be finite and rising, but it is ({min}, {max})."), nameof(range));

    /// <summary>The value at a fraction of the way.</summary>
    public double At(double fraction) => Min + fraction * Span;

    /// <summary>The inverse of <see cref="At"/>.</summary>
    public double FractionOf(double value) => (value - Min) / Span;

    /// <summary>The interval with a fraction of its span added at each end.</summary>
    public Interval Padded(double fraction) => new(At(-fraction), At(1 + fraction));

    /// <summary>
    /// Ticks at multiples of 1, 2 or 5 times a power of ten, with about the given number of gaps at most.
    /// </summary>
    public NumericManual Ticks(double gaps) => new([.. RoundValues(gaps)]);

    /// <summary>
    /// Ticks at powers of ten; beside a lone one also at 2 and 5, and within a decade at round values.
    /// </summary>
    public NumericManual LogTicks(double gaps)
    {
        if (Span < 1)
        {
            var round = new Interval(Math.Pow(10, Min), Math.Pow(10, Max)).RoundValues(Math.Min(gaps, 6));
            return new([.. round.Select(tick => Tick.Major(Math.Log10(tick.Position), tick.Label))]);
        }

        var ticks = new NumericManual();
        var stride = (int)Math.Ceiling(Span / Math.Max(1.5 * gaps, 2));
        for (var exponent = (int)Math.Floor(Min); exponent <= Max; exponent++)
        {
            if (exponent % stride == 0)
            {
                ticks.AddMajor(exponent, Text.PowerOfTen(exponent));
            }

            for (var digit = 1; digit <= (stride == 1 ? 9 : 1); digit++)
            {
                var position = exponent + Math.Log10(digit);
                if (digit is 2 or 5 && Math.Floor(Max) == Math.Ceiling(Min))
                {
                    ticks.AddMajor(position, Invariant($"{digit}×{Text.PowerOfTen(exponent)}"));
                }
                else
                {
                    ticks.AddMinor(position);
                }
            }
        }

        return ticks;
    }

    private IEnumerable<Tick> RoundValues(double gaps)
    {
        var least = Span / Math.Max(gaps, 2.5);
        var digit = (int)Math.Floor(Math.Log10(least));
        var factor = (least / Math.Pow(10, digit)) switch { <= 1.001 => 1, <= 2.001 => 2, <= 5.001 => 5, _ => 10 };
        var (step, lastDigit) = (factor * Math.Pow(10, digit), factor == 10 ? digit + 1 : digit);
        for (var k = (long)Math.Ceiling(Min / step - 1e-9); k <= Max / step + 1e-9; k++)
        {
            yield return Tick.Major(Math.Clamp(k * step, Min, Max), Text.Number(k * step, lastDigit, Size));
        }
    }
}
