namespace SchemeGen.Schemes;

/// <summary>
/// The BN-theta family of order 2, from <see cref="Fbdf2"/> at theta = 0 to <see cref="Gngf2"/> at theta = 1/2. It is
/// formula (4.1) of Zhang, Zeng, Jiang and Karniadakis, "Convergence analysis of the time-stepping numerical methods
/// for time-fractional nonlinear subdiffusion equations".
/// </summary>
[GeneratingFunction("(1 - z)^alpha * (3/2 - z/2 - theta*(1 - z))^alpha * (1 + theta*alpha*(1 - z))", Order = 2)]
[Parameter("theta", Min = 0, Max = 0.5)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class BnTheta;

/// <summary>
/// The BT-theta family of order 2, from <see cref="Fbdf2"/> at theta = 0 to <see cref="Trapezoidal"/> at theta = 1/2.
/// </summary>
[GeneratingFunction("((1 - z) * (1 + (1/2 - theta)*(1 - z)) / (1 - theta*(1 - z)))^alpha", Order = 2)]
[Parameter("theta", Min = 0, Max = 0.5)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class BtTheta;

/// <summary>
/// The fractional trapezoidal rule, omega(z) = (2 (1 - z) / (1 + z))^alpha, of order 2. Its singularity at z = -1 makes
/// the weights alternate, and it damps stiff modes weakly.
/// </summary>
[GeneratingFunction("(2*(1 - z)/(1 + z))^alpha", Order = 2)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class Trapezoidal;
