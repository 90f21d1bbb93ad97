namespace SchemeGen.Stepping;

/// <summary>How Newton's method ended. The first five leave a solution.</summary>
internal enum NewtonOutcome
{
    /// <summary>Solved to the tolerance, or to a rounding level that is small.</summary>
    Solved,

    /// <summary>Solved to a rounding level that leaves few digits.</summary>
    Noisy,

    /// <summary>Solved, but the step passes through states that grow faster than it can follow.</summary>
    Leapt,

    /// <summary>Solved, but only beyond 0, which the equation cannot cross.</summary>
    Crossed,

    /// <summary>The scheme overshoots, and a damped step has taken the place of its own.</summary>
    Damped,

    /// <summary>Unsolved: the solution grows, and faster than the step can follow.</summary>
    Outgrown,

    /// <summary>Unsolved: the solution does not grow, but the scheme throws it to where it would.</summary>
    Overshot,

    /// <summary>The equations are not finite at the value before the step.</summary>
    NotFinite,

    /// <summary>The iteration leads to where the equations are not finite.</summary>
    LeftDomain,

    /// <summary>Unsolved, for no reason that the iteration could see.</summary>
    Unconverged,
}
