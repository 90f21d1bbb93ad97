namespace SchemeGen.Benchmarks;

/// <summary>
/// FBDF-2 with the memory term left out of its loop. It solves another equation, and only its time counts.
/// </summary>
internal sealed class Forgetful : Bdf2
{
    /// <inheritdoc/>
    protected override void Advance<TStepper>(ref TStepper step)
    {
        while (step.Next())
        {
            step.AddSource();
            step.Solve();
        }
    }
}

/// <summary>FBDF-2 without corrections, open to a subclass.</summary>
[GeneratingFunction("(3/2 - 2z + z^2/2)^alpha")]
internal partial class Bdf2;
