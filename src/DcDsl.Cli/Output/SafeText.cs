using System.Globalization;
using System.Text;

namespace DcDsl.Cli.Output;

/// <summary>Keeps text from users' files from acting as anything but text.</summary>
internal static class SafeText
{
    private const int LongestQuote = 60;
    private const int LongestList = 40;

    /// <summary>Spells out control characters, and those that reorder a line.</summary>
    public static string ForTerminal(string text)
    {
        if (!text.Any(IsControl))
        {
            return text;
        }

        var safe = new StringBuilder();
        foreach (char character in text)
        {
            _ = IsControl(character)
                ? safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}")
                : safe.Append(character);
        }

        return safe.ToString();
    }

    /// <summary>Puts an apostrophe before what a spreadsheet would take for a formula. Numbers stay numbers.</summary>
    public static string ForCsv(string text) =>
        text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
        && !Tables.NumberSyntax.TryParsePlain(text, out _)
            ? "'" + text
            : text;

    /// <summary>A cell for a message, in quotes and cut short.</summary>
    public static string Quote(string text) => $"'{Shorten(text)}'";

    /// <summary>Names for a message, cut short if there are many.</summary>
    public static string List(IEnumerable<string> names)
    {
        string[] first = [.. names.Take(LongestList + 1).Select(Shorten)];
        return string.Join(", ", first.Take(LongestList)) + (first.Length > LongestList ? ", …" : "");
    }

    public static string Shorten(string text) => text.Length <= LongestQuote
        ? text
        : text[..(char.IsLowSurrogate(text[LongestQuote]) ? LongestQuote - 1 : LongestQuote)] + "…";

    private static bool IsControl(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
