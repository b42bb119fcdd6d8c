using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tables;

/// <summary>The words of one column, each read as a code. Letter case does not matter.</summary>
internal sealed class Categories(Column column)
{
    // Each becomes a dense column. More are names or dates, or belong in a sparse file.
    private const int Most = 1000;

    private readonly Dictionary<string, int> codes = new(ColumnChooser.NameComparer);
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
        return [.. present.Skip(1).Select(code => (code, $"{column.Name}={words[(int)code]}"))];
    }
}
