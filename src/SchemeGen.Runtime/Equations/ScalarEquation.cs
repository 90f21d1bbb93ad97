using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>The equation shift u = given + f(t, u) of one unknown. It keeps its slope from step to step.</summary>
/// <param name="reaction">f.</param>
/// <param name="shift">The leading weight.</param>
/// <param name="marginalSlope">The df/du from which the step is too long to be accurate.</param>
/// <param name="isMonotone">Whether the order is at most 1, so that u has no momentum to carry it over 0.</param>
internal struct ScalarEquation(ScalarReaction reaction, double shift, double marginalSlope, bool isMonotone)
    : INewtonEquation
{
    private const double LeastSecant = 1e-9, LeastRefinement = 1e-5, MostRefinement = 0.1;

    private readonly Func<double, double, double> f = reaction.Value;
    private double t, given, previous, anchor, pull, residual, lastResidual, move, source;

    // The side of 0 on which u is, or NaN above order 1; and the solution that has leapt from it, or 0.
    private double side = isMonotone ? 0 : double.NaN, leapt;

    /// <summary>The iterate.</summary>
    public double Value { get; private set; }

    /// <summary>The correction that a residual of 1 calls for; NaN before the first slope.</summary>
    public double InverseSlope { get; private set; } = double.NaN;

    /// <inheritdoc/>
    public readonly bool NeedsJacobian => double.IsNaN(InverseSlope);

    /// <inheritdoc/>
    public readonly bool Outgrows => InverseSlope is < 0 or double.PositiveInfinity;

    /// <summary>Poses the equation of a step, whose known side includes a forcing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pose(double time, double known, double forcing, double guess, double before)
    {
        (t, given, source, Value, previous, anchor) = (time, known, forcing, guess, before, before);
        (pull, leapt, move, side) = (0, 0, 0, side == 0 ? before : side);
    }

    /// <inheritdoc/>
    public bool RaisesBarrier() => Value * side < 0 && HasLeapt();

    /// <inheritdoc/>
    public void LowerBarrier() => (Value, leapt, InverseSlope) = (leapt, 0, double.NaN);

    /// <inheritdoc/>
    public readonly bool IsMarginal() => InverseSlope * (shift - marginalSlope) > 1;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Evaluate() => !(Value * leapt > 0) && double.IsFinite(residual = Residual(Value));

    /// <inheritdoc/>
    public void Linearise() => (InverseSlope, move) = (1 / (shift + pull - Slope(Value)), 0);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NewtonMove Correct(double goal)
    {
        // The secant through the last two iterates refines a slope that is about right, unless it would be rounding.
        var (before, secant) = (Value, move / (lastResidual - residual));
        if (Math.Abs(move) > LeastSecant * Math.Abs(before) && InverseSlope > 0
            && Math.Abs(secant / InverseSlope - 1) is > LeastRefinement and < MostRefinement)
        {
            InverseSlope = secant;
        }

        lastResidual = residual;
        Value += move = residual * InverseSlope;
        return new(Math.Abs(move) / Scales.Of(Value, before, previous));
    }

    /// <inheritdoc/>
    public void Retreat() => Value -= move /= 2;

    /// <inheritdoc/>
    public readonly bool IsAtRoundingLevel() =>
        Math.Abs(Residual(Value)) <= Scales.LastDigits * (Math.Abs(given) + Math.Abs(Value / InverseSlope));

    /// <inheritdoc/>
    public void Anchor() => anchor = Value;

    /// <inheritdoc/>
    public void ReleaseAnchor() => anchor = previous;

    /// <inheritdoc/>
    public void Restart(double damping) => (Value, pull) = (anchor * leapt > 0 ? -anchor : anchor, damping * shift);

    /// <inheritdoc/>
    public bool GrowsAt(double fraction, double share)
    {
        InverseSlope = double.NaN;
        return Slope(previous + fraction * (Value - previous)) >= share * shift;
    }

    private bool HasLeapt()
    {
        var u = Value;
        side = (f(t, 0) + source) * u > 0 ? u : side;
        leapt = side != u && f(t, u) / u > ZeroBarrier.Runaway * shift && f(t, -u) / u > 0 ? u : 0;
        return leapt != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double Residual(double u) => given - shift * u - pull * (u - anchor) + f(t, u);

    // A slope that is not finite is of no use, and the iteration goes on without one.
    private readonly double Slope(double u)
    {
        var slope = reaction.Slope is { } exact
            ? exact(t, u)
            : DifferenceQuotient.Slope(static (at, v) => at.f(at.t, v), this, u, Math.Abs(u));
        return double.IsFinite(slope) ? slope : 0;
    }
}
