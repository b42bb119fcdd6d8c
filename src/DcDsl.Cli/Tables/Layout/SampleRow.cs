namespace DcDsl.Cli.Tables;

/// <summary>A row from the beginning of a file, kept as text while the layout is found.</summary>
internal sealed record SampleRow(int Line, string[] Cells, bool IsComment)
{
    // Enough rows to hold a title, a header and some data, and for wide rows no more cells than are quick to judge.
    private const int FewestRows = 12;
    private const int MostCells = 1 << 18;

    /// <summary>The number of cells up to the last that holds something.</summary>
    public int Filled { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public bool HasNumber { get; } = !IsComment && Array.Exists(Cells, cell => NumberSyntax.IsQuantity(cell));

    /// <summary>A cell, which is empty past the end of the row.</summary>
    public string this[int index] => index < Cells.Length ? Cells[index] : "";

    /// <summary>How many rows of a width a sample has, at most.</summary>
    public static int Fitting(int most, int width) => Math.Min(most, Math.Max(FewestRows, MostCells / (width + 1)));

    /// <summary>The first rows that are not blank, up to the first fault.</summary>
    public static List<SampleRow> Take(RecordReader records, int most, out InputException? fault)
    {
        fault = null;
        List<SampleRow> rows = [];
        try
        {
            while (rows.Count < Fitting(most, records.Count) && records.MoveNext())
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
}
