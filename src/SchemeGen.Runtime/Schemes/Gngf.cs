namespace SchemeGen.Schemes;

/// <summary>
/// The generalised Newton-Gregory formula of order 2: omega(z) is (1 - z)^alpha times the first 2 terms of (-log(z) /
/// (1 - z))^alpha in powers of 1 - z. The family is stated in Zhang, Zeng, Jiang and Karniadakis, "Convergence analysis
/// of the time-stepping numerical methods for time-fractional nonlinear subdiffusion equations".
/// </summary>
[GeneratingFunction("(1 - z)^alpha * (1 + alpha/2 * (1 - z))", Order = 2)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class Gngf2;

/// <summary>
/// The generalised Newton-Gregory formula of order 3: omega(z) is (1 - z)^alpha times the first 3 terms of (-log(z) /
/// (1 - z))^alpha in powers of 1 - z. See <see cref="Gngf2"/> for the source.
/// </summary>
[GeneratingFunction("(1 - z)^alpha * (1 + alpha/2 * (1 - z) + alpha*(3*alpha + 5)/24 * (1 - z)^2)", Order = 3)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class Gngf3;

/// <summary>
/// The generalised Newton-Gregory formula of order 4: omega(z) is (1 - z)^alpha times the first 4 terms of (-log(z) /
/// (1 - z))^alpha in powers of 1 - z. See <see cref="Gngf2"/> for the source.
/// </summary>
[GeneratingFunction(
    "(1 - z)^alpha * (1 + alpha/2 * (1 - z) + alpha*(3*alpha + 5)/24 * (1 - z)^2" +
    " + alpha*(alpha + 2)*(alpha + 3)/48 * (1 - z)^3)",
    Order = 4)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class Gngf4;

/// <summary>
/// The generalised Newton-Gregory formula of order 5: omega(z) is (1 - z)^alpha times the first 5 terms of (-log(z) /
/// (1 - z))^alpha in powers of 1 - z. See <see cref="Gngf2"/> for the source.
/// </summary>
[GeneratingFunction(
    "(1 - z)^alpha * (1 + alpha/2 * (1 - z) + alpha*(3*alpha + 5)/24 * (1 - z)^2" +
    " + alpha*(alpha + 2)*(alpha + 3)/48 * (1 - z)^3" +
    " + alpha*(15*alpha^3 + 150*alpha^2 + 485*alpha + 502)/5760 * (1 - z)^4)",
    Order = 5)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class Gngf5;

/// <summary>
/// The generalised Newton-Gregory formula of order 6: omega(z) is (1 - z)^alpha times the first 6 terms of (-log(z) /
/// (1 - z))^alpha in powers of 1 - z. See <see cref="Gngf2"/> for the source.
/// </summary>
[GeneratingFunction(
    "(1 - z)^alpha * (1 + alpha/2 * (1 - z) + alpha*(3*alpha + 5)/24 * (1 - z)^2" +
    " + alpha*(alpha + 2)*(alpha + 3)/48 * (1 - z)^3" +
    " + alpha*(15*alpha^3 + 150*alpha^2 + 485*alpha + 502)/5760 * (1 - z)^4" +
    " + alpha*(alpha + 4)*(alpha + 5)*(3*alpha^2 + 23*alpha + 38)/11520 * (1 - z)^5)",
    Order = 6)]
[CorrectionExponents("k*alpha", Count = 4)]
public sealed partial class Gngf6;
