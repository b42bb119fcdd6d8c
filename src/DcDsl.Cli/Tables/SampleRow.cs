namespace DcDsl.Cli.Tables;

/// <summary>A row from the beginning of a file, kept as text while the layout is found.</summary>
internal sealed record SampleRow(int Line, string[] Cells, bool IsComment)
{
    /// <summary>The number of cells up to the last that holds something.</summary>
    public int Filled { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public bool HasNumber { get; } = !IsComment && Array.Exists(Cells, cell => NumberSyntax.IsQuantity(cell));

    /// <summary>A cell, which is empty past the end of the row.</summary>
    public string this[int index] => index < Cells.Length ? Cells[index] : "";

    /// <summary>The first rows that are not blank, up to the first fault.</summary>
    public static List<SampleRow> Split(
        string file, string text, int firstLine, char separator, int most, out InputException? fault)
    {
        fault = null;
        List<SampleRow> rows = [];
        using var records = RecordReader.Create(file, new StringReader(text), firstLine, separator, HasQuotes(text));
        try
        {
            while (rows.Count < most && records.MoveNext())
            {
                if (!records.IsBlank)
                {
                    string[] cells = [.. Enumerable.Range(0, records.Count).Select(records.Text)];
                    rows.Add(new SampleRow(records.Line, cells, records.IsComment));
                }
            }
        }
        catch (InputException exception)
        {
            fault = exception;
        }

        return rows;
    }

    /// <summary>
    /// The width of most rows of data, or of most rows if none has a number. A tie goes to the earlier.
    /// </summary>
    public static int UsualWidth(List<SampleRow> rows) => Body(rows)
        .GroupBy(row => row.Cells.Length)
        .MaxBy(group => group.Count())?.Key ?? 0;

    /// <summary>The rows that may be data: those with a number, or all if there are none.</summary>
    public static List<SampleRow> Body(List<SampleRow> rows) =>
        rows.FindAll(row => row.HasNumber) is [_, ..] body ? body : rows;

    /// <summary>
    /// Whether quotes enclose cells. They do not if all of them are inside cells, as in <c>5" disk</c>.
    /// </summary>
    public static bool HasQuotes(ReadOnlySpan<char> text)
    {
        for (int from = 0; text[from..].IndexOf('"') is >= 0 and int found; from += found + 1)
        {
            if (text[..(from + found)].TrimEnd(' ') is [] or [.., '\n' or '\r' or '\t' or ',' or ';' or '|'])
            {
                return true;
            }
        }

        return !text.Contains('"');
    }
}
