namespace SchemeGen.Schemes;

/// <summary>
/// <see cref="Fbdf2"/> with its first step corrected, which keeps order 2 at any fixed time for linear problems whose
/// solutions are not smooth. The family is due to Jin, Li and Zhou, and is used in Jin and Zhou, "Incomplete iterative
/// solution of the subdiffusion problem".
/// </summary>
[GeneratingFunction("((1 - z) + (1 - z)^2/2)^alpha", Order = 2)]
[InitialCorrection]
public sealed partial class CorrectedBdf2;

/// <summary>
/// <see cref="Fbdf3"/> with its first 2 steps corrected, which keeps order 3 at any fixed time for linear problems
/// whose solutions are not smooth. See <see cref="CorrectedBdf2"/> for the source.
/// </summary>
[GeneratingFunction("((1 - z) + (1 - z)^2/2 + (1 - z)^3/3)^alpha", Order = 3)]
[InitialCorrection]
public sealed partial class CorrectedBdf3;

/// <summary>
/// <see cref="Fbdf4"/> with its first 3 steps corrected, which keeps order 4 at any fixed time for linear problems
/// whose solutions are not smooth. See <see cref="CorrectedBdf2"/> for the source.
/// </summary>
[GeneratingFunction("((1 - z) + (1 - z)^2/2 + (1 - z)^3/3 + (1 - z)^4/4)^alpha", Order = 4)]
[InitialCorrection]
public sealed partial class CorrectedBdf4;

/// <summary>
/// <see cref="Fbdf5"/> with its first 4 steps corrected, which keeps order 5 at any fixed time for linear problems
/// whose solutions are not smooth. See <see cref="CorrectedBdf2"/> for the source.
/// </summary>
[GeneratingFunction("((1 - z) + (1 - z)^2/2 + (1 - z)^3/3 + (1 - z)^4/4 + (1 - z)^5/5)^alpha", Order = 5)]
[InitialCorrection]
public sealed partial class CorrectedBdf5;

/// <summary>
/// <see cref="Fbdf6"/> with its first 5 steps corrected, which keeps order 6 at any fixed time for linear problems
/// whose solutions are not smooth. See <see cref="CorrectedBdf2"/> for the source.
/// </summary>
[GeneratingFunction("((1 - z) + (1 - z)^2/2 + (1 - z)^3/3 + (1 - z)^4/4 + (1 - z)^5/5 + (1 - z)^6/6)^alpha", Order = 6)]
[InitialCorrection]
public sealed partial class CorrectedBdf6;
