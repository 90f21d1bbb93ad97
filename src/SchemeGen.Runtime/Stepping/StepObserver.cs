namespace SchemeGen.Stepping;

/// <summary>Sees the steps that are accepted, and says when the run is over.</summary>
internal abstract class StepObserver
{
    /// <summary>The next step that <see cref="Observe"/> must see. A stepper may skip the call before it.</summary>
    public int NextWanted { get; protected set; } = 1;

    /// <summary>Whether the last step has been taken, or the caller has stopped the run.</summary>
    public bool IsOver { get; protected set; }

    /// <summary>Is shown u^n, whose entries are finite.</summary>
    public abstract void Observe(int n, double[] u);
}
