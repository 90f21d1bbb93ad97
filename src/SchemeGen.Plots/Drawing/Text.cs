using System.Text;
using System.Xml;

namespace SchemeGen.Plots.Drawing;

/// <summary>The text of a picture: users' labels, and numbers as a journal sets them.</summary>
internal static class Text
{
    /// <summary>The label on one line with single spaces. Characters that XML cannot hold are refused.</summary>
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(label))]
    public static string? Checked(string? label)
    {
        if (label is null)
        {
            return null;
        }

        foreach (var rune in label.EnumerateRunes())
        {
            if (rune == Rune.ReplacementChar || (rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value)))
            {
                throw new ArgumentException(
                    Invariant($"The label '{label}' has the character U+{rune.Value:X4}, which is not text."));
            }
        }

        return string.Join(' ', label.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>10 with a raised exponent.</summary>
    public static string PowerOfTen(int exponent) =>
        "10" + string.Concat(Invariant($"{exponent}").Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));

    /// <summary>A multiple of 10^lastDigit, on an axis whose values go up to <paramref name="largest"/>.</summary>
    public static string Number(double value, int lastDigit, double largest)
    {
        var exponent = largest is >= 2e-3 and < 1e6 ? 0 : (int)Math.Floor(Math.Log10(largest));
        var decimals = Math.Max(0, exponent - lastDigit);
        var digits = (value / Math.Pow(10, exponent))
            .ToString(Invariant($"F{decimals}"), System.Globalization.CultureInfo.InvariantCulture);
        return (exponent == 0 ? digits : value == 0 ? "0" : $"{digits}×{PowerOfTen(exponent)}").Replace('-', '−');
    }
}
