namespace SchemeGen;

/// <summary>
/// Where a step evaluates the nonlinear term f. Every choice but <see cref="Implicit"/> takes one linear solve a
/// step. Sources and forcings are always taken at t_n, and a coupled starting block is always implicit.
/// </summary>
public enum Linearisation
{
    /// <summary>f(u^n), by Newton's method. It keeps the scheme's order and stability.</summary>
    Implicit,

    /// <summary>f(u^(n-1)). At most order 1.</summary>
    Lagged,

    /// <summary>f(u^(n-1)) + f'(u^(n-1)) (u^n - u^(n-1)). At most order 2; the matrix changes on every step.</summary>
    Newton,

    /// <summary>f(2 u^(n-1) - u^(n-2)). At most order 2.</summary>
    ExtrapolatedState,

    /// <summary>2 f(u^(n-1)) - f(u^(n-2)). At most order 2.</summary>
    ExtrapolatedReaction,
}
