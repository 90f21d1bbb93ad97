using SchemeGen.Fem;
using SchemeGen.Files;

namespace SchemeGen;

public static partial class ResultFiles
{
    /// <summary>
    /// Writes the states that a solution has kept as a time series, laid out as by <see cref="PvdWriter"/>.
    /// </summary>
    /// <param name="solution">The solution.</param>
    /// <param name="path">The .pvd file.</param>
    /// <param name="name">The field's name in the viewer.</param>
    public static void WritePvd(this Solution<Field> solution, string path, string name = "u")
    {
        ArgumentNullException.ThrowIfNull(solution);
        var index = new PvdIndex(path);
        foreach (var (time, state) in solution.Times.Zip(solution.States))
        {
            index.Add(time, VtuPiece.Of(new NamedFields((name, state))).Write);
        }

        index.Write();
    }

    /// <summary>Writes a row for each kept time and each node: the time, the coordinates and the value.</summary>
    /// <param name="solution">The solution.</param>
    /// <param name="path">The .csv file.</param>
    /// <param name="name">The heading of the values.</param>
    public static void WriteCsv(this Solution<Field> solution, string path, string name = "u")
    {
        ArgumentNullException.ThrowIfNull(solution);
        CsvFile.Write(
            path,
            ["t", .. Header(new NamedFields((name, solution.Final)))],
            solution.Times.SelectMany((time, i) => Rows([time], new NamedFields((name, solution.States[i])))));
    }

    /// <summary>Writes a row for each kept time: the time and the components of the state.</summary>
    /// <param name="solution">The solution.</param>
    /// <param name="path">The .csv file.</param>
    /// <param name="names">A heading for each component; by default u, or u0, u1, ... for a system.</param>
    public static void WriteCsv(this Solution<double[]> solution, string path, params string[] names)
    {
        ArgumentNullException.ThrowIfNull(solution);
        ArgumentNullException.ThrowIfNull(names);
        var size = solution.Final.Length;
        if (names.Length == 0)
        {
            names = size == 1 ? ["u"] : [.. Enumerable.Range(0, size).Select(i => Invariant($"u{i}"))];
        }
        else if (names.Length != size)
        {
            throw new ArgumentException(
                Invariant($"The solution has {size} components, but {names.Length} names are given."), nameof(names));
        }

        CsvFile.Write(path, ["t", .. names], solution.Times.Zip(solution.States, double[] (time, u) => [time, .. u]));
    }
}
