namespace SchemeGen.Stepping;

/// <summary>Looks at some of a run's states for reasons to doubt them. All processes call it together.</summary>
internal interface IStepWatch
{
    /// <summary>Is shown u^n, perhaps unasked, and returns the next step that it must be shown.</summary>
    /// <param name="n">The step.</param>
    /// <param name="u">The state, which is finite and is left unchanged.</param>
    /// <param name="isLast">Whether the run ends here.</param>
    int Offer(int n, double[] u, bool isLast);
}
