namespace SchemeGen;

/// <summary>
/// Corrects the first p - 1 steps of a scheme of order p with the right-hand side and its derivatives at the start,
/// which keeps that order for linear problems whose solutions are not smooth. The compiler derives the coefficients.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class InitialCorrectionAttribute : Attribute;
