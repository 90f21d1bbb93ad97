namespace SchemeGen.Schemes;

/// <summary>
/// The Grünwald-Letnikov formula, omega(z) = (1 - z)^alpha: the fractional backward difference formula of order 1. The
/// family is stated in Zhang, Zeng, Jiang and Karniadakis, "Convergence analysis of the time-stepping numerical methods
/// for time-fractional nonlinear subdiffusion equations".
/// </summary>
[GeneratingFunction("(1 - z)^alpha", Order = 1)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class Fbdf1;

/// <summary>
/// The fractional backward difference formula of order 2: omega(z) = (sum_(k=1..2) (1 - z)^k / k)^alpha. See <see
/// cref="Fbdf1"/> for the source.
/// </summary>
[GeneratingFunction("((1 - z) + (1 - z)^2/2)^alpha", Order = 2)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class Fbdf2;

/// <summary>
/// The fractional backward difference formula of order 3: omega(z) = (sum_(k=1..3) (1 - z)^k / k)^alpha. See <see
/// cref="Fbdf1"/> for the source.
/// </summary>
[GeneratingFunction("((1 - z) + (1 - z)^2/2 + (1 - z)^3/3)^alpha", Order = 3)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class Fbdf3;

/// <summary>
/// The fractional backward difference formula of order 4: omega(z) = (sum_(k=1..4) (1 - z)^k / k)^alpha. See <see
/// cref="Fbdf1"/> for the source.
/// </summary>
[GeneratingFunction("((1 - z) + (1 - z)^2/2 + (1 - z)^3/3 + (1 - z)^4/4)^alpha", Order = 4)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class Fbdf4;

/// <summary>
/// The fractional backward difference formula of order 5: omega(z) = (sum_(k=1..5) (1 - z)^k / k)^alpha. See <see
/// cref="Fbdf1"/> for the source.
/// </summary>
[GeneratingFunction("((1 - z) + (1 - z)^2/2 + (1 - z)^3/3 + (1 - z)^4/4 + (1 - z)^5/5)^alpha", Order = 5)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class Fbdf5;

/// <summary>
/// The fractional backward difference formula of order 6: omega(z) = (sum_(k=1..6) (1 - z)^k / k)^alpha. See <see
/// cref="Fbdf1"/> for the source.
/// </summary>
[GeneratingFunction("((1 - z) + (1 - z)^2/2 + (1 - z)^3/3 + (1 - z)^4/4 + (1 - z)^5/5 + (1 - z)^6/6)^alpha", Order = 6)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class Fbdf6;
