using System.Numerics;

namespace SchemeGen.Stepping;

/// <summary>Follows the argument of a function along a path, in steps short enough to miss no turn.</summary>
internal sealed class Winding
{
    private const int MostHalvings = 40, MostValues = 20_000;
    private readonly Func<double, Complex> logarithm;
    private double shortest = double.PositiveInfinity;
    private int values;

    /// <summary>Follows a function, given by any branch of its logarithm, from one parameter to another.</summary>
    public Winding(Func<double, Complex> logarithm, double from, double to, int pieces)
    {
        this.logarithm = logarithm;
        var (left, atLeft) = (from, logarithm(from));
        for (var i = 1; i <= pieces; i++)
        {
            var right = from + (to - from) * i / pieces;
            var atRight = logarithm(right);
            HalfTurns += Follow(left, atLeft, right, atRight, MostHalvings) / Math.PI;
            (left, atLeft) = (right, atRight);
        }
    }

    /// <summary>The change of the argument in units of pi; NaN if it could not be followed.</summary>
    public double HalfTurns { get; }

    /// <summary>The parameter at which the function changes fastest, which is where a zero is nearest.</summary>
    public double Steepest { get; private set; }

    private static Complex Change(Complex from, Complex to) =>
        new(to.Real - from.Real, Math.IEEERemainder(to.Imaginary - from.Imaginary, Math.Tau));

    // The modulus must change little too, for the argument comes full circle past a double zero.
    private double Follow(double left, Complex atLeft, double right, Complex atRight, int halvings)
    {
        var middle = (left + right) / 2;
        var atMiddle = logarithm(middle);
        var (first, second) = (Change(atLeft, atMiddle), Change(atMiddle, atRight));
        var change = Math.Max(first.Magnitude, second.Magnitude);
        if (change < 0.8)
        {
            if (Math.Abs(right - left) / change is var length && length < shortest)
            {
                (shortest, Steepest) = (length, middle);
            }

            return first.Imaginary + second.Imaginary;
        }

        return halvings == 0 || ++values > MostValues || !double.IsFinite(change)
            ? double.NaN
            : Follow(left, atLeft, middle, atMiddle, halvings - 1)
                + Follow(middle, atMiddle, right, atRight, halvings - 1);
    }
}
