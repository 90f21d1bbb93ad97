namespace SchemeGen.Schemes;

/// <summary>
/// The Crank-Nicolson scheme that takes the right-hand side at t_n - alpha tau / 2 by linear interpolation. It has
/// order 2 for smooth solutions. See (4.4) to (4.6) in Zhang, Zeng, Jiang and Karniadakis, "Convergence analysis of the
/// time-stepping numerical methods for time-fractional nonlinear subdiffusion equations".
/// </summary>
[GeneratingFunction("(1 - z)^alpha", Order = 2)]
[Averaging("1 - alpha/2 + alpha*z/2")]
public sealed partial class CrankNicolsonLinear;

/// <summary>
/// The Crank-Nicolson scheme that averages the right-hand side with ((1 + z)/2)^alpha. It has order 2 for smooth
/// solutions, and damps stiff modes weakly. See <see cref="CrankNicolsonLinear"/> for the source.
/// </summary>
[GeneratingFunction("(1 - z)^alpha", Order = 2)]
[Averaging("((1 + z)/2)^alpha")]
public sealed partial class CrankNicolsonPower;
