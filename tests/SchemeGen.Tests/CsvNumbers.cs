using System.Globalization;

namespace SchemeGen.Tests;

internal static class CsvNumbers
{
    /// <summary>The rows of numbers below the header of a CSV file.</summary>
    public static List<double[]> Read(string path) =>
    [
        .. File.ReadLines(path).Skip(1)
            .Select(
                line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))),
    ];
}
