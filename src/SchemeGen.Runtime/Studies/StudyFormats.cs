using System.Globalization;
using SchemeGen.Files;

namespace SchemeGen;

/// <summary>Writes a <see cref="ConvergenceStudy"/>. Headings stay text in every format.</summary>
internal static class StudyFormats
{
    /// <summary>Columns aligned on the right, then the warnings.</summary>
    public static string Text(ConvergenceStudy study)
    {
        var rows = Cells(study, series => [OneLine(series.Name), "order"], Short, "F2");
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        string Aligned(string[] row) => string.Join("  ", row.Zip(widths, (cell, width) => cell.PadLeft(width)));
        var warnings = from series in study.Series
                       from warning in series.Warnings
                       select $"Warning for {OneLine(series.Name)}: {warning}";
        return Lines([.. rows.Select(row => Aligned(row).TrimEnd()), .. warnings]);
    }

    /// <summary>A pipe table.</summary>
    public static string Markdown(ConvergenceStudy study)
    {
        var rows = Cells(study, series => [Escaped(series.Name, MarkdownOf), "order"], Short, "F2");
        rows.Insert(1, Array.ConvertAll(rows[0], _ => "--:"));
        return Lines(rows.Select(row => $"| {string.Join(" | ", row)} |"));
    }

    /// <summary>Comma-separated values that read back exactly.</summary>
    public static string Csv(ConvergenceStudy study) => Lines(
        Cells(study, series => [series.Name, $"{series.Name} order"], error => Invariant($"{error:R}"), "R")
            .Select((row, i) => string.Join(',', i == 0 ? row.Select(CsvFile.Escape) : row)));

    /// <summary>A tabular environment.</summary>
    public static string Latex(ConvergenceStudy study)
    {
        var rows = Cells(study, series => [Escaped(series.Name, LatexOf), "order"], Scientific, "F2");
        rows[0][0] = "$N$";
        var body = rows.Select(row => string.Join(" & ", row) + @" \\").ToList();
        var columns = new string('r', rows[0].Length);
        const string Rule = @"\hline";
        return Lines([$@"\begin{{tabular}}{{{columns}}}", Rule, body[0], Rule, .. body[1..], Rule, @"\end{tabular}"]);
    }

    private static List<string[]> Cells(
        ConvergenceStudy study, Func<ErrorSeries, string[]> headings, Func<double, string> error, string orderFormat) =>
    [
        ["N", .. study.Series.SelectMany(headings)],
        .. study.Counts.Select((n, row) => (string[])
        [
            Invariant($"{n}"),
            .. study.Series.SelectMany(series => new[]
            {
                error(series.Errors[row]),
                series.Orders[row]?.ToString(orderFormat, CultureInfo.InvariantCulture) ?? "",
            }),
        ]),
    ];

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    private static string Short(double error) => Invariant($"{error:0.00e0}");

    private static string Scientific(double error) =>
        error == 0 ? "$0$" : $"${Short(error).Replace("e", @" \times 10^{", StringComparison.Ordinal)}}}$";

    private static string OneLine(string text) => text.ReplaceLineEndings(" ");

    private static string Escaped(string text, Func<char, string> escape) =>
        string.Concat(OneLine(text).Select(escape));

    private static string MarkdownOf(char c) =>
        @"\`*_[]<>|&~$".Contains(c, StringComparison.Ordinal) ? $@"\{c}" : $"{c}";

    private static string LatexOf(char c) => c switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{c}",
        '\\' => @"\textbackslash{}",
        '^' => @"\textasciicircum{}",
        '~' => @"\textasciitilde{}",
        '<' or '>' or '|' => $"${c}$",
        _ => $"{c}",
    };
}
