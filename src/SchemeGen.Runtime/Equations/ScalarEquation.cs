using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The right-hand side f(t, u) of a system with one unknown, M = 1 and K = 0, and its derivative in u.
/// </summary>
internal sealed record ScalarReaction(Func<double, double, double> Value, Func<double, double, double>? Slope);

/// <summary>The equation shift u = given + f(t, u) of one unknown. It keeps its slope from step to step.</summary>
/// <param name="reaction">f.</param>
/// <param name="shift">The leading weight.</param>
/// <param name="marginalSlope">The df/du from which the step is too long to be accurate.</param>
internal struct ScalarEquation(ScalarReaction reaction, double shift, double marginalSlope) : INewtonEquation
{
    private readonly Func<double, double, double> f = reaction.Value;
    private double t, given, previous, anchor, pull, residual, move;

    /// <summary>The iterate.</summary>
    public double Value { get; private set; }

    /// <summary>The correction that a residual of 1 calls for; NaN before the first slope.</summary>
    public double InverseSlope { get; private set; } = double.NaN;

    /// <inheritdoc/>
    public readonly bool NeedsJacobian => double.IsNaN(InverseSlope);

    /// <inheritdoc/>
    public readonly bool Outgrows => InverseSlope is < 0 or double.PositiveInfinity;

    /// <summary>Poses the equation of a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pose(double time, double known, double guess, double before) =>
        (t, given, Value, previous, anchor, pull) = (time, known, guess, before, before, 0);

    /// <inheritdoc/>
    public readonly bool IsMarginal() => InverseSlope * (shift - marginalSlope) > 1;

    /// <inheritdoc/>
    public bool Evaluate() => double.IsFinite(residual = Residual(Value));

    /// <inheritdoc/>
    public void Linearise() => InverseSlope = 1 / (shift + pull - Slope(Value));

    /// <inheritdoc/>
    public NewtonMove Correct()
    {
        var before = Value;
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
    public void Restart(double damping) => (Value, pull) = (anchor, damping * shift);

    /// <inheritdoc/>
    public bool GrowsAt(double fraction, double share)
    {
        InverseSlope = double.NaN;
        return Slope(previous + fraction * (Value - previous)) >= share * shift;
    }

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
