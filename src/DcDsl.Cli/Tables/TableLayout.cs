namespace DcDsl.Cli.Tables;

/// <summary>How a table is laid out, as its first lines show.</summary>
internal sealed class TableLayout
{
    private const int RowsToJudge = 2000;

    private readonly List<SampleRow> data;
    private readonly char? statedMark;
    private readonly char? fileMark;

    public TableLayout(TextSource source, ReadOptions options)
    {
        string sample = source.Sample[TextSource.LineStart(source.Sample, options.SkipLines)..];
        int firstLine = options.SkipLines + 1;
        Separator = options.Separator ?? SeparatorFinder.Find(source.Name, sample, firstLine, options);
        HasQuotes = SampleRow.HasQuotes(sample);
        List<SampleRow> rows =
            SampleRow.Split(source.Name, sample, firstLine, Separator, RowsToJudge, out InputException? fault);
        if (rows.Count == 0)
        {
            throw fault ?? new InputException($"{source.Name} is empty.");
        }

        var finder = new HeaderFinder(rows, Separator);
        int header = finder.FindHeader(options);
        int first = header >= 0 ? header + 1 : finder.FindData(options);
        data = rows[first..].FindAll(row => !row.IsComment);
        if (data.Count == 0)
        {
            throw fault ?? new InputException($"{source.Name} has no rows of data.");
        }

        HasHeader = header >= 0;
        FirstDataLine = rows[first].Line;
        TitleLines = [.. rows[..(HasHeader ? header : first)].Where(row => !row.IsComment).Select(row => row.Line)];
        string[] names = HasHeader ? finder.NamesIn(rows[header]) : [];

        // A header that is too short leaves the extra cells to be reported, unless it has empty names for them.
        int width = HasHeader
            ? Math.Max(names.Length, rows[header].IsComment ? 0 : Math.Min(finder.Width, rows[header].Cells.Length))
            : finder.Width;
        Columns =
            [.. Enumerable.Range(0, width).Select(index => Describe(index, names.ElementAtOrDefault(index) ?? ""))];

        statedMark = options.DecimalMark;
        char?[] marks = [.. NumericColumns.Select(column => NumberReader.MarkShownBy(Sample(column))).Distinct()];
        fileMark = marks.OfType<char>().ToArray() is [var only] ? only : null;
    }

    public char Separator { get; }

    public bool HasQuotes { get; }

    public bool HasHeader { get; }

    public int FirstDataLine { get; }

    /// <summary>The lines above the table that are passed over.</summary>
    public int[] TitleLines { get; }

    public Column[] Columns { get; }

    public IEnumerable<Column> NumericColumns => Columns.Where(column => column.Kind == ColumnKind.Numbers);

    public NumberReader NumbersOf(Column column) =>
        new(Sample(column), statedMark, fileMark, Separator == ';' ? ',' : '.');

    /// <summary>Whether a column holds nothing in the first rows.</summary>
    public bool IsEmpty(int index) => data.TrueForAll(row => row[index].Length == 0);

    /// <summary>Whether a column has a name, and in the first rows words and no number.</summary>
    public bool HoldsWords(Column column) =>
        column is { Kind: ColumnKind.Text, Header.Length: > 0 }
        && data.Exists(row => !NumberSyntax.IsMissing(row[column.Index]))
        && !data.Exists(row => NumberSyntax.IsQuantity(row[column.Index]));

    private List<string> Sample(Column column) => data.ConvertAll(row => row[column.Index]);

    private Column Describe(int index, string name)
    {
        bool isRowName = HasHeader && index == 0 && name is "" or "Unnamed: 0" or "rownames" or "row.names";

        // Spreadsheets and databases also write dates as numbers, such as 45301 and 20240110.
        bool isDate = name.ToUpperInvariant() is "DATE" or "DATETIME" or "TIMESTAMP";
        bool isNumeric = HeaderFinder.HoldsNumbers(data, index)
            || data.TrueForAll(row => NumberSyntax.IsMissing(row[index]));
        return new Column(
            index,
            name,
            IsEmpty(index) && name.Length == 0
                ? ColumnKind.Blank
                : isNumeric && !isRowName && !isDate ? ColumnKind.Numbers : ColumnKind.Text);
    }
}
