namespace SchemeGen.Files;

/// <summary>The rules for the names of a file's columns or arrays.</summary>
internal static class ColumnNames
{
    /// <summary>
    /// Refuses names that a reader could not tell apart, and characters that XML or UTF-8 cannot hold.
    /// </summary>
    public static void Check(IEnumerable<string> names)
    {
        var seen = new HashSet<string>();
        foreach (var name in names)
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(name);
            foreach (var rune in name.EnumerateRunes())
            {
                if (rune.Value is (< ' ' and not ('\t' or '\n' or '\r')) or (>= 0xFFFD and <= 0xFFFF))
                {
                    throw new ArgumentException(
                        Invariant($"The name '{name}' has the character U+{rune.Value:X4}, which is not text."));
                }
            }

            if (!seen.Add(name))
            {
                throw new ArgumentException($"The name '{name}' would appear twice in the file. Choose another.");
            }
        }
    }
}
