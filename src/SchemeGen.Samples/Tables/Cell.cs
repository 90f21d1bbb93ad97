using System.Globalization;

namespace SchemeGen.Samples.Tables;

/// <summary>One printed error. Its first seven members keep the text of the data file, for the CSV output.</summary>
/// <param name="Table">The number of the table in its paper.</param>
/// <param name="Scheme">The paper's name for the scheme.</param>
/// <param name="AlphaText">The order of the derivative.</param>
/// <param name="Parameters">Further settings: <c>p=1;r=1.2</c>.</param>
/// <param name="N">The number of steps, or nothing.</param>
/// <param name="H">The mesh size, as <c>1/128</c>, or nothing.</param>
/// <param name="PrintedText">The error in the paper.</param>
/// <param name="Recomputed">The error that an independent program found, if it was run.</param>
/// <param name="Status">How the two compare: match, near, differs, qualitative or unchecked.</param>
internal sealed record Cell(
    string Table,
    string Scheme,
    string AlphaText,
    string Parameters,
    string N,
    string H,
    string PrintedText,
    double? Recomputed,
    string Status)
{
    /// <summary>The order of the derivative.</summary>
    public double Alpha => Parse(AlphaText);

    /// <summary>The number of steps.</summary>
    public int Steps => (int)Parse(N);

    /// <summary>1 / h.</summary>
    public int Cells => (int)Parse(H["1/".Length..]);

    /// <summary>The error in the paper.</summary>
    public double Printed => Parse(PrintedText);

    /// <summary>Whether the printed value is the one to meet: it is confirmed, or it is the only one.</summary>
    public bool PrintStands => Status == "match" || Recomputed is null;

    /// <summary>The value to meet.</summary>
    public double Target => PrintStands ? Printed : Recomputed.GetValueOrDefault();

    /// <summary>What the cells of one refinement have in common.</summary>
    public (string Scheme, string Alpha, string Parameters) Series => (Scheme, AlphaText, Parameters);

    /// <summary>The cells of every table of a paper, from the data embedded in this assembly.</summary>
    public static IReadOnlyList<Cell> ReadAll(string paper)
    {
        using var reader = new StreamReader(typeof(Cell).Assembly.GetManifestResourceStream($"{paper}.csv")
            ?? throw new ArgumentException($"There are no data for the paper '{paper}'.", nameof(paper)));
        return
        [
            .. from line in reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Skip(1)
               let f = line.Split(',')
               select new Cell(f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7] == "" ? null : Parse(f[7]), f[8]),
        ];
    }

    /// <summary>The value of one of the <see cref="Parameters"/>, or null if the cell has none of that name.</summary>
    public string? Text(string name) => Parameters.Split(';')
        .FirstOrDefault(pair => pair.StartsWith($"{name}=", StringComparison.Ordinal))?[(name.Length + 1)..];

    /// <summary>The value of one of the <see cref="Parameters"/>.</summary>
    public double Number(string name) =>
        Parse(Text(name) ?? throw new ArgumentException($"The cell {this} has no parameter '{name}'.", nameof(name)));

    /// <summary>The columns that identify the cell, and the printed error, as CSV.</summary>
    public override string ToString() => string.Join(',', Table, Scheme, AlphaText, Parameters, N, H, PrintedText);

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
