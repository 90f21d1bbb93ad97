namespace SchemeGen.Stepping;

/// <summary>Takes each step of another run in two halves.</summary>
/// <param name="grid">An empty adaptive grid, which it fills.</param>
internal sealed class HalvingClock(TimeGrid grid) : Clock(grid)
{
    private bool isFirst;

    /// <summary>The step that the other run has just taken.</summary>
    public TimeStep Whole { get; set; }

    /// <summary>The place in that step of a place in the half that was last proposed.</summary>
    public double PlaceInWhole(double x) => (isFirst ? x : 1 + x) / 2;

    /// <inheritdoc/>
    public override TimeStep Propose(int n)
    {
        (var half, isFirst) = (Whole.Length / 2, n % 2 == 1);
        return isFirst
            ? Whole with { Index = n, Length = half, Elapsed = Whole.Before + half, Time = Grid.TimeIn(Whole, 0.5) }
            : Whole with { Index = n, Length = half, Before = Whole.Before + half, Since = Whole.Since + half };
    }

    /// <inheritdoc/>
    public override bool Accepts(in TimeStep step, double[] u)
    {
        Grid.Append(step, isLast: false);
        return true;
    }
}
