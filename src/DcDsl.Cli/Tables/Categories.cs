using System.Globalization;
using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tables;

/// <summary>The words of one column, each read as a code. Letter case and width do not matter.</summary>
internal sealed class Categories(Column column)
{
    // Each becomes a dense column. More are names or dates, or belong in a sparse file.
    private const int Most = 1000;

    private static readonly StringComparer WordComparer =
        StringComparer.Create(CultureInfo.InvariantCulture, CompareOptions.IgnoreCase | CompareOptions.IgnoreWidth);

    private readonly Dictionary<string, int> codes = new(WordComparer);
    private readonly List<string> words = [];

    /// <summary>Reads a cell, and returns null or what is wrong with it.</summary>
    public string? Read(ReadOnlySpan<char> cell, out double code)
    {
        code = 0;
        if (NumberSyntax.IsMissing(cell))
        {
            return Selection.Missing;
        }

        string word = cell.ToString();
        if (codes.TryAdd(word, words.Count))
        {
            words.Add(word.Replace("\"\"", "\"", StringComparison.Ordinal));
        }

        code = codes[word];
        return words.Count > Most ? $"is not a number, and the column has over {Most:N0} categories" : null;
    }

    /// <summary>The codes that get a column: all that occur but the first, which is the baseline.</summary>
    public (double Code, string Name)[] Contrasts(double[] values, string file, Terminal terminal)
    {
        double[] present = [.. values.Distinct()];
        if (present.Length == values.Length)
        {
            throw new InputException(
                $"{file}: {SafeText.Quote(column.Name)} holds other text in every row, so it is neither numbers nor " +
                "categories. Leave it out with --columns.");
        }

        terminal.Note(
            $"{file}: {SafeText.Quote(column.Name)} is read as categories, " +
            $"each compared with {SafeText.Quote(words[(int)present[0]])}.");
        foreach (var alike in present.Select(code => words[(int)code]).GroupBy(Bare, WordComparer))
        {
            if (alike.Skip(1).Any())
            {
                terminal.Warn(
                    $"{file}: in {SafeText.Quote(column.Name)}, {SafeText.List(alike.Select(word => $"'{word}'"))} " +
                    "look alike, but are read as separate categories. If they are one, spell them the same.");
            }
        }

        return [.. present.Skip(1).Select(code => (code, $"{column.Name}={words[(int)code]}"))];
    }

    /// <summary>A word without its blanks and its last full stop, which typing varies.</summary>
    private static string Bare(string word) => string.Concat(word.TrimEnd('.').Where(c => !char.IsWhiteSpace(c)));
}
