namespace SchemeGen.Stepping;

/// <summary>How Newton's method ended. The first three leave a solution.</summary>
internal enum NewtonOutcome
{
    /// <summary>Solved to the tolerance, or to a rounding level that is small.</summary>
    Solved,

    /// <summary>Solved to a rounding level that leaves few digits.</summary>
    Noisy,

    /// <summary>Solved, but the step passes through states that grow faster than it can follow.</summary>
    Leapt,

    /// <summary>Unsolved, and a mode grows faster than the step can follow.</summary>
    Outgrown,

    /// <summary>The equations are not finite at the value before the step.</summary>
    NotFinite,

    /// <summary>The iteration leads to where the equations are not finite.</summary>
    LeftDomain,

    /// <summary>Unsolved, for no reason that the iteration could see.</summary>
    Unconverged,
}
