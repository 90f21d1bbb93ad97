using SchemeGen.Samples.Tables.Papers;

namespace SchemeGen.Samples.Tables;

/// <summary>A paper, with the way to compute each of its tables of errors.</summary>
/// <param name="Key">Its name on the command line: the initials of its authors.</param>
/// <param name="Citation">Its authors and title.</param>
/// <param name="Tables">Its tables.</param>
internal sealed record Paper(string Key, string Citation, params IReadOnlyList<PaperTable> Tables)
{
    /// <summary>The five papers.</summary>
    public static IReadOnlyList<Paper> All { get; } = [Zzjk.Paper, Llswz.Paper, Zzjz.Paper, Zt.Paper, Jz.Paper];

    /// <summary>The printed cells of one of its tables.</summary>
    public IReadOnlyList<Cell> CellsOf(PaperTable table) =>
        [.. Cell.ReadAll(Key).Where(cell => cell.Table == Invariant($"{table.Number}"))];
}

/// <summary>A table of errors.</summary>
/// <param name="Number">Its number in the paper.</param>
/// <param name="Caption">What it shows.</param>
/// <param name="Compute">Computes one of its cells.</param>
internal sealed record PaperTable(int Number, string Caption, Func<Cell, Workspace, Computed> Compute)
{
    /// <summary>How far a cell may be from its target, relatively.</summary>
    public double Tolerance { get; init; } = 0.02;

    /// <summary>The memory that one of its largest cells takes, which limits how many are computed at once.</summary>
    public double Gigabytes { get; init; } = 0.5;
}

/// <summary>The error that was computed for a cell.</summary>
/// <param name="Error">The error.</param>
/// <param name="Reduction">How the computation was made cheaper than the paper's, if it was.</param>
internal readonly record struct Computed(double Error, string? Reduction = null);
