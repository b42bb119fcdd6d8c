namespace DcDsl.Cli.Tables;

/// <summary>What is done about a missing value.</summary>
internal enum Gaps
{
    Refuse,

    /// <summary>It is read as NaN.</summary>
    Keep,

    /// <summary>Its row is left out, of every selection.</summary>
    DropRow,
}

/// <summary>Columns to read, what their cells may hold, and afterwards their values row by row.</summary>
internal sealed class Selection(params IReadOnlyList<Column> columns)
{
    public const string Missing = "is a missing value";
    public const string DropHint = " To leave out such rows, pass --drop-missing.";

    private readonly int[] indices = [.. columns.Select(column => column.Index)];
    private readonly int[] gapCounts = new int[columns.Count];
    private CellReader[] readers = [];
    private char[] marks = [];

    public IReadOnlyList<Column> Columns => columns;

    public Gaps Gaps { get; init; }

    /// <summary>If set, what the cells are, which cannot be negative: "a weight".</summary>
    public string? NonNegative { get; init; }

    /// <summary>For the columns, by index, whose cells are words: what reads them as codes.</summary>
    public Dictionary<int, CellReader> Words { get; init; } = [];

    /// <summary>What an error adds, after a space, about a missing value.</summary>
    public string HintForGap { get; init; } = "";

    /// <summary>What an error adds, after a space, if the column turns out to hold words.</summary>
    public string HintForText { get; init; } = "";

    public BlockList<double> Values { get; } = new();

    /// <summary>Whether the last row had a missing value.</summary>
    public bool HadGap { get; private set; }

    /// <summary>The first column that had a gap in each of so many rows.</summary>
    public Column? EmptyColumn(int rows) => Array.IndexOf(gapCounts, rows) is >= 0 and int at ? columns[at] : null;

    /// <summary>Gets ready to read, given the reader of a column of numbers.</summary>
    public void Begin(Func<Column, NumberReader> numbers)
    {
        readers = [.. columns.Select(column => Words.GetValueOrDefault(column.Index) ?? numbers(column))];
        marks = Array.ConvertAll(readers, MarkOf);
    }

    /// <summary>Adds the values of a row, and returns null or the first column that is wrong, and how.</summary>
    public (Column Column, string Fault)? Add(RecordReader row)
    {
        HadGap = false;
        Span<double> values = Values.Extend(indices.Length);
        for (int place = 0; place < values.Length; place++)
        {
            place += row.ReadBare(indices.AsSpan(place), marks.AsSpan(place), values[place..]);
            if (place < values.Length && Read(row, place, out values[place]) is { } fault)
            {
                return (columns[place], fault);
            }
        }

        return null;
    }

    private char MarkOf(CellReader reader) =>
        reader is NumberReader numbers && NonNegative is null ? numbers.BareMark : NumberReader.NeverBare;

    private string? Read(RecordReader row, int place, out double value)
    {
        CellReader reader = readers[place];
        if (!(reader is NumberReader && row.TryNumber(indices[place], out value)))
        {
            ReadOnlySpan<char> cell = row[indices[place]];
            string? fault = reader.Read(cell, out value);
            marks[place] = MarkOf(reader);
            if (fault is not null && NumberSyntax.IsMissing(cell))
            {
                (value, HadGap) = (double.NaN, true);
                gapCounts[place]++;
                return Gaps == Gaps.Refuse ? Missing : null;
            }

            if (fault is not null)
            {
                return fault;
            }
        }

        return NonNegative is not null && value < 0 ? $"is negative, and {NonNegative} must be 0 or more" : null;
    }
}
