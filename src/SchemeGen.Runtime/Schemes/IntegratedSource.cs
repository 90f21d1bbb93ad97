namespace SchemeGen.Schemes;

/// <summary>
/// Grünwald-Letnikov weights with backward Euler differences of the integrated source: order 1 for sources that are
/// unbounded at the start. See Zhou and Tian, "Two time-stepping schemes for sub-diffusion equations with singular
/// source terms".
/// </summary>
[GeneratingFunction("(1 - z)^alpha", Order = 1)]
[IntegratedSource(Times = 1)]
public sealed partial class Glbe;

/// <summary>
/// The weights of <see cref="Fbdf2"/> with BDF2 differences of the twice integrated source: order 2 for sources that
/// are unbounded at the start. See <see cref="Glbe"/> for the source.
/// </summary>
[GeneratingFunction("((1 - z) + (1 - z)^2/2)^alpha", Order = 2)]
[IntegratedSource(Times = 2)]
public sealed partial class Fbdf22;
