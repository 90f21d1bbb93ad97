namespace SchemeGen.Samples.Tables;

/// <summary>Which cells may be computed in a cheaper way than the paper's.</summary>
internal enum Effort
{
    /// <summary>Those that would take over ten minutes each.</summary>
    Usual,

    /// <summary>All for which a cheaper way is known.</summary>
    Quick,

    /// <summary>None.</summary>
    Full,
}
