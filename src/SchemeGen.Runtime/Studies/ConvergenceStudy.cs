using SchemeGen.Numerics;

namespace SchemeGen;

/// <summary>A table of errors under refinement, with the orders that they show. It is immutable.</summary>
/// <example>
/// <code>new ConvergenceStudy(32, 64, 128).With(new Fbdf2(), problem, end: 1, u => u[0] - exact)</code>
/// </example>
public sealed class ConvergenceStudy
{
    /// <summary>A study with no errors yet.</summary>
    /// <param name="counts">The numbers N of steps, or of cells, in rising order.</param>
    public ConvergenceStudy(params IEnumerable<int> counts)
    {
        ArgumentNullException.ThrowIfNull(counts);
        Counts = [.. counts];
        Require.AtLeast(Counts.Count, 1, "The number of counts");
        for (var i = 0; i < Counts.Count; i++)
        {
            Require.AtLeast(Counts[i], i == 0 ? 1 : Counts[i - 1] + 1, Invariant($"counts[{i}]"));
        }
    }

    /// <summary>The number N of each row.</summary>
    public IReadOnlyList<int> Counts { get; }

    /// <summary>The columns, in the order in which they were added.</summary>
    public IReadOnlyList<ErrorSeries> Series { get; private init; } = [];

    /// <summary>Computes one more column.</summary>
    /// <param name="name">Its heading.</param>
    /// <param name="error">The error for a given N. Its sign is dropped.</param>
    public ConvergenceStudy With(string name, Func<int, double> error)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(error);
        double[] errors =
            [.. Counts.Select(n => Math.Abs(Require.Finite(error(n), Invariant($"The error for N = {n}"))))];
        return new(Counts) { Series = [.. Series, new ErrorSeries(name, Counts, errors)] };
    }

    /// <summary>Computes one more column by solving a problem on uniform grids from 0.</summary>
    /// <typeparam name="TState">The solution at one time.</typeparam>
    /// <param name="scheme">The scheme, whose name is the heading.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="end">The last time.</param>
    /// <param name="error">The error of the final state. Its sign is dropped.</param>
    /// <param name="options">The options of each run.</param>
    public ConvergenceStudy With<TState>(
        Scheme scheme, Problem<TState> problem, double end, Func<TState, double> error, SolveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(scheme);
        ArgumentNullException.ThrowIfNull(error);
        return With(scheme.Name, n => error(scheme.Solve(problem, TimeGrid.Uniform(end, n), options).Final));
    }

    /// <summary>The table as aligned text.</summary>
    public override string ToString() => StudyFormats.Text(this);

    /// <summary>The table in Markdown.</summary>
    public string ToMarkdown() => StudyFormats.Markdown(this);

    /// <summary>The table as CSV, with every digit.</summary>
    public string ToCsv() => StudyFormats.Csv(this);

    /// <summary>The table as a LaTeX <c>tabular</c>, which needs no package.</summary>
    public string ToLatex() => StudyFormats.Latex(this);
}

/// <summary>One column of a <see cref="ConvergenceStudy"/>.</summary>
public sealed class ErrorSeries
{
    internal ErrorSeries(string name, IReadOnlyList<int> counts, double[] errors)
    {
        (Name, Errors) = (name, errors.AsReadOnly());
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
}
