namespace SchemeGen.Stepping;

/// <summary>One step, proposed or taken.</summary>
/// <param name="Index">Its number n, from 1.</param>
/// <param name="Time">The time t_n at its end.</param>
/// <param name="Before">t_(n-1) - t_0.</param>
/// <param name="Elapsed">t_n - t_0.</param>
/// <param name="Length">t_n - t_(n-1).</param>
internal readonly record struct TimeStep(int Index, double Time, double Before, double Elapsed, double Length);
