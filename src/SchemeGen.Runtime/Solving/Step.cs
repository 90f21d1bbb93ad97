using SchemeGen.Stepping;

namespace SchemeGen;

/// <summary>A step that has just been taken, as a callback sees it.</summary>
/// <typeparam name="TState">The solution at one time.</typeparam>
public readonly ref struct Step<TState>
{
    private readonly Semidiscrete<TState> system;
    private readonly double[] u;

    internal Step(int index, double time, Semidiscrete<TState> system, double[] u) =>
        (Index, Time, this.system, this.u) = (index, time, system, u);

    /// <summary>The number n of the step, from 1.</summary>
    public int Index { get; }

    /// <summary>The time t_n at its end.</summary>
    public double Time { get; }

    /// <summary>The solution at that time. Each read makes a copy, which the caller may keep.</summary>
    public TState State => system.ToState(u);
}
