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
        return WithColumn(new(name, Counts, Measure(error), []));
    }

    /// <summary>Computes one more column by solving a problem on uniform grids from 0.</summary>
    /// <typeparam name="TState">The solution at one time.</typeparam>
    /// <param name="scheme">The scheme.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="end">The last time.</param>
    /// <param name="error">The error of the final state. Its sign is dropped.</param>
    /// <param name="options">The options of each run.</param>
    /// <param name="name">The heading; by default the scheme's name.</param>
    public ConvergenceStudy With<TState>(
        Scheme scheme,
        Problem<TState> problem,
        double end,
        Func<TState, double> error,
        SolveOptions? options = null,
        string? name = null)
    {
        ArgumentNullException.ThrowIfNull(scheme);
        ArgumentNullException.ThrowIfNull(error);
        var warnings = new List<string>();
        var errors = Measure(n =>
        {
            var solution = scheme.Solve(problem, TimeGrid.Uniform(end, n), options);
            warnings.AddRange(solution.Warnings);
            return error(solution.Final);
        });
        return WithColumn(new(name ?? scheme.Name, Counts, errors, [.. warnings.Distinct()]));
    }

    /// <summary>The table as aligned text, with any warnings below it.</summary>
    public override string ToString() => StudyFormats.Text(this);

    /// <summary>The table in Markdown.</summary>
    public string ToMarkdown() => StudyFormats.Markdown(this);

    /// <summary>The table as CSV, with every digit.</summary>
    public string ToCsv() => StudyFormats.Csv(this);

    /// <summary>The table as a LaTeX <c>tabular</c>, which needs no package.</summary>
    public string ToLatex() => StudyFormats.Latex(this);

    private double[] Measure(Func<int, double> error) =>
        [.. Counts.Select(n => Math.Abs(Require.Finite(error(n), Invariant($"The error for N = {n}"))))];

    private ConvergenceStudy WithColumn(ErrorSeries column) => new(Counts) { Series = [.. Series, column] };
}
