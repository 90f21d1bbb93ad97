namespace SchemeGen;

/// <summary>How the sum over all earlier steps is taken.</summary>
public enum HistoryMethod
{
    /// <summary>
    /// A short exact window and a sum of exponentials: time for each step and memory grow like log N. Where the
    /// compression fails its check against the true weights, the run uses <see cref="Fft"/> and says so.
    /// </summary>
    Compressed,

    /// <summary>The sum as written: O(N^2) time, and memory for all N steps.</summary>
    Direct,

    /// <summary>The exact sum by fast Fourier transforms: O(N log^2 N) time, and memory for all N steps.</summary>
    Fft,
}
