using Spectre.Console;

namespace SchemeGen.Samples.Commands;

/// <summary>How errors and orders are shown.</summary>
internal static class Figures
{
    /// <summary>An empty table whose columns are aligned to the right.</summary>
    public static Table NewTable(IEnumerable<string> headings) => new Table()
        .RoundedBorder()
        .AddColumns([.. headings.Select(heading => new TableColumn(heading).RightAligned().NoWrap())]);

    /// <summary>An error, to four digits.</summary>
    public static string Error(double? error) => Invariant($"{error:0.000e-00}");

    /// <summary>An observed order, or nothing.</summary>
    public static string Order(double? order) => Invariant($"{order:F2}");
}
