using System.CommandLine;
using System.Diagnostics;
using SchemeGen.Samples.Tables;

namespace SchemeGen.Samples.Commands;

/// <summary>Computes tables of the papers again, and fails if a cell misses its target.</summary>
internal sealed class TablesCommand(Terminal terminal, bool csv, Effort effort)
{
    private const string CsvHeader = "table,scheme,alpha,params,n,h,printed,computed";

    private TextWriter Remarks => csv ? terminal.Error : terminal.Output;

    /// <summary>The command <c>tables [PAPER [TABLE]] [--csv] [--quick | --full]</c>.</summary>
    public static Command Create(Terminal terminal, IReadOnlyList<Paper> papers)
    {
        var paper = new Argument<string?>("PAPER")
        {
            Description = $"One of {Keys(papers)}; by default all, which takes long.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var table = new Argument<string?>("TABLE")
        {
            Description = "The number of a table in that paper; by default all.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var csv = new Option<bool>("--csv") { Description = $"Write only CSV to standard output: {CsvHeader}." };
        var quick = new Option<bool>("--quick") { Description = "Run zzjk with cheap stand-ins for its mesh." };
        var full = new Option<bool>("--full") { Description = "Run the reduced cells as printed; it takes hours." };
        var command = new Command("tables", "Compute the papers' tables of errors, beside the printed ones.")
        {
            paper, table, csv, quick, full,
        };
        command.SetAction(parsed =>
            new TablesCommand(terminal, parsed.GetValue(csv), EffortOf(parsed.GetValue(quick), parsed.GetValue(full)))
                .Run(Select(papers, parsed.GetValue(paper), parsed.GetValue(table))));
        return command;
    }

    private static Effort EffortOf(bool quick, bool full) => (quick, full) switch
    {
        (true, true) => throw new ArgumentException("--quick and --full exclude each other; give one of them."),
        (true, _) => Effort.Quick,
        (_, true) => Effort.Full,
        _ => Effort.Usual,
    };

    private static IReadOnlyList<Paper> Select(IReadOnlyList<Paper> papers, string? key, string? number)
    {
        if (key is null)
        {
            return papers;
        }

        var paper = papers.FirstOrDefault(p => p.Key.Equals(key, StringComparison.OrdinalIgnoreCase))
            ?? throw new ArgumentException($"There is no paper '{key}'. The papers are {Keys(papers)}.");
        if (number is null)
        {
            return [paper];
        }

        var range = Invariant($"{paper.Tables[0].Number} to {paper.Tables[^1].Number}");
        var table = paper.Tables.FirstOrDefault(t => Invariant($"{t.Number}") == number) ?? throw new ArgumentException(
            $"The paper {paper.Key} has no table '{number}'. Its tables of errors are {range}.");
        return [paper with { Tables = [table] }];
    }

    private static string Keys(IEnumerable<Paper> papers) => string.Join(", ", papers.Select(paper => paper.Key));

    private int Run(IReadOnlyList<Paper> papers)
    {
        if (csv)
        {
            terminal.Output.WriteLine(CsvHeader);
        }

        var misses = 0;
        foreach (var paper in papers)
        {
            Remarks.WriteLine(paper.Citation);
            var workspace = new Workspace { Effort = effort };
            misses += paper.Tables.Sum(table => Reproduce(paper, table, workspace));
        }

        if (misses > 0)
        {
            terminal.Error.WriteLine(Invariant($"Cells that miss their targets: {misses}."));
        }

        return misses == 0 ? 0 : 1;
    }

    // Returns the number of misses.
    private int Reproduce(Paper paper, PaperTable table, Workspace workspace)
    {
        var name = Invariant($"{paper.Key.ToUpperInvariant()} Table {table.Number}");
        var clock = Stopwatch.StartNew();
        var cells = paper.CellsOf(table);
        var result = terminal.WithProgress(name, report => Reproduction.Of(table, cells, workspace, report));
        var view = new ReproductionView(result);
        Remarks.WriteLine();
        Remarks.WriteLine($"{name}: {table.Caption} ({view.CommonSettings})");
        if (csv)
        {
            foreach (var row in result.Rows)
            {
                terminal.Output.WriteLine(Invariant($"{row.Cell},{row.Error:0.000000e+00}"));
            }
        }
        else
        {
            terminal.Results.Write(view.ToTable());
        }

        foreach (var line in view.Summary(clock.Elapsed))
        {
            Remarks.WriteLine(line);
        }

        return result.Misses.Count();
    }
}
