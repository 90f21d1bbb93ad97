namespace SchemeGen.Stepping;

/// <summary>
/// The equations of one step, as <see cref="Newton"/> sees them. They hold an iterate, which begins as a guess, and
/// an anchor, which begins as the value before the step.
/// </summary>
internal interface INewtonEquation
{
    /// <summary>Whether an iteration from the guess should begin with a new Jacobian.</summary>
    bool NeedsJacobian { get; }

    /// <summary>
    /// Whether the Jacobian has a mode that grows faster than the step, with its damping, can follow.
    /// </summary>
    bool Outgrows { get; }

    /// <summary>Whether the Jacobian has a mode that the step can follow, but only with a large error.</summary>
    bool IsMarginal();

    /// <summary>
    /// Whether the solution has leapt over 0, as <see cref="ZeroBarrier"/> describes. The equations then count as not
    /// finite beyond it, until <see cref="LowerBarrier"/> or the next step.
    /// </summary>
    bool RaisesBarrier();

    /// <summary>Lets the iterate cross 0 again, and returns it to the solution that did.</summary>
    void LowerBarrier();

    /// <summary>Evaluates the equations at the iterate, and returns whether they are finite there.</summary>
    bool Evaluate();

    /// <summary>Takes a new Jacobian at the iterate.</summary>
    void Linearise();

    /// <summary>Moves the iterate, at which the equations were evaluated, by one correction.</summary>
    /// <param name="goal">The relative error beyond which the correction need not be accurate.</param>
    NewtonMove Correct(double goal);

    /// <summary>Takes back half of the last move.</summary>
    void Retreat();

    /// <summary>Whether the residual is no larger than a change in the last digits of the iterate makes it.</summary>
    bool IsAtRoundingLevel();

    /// <summary>Makes the iterate the anchor.</summary>
    void Anchor();

    /// <summary>Makes the value before the step the anchor again.</summary>
    void ReleaseAnchor();

    /// <summary>
    /// Returns to the anchor. The equations gain damping times their leading weight times (u - anchor), which makes
    /// them those of a shorter step from there.
    /// </summary>
    void Restart(double damping);

    /// <summary>
    /// Whether a mode grows faster than a share of the leading weight, part of the way from the value before the step
    /// to the iterate.
    /// </summary>
    bool GrowsAt(double fraction, double share);
}

/// <summary>One correction of Newton's method.</summary>
/// <param name="Size">Its size relative to the solution, with each quantity at its own scale; NaN if it failed.</param>
/// <param name="LeastRate">The share of it that may remain as an error, however fast the iteration seems.</param>
/// <param name="IsSpreading">
/// Whether the iteration contracts although the size does not show it, since it reaches ever smaller components.
/// </param>
internal readonly record struct NewtonMove(double Size, double LeastRate = 0, bool IsSpreading = false);
