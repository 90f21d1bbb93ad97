using SchemeGen.Numerics;

namespace SchemeGen;

/// <summary>
/// Where and how often a run saves its state, for <see cref="SolveOptions.ResumeFrom"/>. It also saves when it is
/// cancelled or its callback stops it. Each save replaces the file in one step, so a kill leaves a usable one.
/// </summary>
public sealed class Checkpoint
{
    /// <summary>Saves to a file.</summary>
    /// <param name="path">The file.</param>
    public Checkpoint(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        Path = path;
    }

    /// <summary>The file.</summary>
    public string Path { get; }

    /// <summary>The time between saves; by default five minutes.</summary>
    public TimeSpan Interval
    {
        get;
        init => field = value >= TimeSpan.Zero
            ? value
            : throw Require.Refusal(nameof(Interval), "at least 0 seconds", value.TotalSeconds);
    } = TimeSpan.FromMinutes(5);

    /// <summary>If set, the run also saves after each step whose number is a multiple of this.</summary>
    public int? EverySteps
    {
        get;
        init => field = value is { } steps ? Require.AtLeast(steps, 1, nameof(EverySteps)) : null;
    }
}
