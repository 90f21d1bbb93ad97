using SchemeGen.Samples.Tables;
using Spectre.Console;

namespace SchemeGen.Samples.Commands;

/// <summary>Shows the computed cells of a table beside the printed ones, with their observed orders.</summary>
internal sealed class ReproductionView(Reproduction result)
{
    private readonly string[] common =
        [.. result.Rows.Select(row => Settings(row.Cell)).Aggregate((shared, next) => shared.Intersect(next))];

    private readonly bool refinesSpace = result.Rows.DistinctBy(row => row.Cell.H).Count() > 1;
    private readonly bool differsFromPrint = result.Rows.Any(row => !row.Cell.PrintStands);

    /// <summary>The settings that every cell has.</summary>
    public string CommonSettings => string.Join(", ", common);

    /// <summary>A block of rows for each series.</summary>
    public Table ToTable()
    {
        string[] recomputed = differsFromPrint ? ["recomputed"] : [];
        var refined = refinesSpace ? "h" : "N";
        var table = Figures.NewTable(["", refined, "printed", "order", "computed", "order", .. recomputed, "off by"]);
        table.Columns[0].LeftAligned();
        foreach (var series in result.Rows.GroupBy(row => row.Cell.Series, (_, rows) => rows.ToArray()))
        {
            if (table.Rows.Count > 0)
            {
                table.AddEmptyRow();
            }

            // One setting to a line keeps the table narrow, and the last line takes those that remain.
            string[] labels = [.. Settings(series[0].Cell).Intersect(Settings(series[^1].Cell)).Except(common)];
            for (var i = 0; i < series.Length; i++)
            {
                var label = string.Join(' ', i == series.Length - 1 ? labels.Skip(i) : labels.Skip(i).Take(1));
                table.AddRow([Markup.Escape(label), .. Columns(series[i], i > 0 ? series[i - 1] : null)]);
            }
        }

        return table;
    }

    /// <summary>The reductions, the misses and the agreement, in lines.</summary>
    public IEnumerable<string> Summary(TimeSpan elapsed)
    {
        var computed = result.Rows.Where(row => row.Error is not null).ToArray();
        foreach (var reduced in computed.Where(row => row.Note is not null).GroupBy(row => row.Note))
        {
            var h = string.Join(", ", reduced.Select(row => row.Cell.H).Distinct());
            yield return Invariant($"* {reduced.Count()} cells with h = {h} are reduced; --full runs them as printed.");
            yield return $"  {reduced.Key}";
        }

        foreach (var miss in result.Misses)
        {
            var cause = miss.Error is null
                ? miss.Note
                : $"{Figures.Error(miss.Error)} is {Percent(miss.Deviation)} off {Figures.Error(miss.Cell.Target)}";
            yield return $"MISS {miss.Cell}: {cause}";
        }

        var agreeing = result.Rows.Count - result.Misses.Count();
        yield return Invariant($"{agreeing} of {result.Rows.Count} cells are within {100 * result.Table.Tolerance}%")
            + Worst(computed, printed: true) + Worst(computed, printed: false)
            + Invariant($"; {elapsed.TotalSeconds:F1} s.");
    }

    private static string Worst(Comparison[] rows, bool printed)
    {
        var target = printed ? "print" : "the recomputation";
        double[] gaps = [.. from row in rows where row.Cell.PrintStands == printed select Math.Abs(row.Deviation ?? 0)];
        return gaps.Length == 0 ? "" : Invariant($"; {gaps.Length} against {target}, at worst {100 * gaps.Max():F2}%");
    }

    private static IEnumerable<string> Settings(Cell cell) =>
        $"{cell.Scheme};alpha={cell.AlphaText};{cell.Parameters};N={cell.N};h={cell.H}"
            .Split(';')
            .Where(setting => !setting.EndsWith('='));

    private static string Percent(double? fraction) => Invariant($"{fraction:+0.00%;-0.00%;0.00%}");

    private string[] Columns(Comparison row, Comparison? before)
    {
        var cell = row.Cell;
        string[] recomputed = differsFromPrint ? [cell.PrintStands ? "" : Figures.Error(cell.Recomputed)] : [];
        return
        [
            refinesSpace ? cell.H : cell.N,
            cell.PrintedText,
            Order(row, before, r => r.Cell.Printed),
            row.Error is null ? "failed" : (row.Note is null ? "" : "*") + Figures.Error(row.Error),
            Order(row, before, r => r.Error),
            .. recomputed,
            result.IsMiss(row) ? $"[red]MISS {Percent(row.Deviation)}[/]" : Percent(row.Deviation),
        ];
    }

    private string Order(Comparison row, Comparison? before, Func<Comparison, double?> error)
    {
        double Count(Cell cell) => refinesSpace ? cell.Cells : cell.Steps;
        return before is not null && error(before) / error(row) is { } ratio
            ? Figures.Order(Math.Log(ratio, Count(row.Cell) / Count(before.Cell)))
            : "";
    }
}
