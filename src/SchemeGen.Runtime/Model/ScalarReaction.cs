namespace SchemeGen.Stepping;

/// <summary>
/// The right-hand side f(t, u) of a system with one unknown, M = 1 and K = 0, and its derivative in u.
/// </summary>
internal sealed record ScalarReaction(Func<double, double, double> Value, Func<double, double, double>? Slope);
