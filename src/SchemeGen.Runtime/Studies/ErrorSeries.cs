namespace SchemeGen;

/// <summary>One column of a <see cref="ConvergenceStudy"/>.</summary>
public sealed class ErrorSeries
{
    internal ErrorSeries(string name, IReadOnlyList<int> counts, double[] errors, IReadOnlyList<string> warnings)
    {
        (Name, Errors, Warnings) = (name, errors.AsReadOnly(), warnings);
        Orders =
        [
            .. errors.Select((error, i) => i > 0 && error > 0 && errors[i - 1] > 0
                ? (Math.Log(errors[i - 1]) - Math.Log(error)) / Math.Log((double)counts[i] / counts[i - 1])
                : (double?)null),
        ];
    }

    /// <summary>The heading.</summary>
    public string Name { get; }

    /// <summary>The error for each N.</summary>
    public IReadOnlyList<double> Errors { get; }

    /// <summary>The order observed from the row before; null in the first row and next to an error of 0.</summary>
    public IReadOnlyList<double?> Orders { get; }

    /// <summary>The distinct warnings of the runs, if the study itself ran a scheme for this column.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
