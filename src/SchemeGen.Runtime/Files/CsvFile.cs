using System.Buffers;
using System.Globalization;
using SchemeGen.Numerics;

namespace SchemeGen.Files;

/// <summary>Comma-separated numbers under a line of names.</summary>
internal static class CsvFile
{
    private static readonly SearchValues<char> NeedQuoting = SearchValues.Create(",;\"\t\r\n");

    /// <summary>Writes a file atomically. Each number has the fewest digits that give it back exactly.</summary>
    public static void Write(string path, string[] header, IEnumerable<double[]> rows)
    {
        ColumnNames.Check(header);
        AtomicFile.WriteText(path, writer =>
        {
            writer.WriteLine(string.Join(',', header.Select(Escape)));
            Span<char> digits = stackalloc char[32];
            foreach (var row in rows)
            {
                for (var column = 0; column < row.Length; column++)
                {
                    row[column].TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
                    writer.Write(digits[..length]);
                    writer.Write(column + 1 < row.Length ? ',' : '\n');
                }
            }
        });
    }

    /// <summary>
    /// Text as one cell, quoted as in RFC 4180. What a spreadsheet would run as a formula gets an apostrophe in front.
    /// </summary>
    public static string Escape(string text)
    {
        var inert = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;
        return inert.AsSpan().ContainsAny(NeedQuoting) || inert != inert.Trim()
            ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : inert;
    }
}
