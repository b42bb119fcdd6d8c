using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tables;

/// <summary>
/// A CSV, TSV or whitespace table. Its columns are known at once, so that a wrong name is reported before the rows are
/// read; then <see cref="Read"/> goes through the rows once and keeps only the chosen columns.
/// </summary>
internal sealed class Table : IDisposable
{
    private readonly TextSource source;
    private readonly Terminal terminal;
    private readonly TableLayout layout;

    public Table(TextSource source, ReadOptions options, Terminal terminal)
    {
        if (LibSvmReader.Recognises(source, options))
        {
            throw new InputException($"{source.Name} is in LIBSVM form, but a table is needed here.");
        }

        this.source = source;
        this.terminal = terminal;
        layout = new TableLayout(source, options);
        Choose = new ColumnChooser(source.Name, layout.Columns);
        if (layout.TitleLines is [int first, ..] lines)
        {
            string which = lines.Length == 1 ? $"line {first} is" : $"lines {first} to {lines[^1]} are";
            terminal.Note($"{source.Name}: {which} read as a title, not as data.");
        }
    }

    public ColumnChooser Choose { get; }

    public string Name => source.Name;

    public bool HasHeader => layout.HasHeader;

    /// <summary>The columns that can be read as categories.</summary>
    public IEnumerable<Column> WordColumns => layout.Columns.Where(layout.HoldsWords);

    public int Rows { get; private set; }

    /// <summary>The first column of text that was not chosen, if there is one.</summary>
    public RowNames? RowNames { get; private set; }

    /// <summary>The most cells to keep.</summary>
    public int CellLimit { get; init; } = Limits.Cells;

    public static Table Open(Terminal terminal, string path, ReadOptions options) =>
        new(TextSource.Open(terminal, path, options), options, terminal);

    public void Dispose() => source.Dispose();

    /// <summary>
    /// Every column of numbers but the given ones. Tells the user of the columns that this leaves out.
    /// </summary>
    public Column[] NumericColumns(params Column?[] except)
    {
        Column[] numeric = [.. layout.NumericColumns.Except(except).OfType<Column>()];
        Column[] others = [.. layout.Columns.Except([.. except, .. numeric]).OfType<Column>()];
        if (numeric.Length > 0 && others.Length > 0)
        {
            string names = SafeText.List(others.Select(column => column.Name));
            terminal.Note($"{source.Name}: not used, being text, dates, row names or empty: {names}.");
        }

        // With no numbers anywhere, reading the others says which cell is the first to be wrong.
        return numeric.Length > 0 ? numeric : others;
    }

    /// <summary>Reads every row into the selections.</summary>
    public void Read(params Selection[] selections)
    {
        (Selection Selection, Column Column, NumberReader Numbers)[] wanted =
        [
            .. selections.SelectMany(
                selection => selection.Columns.Select(column => (selection, column, layout.NumbersOf(column)))),
        ];
        if (wanted.Length == 0)
        {
            throw new InputException($"{source.Name} has no values.");
        }

        int mostRows = CellLimit / wanted.Length;
        if (source.HasMoreLinesThan((long)mostRows + layout.FirstDataLine, wanted.Length))
        {
            throw TooManyCells(wanted.Length);
        }

        Column? names = layout.Columns.Except(wanted.Select(cell => cell.Column))
            .FirstOrDefault(column => column.Kind == ColumnKind.Text);
        RowNames = names is null ? null : new RowNames(names);
        source.SkipLines(layout.FirstDataLine - 1);
        using var row =
            RecordReader.Create(source.Name, source, layout.FirstDataLine, layout.Separator, layout.HasQuotes);
        (int comments, int firstComment, int lastLine, int firstBlank) = (0, 0, 0, 0);
        while (row.MoveNext())
        {
            if (row.IsBlank || row.IsComment)
            {
                firstComment = comments == 0 ? row.Line : firstComment;
                comments += row.IsComment ? 1 : 0;
                firstBlank = firstBlank == 0 && Rows > 0 && row.IsBlank ? row.Line : firstBlank;
                continue;
            }

            if (++Rows > mostRows)
            {
                throw TooManyCells(wanted.Length);
            }

            CheckWidth(row);
            foreach ((Selection selection, Column column, NumberReader numbers) in wanted)
            {
                if (selection.Add(row[column.Index], numbers, column.Index) is { } fault)
                {
                    throw BadCell(row, selection, column, fault);
                }
            }

            RowNames?.Add(row[RowNames.Column.Index]);
            lastLine = row.Line;
        }

        if (comments > 0)
        {
            terminal.Note(
                $"{source.Name}: passed over {Words.Count(comments, "comment line")} among the data, " +
                $"from line {firstComment}.");
        }

        // A spreadsheet saves an empty cell of a lone column as a blank line.
        if (firstBlank > 0 && firstBlank < lastLine && layout.Columns.Length == 1 && selections[0].AllowsGaps)
        {
            terminal.Note(
                $"{source.Name}: passed over blank lines among the data, from line {firstBlank}. Write NA for a gap.");
        }

        if (Rows > 1
            && RowNames?[Rows - 1].TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM")
        {
            throw InputException.At(
                source.Name, lastLine,
                $"the last row, '{RowNames[Rows - 1]}', looks like totals. Delete it, or rename it if it is data.");
        }
    }

    /// <summary>Moves the values of a selection that has been read into a matrix.</summary>
    public DenseMatrix ToMatrix(Selection selection) => new(Rows, selection.Columns.Count, selection.Values.Take());

    private void CheckWidth(RecordReader row)
    {
        int width = layout.Columns.Length;
        int count = row.Count;
        while (count > width && row[count - 1].IsEmpty)
        {
            count--;
        }

        if (count != width)
        {
            Column column = count < width ? layout.Columns[count] : new Column(width, "", ColumnKind.Blank);
            throw new InputException(
                $"{Place(row, column)}: the row has {Words.Count(count, "cell")}, " +
                $"but the {(HasHeader ? "header" : "table")} has {width}.");
        }
    }

    private InputException BadCell(RecordReader row, Selection selection, Column column, string fault)
    {
        string cell = row.Text(column.Index);
        bool mayBeName = Rows == 1 && !NumberSyntax.IsQuantity(cell) && !NumberSyntax.IsMissing(cell);
        string hint = column.Kind == ColumnKind.Text && fault != Selection.Missing ? selection.HintForText
            : selection.Columns.Count > 1 && layout.IsEmpty(column.Index)
                ? " The whole column looks empty: leave it out."
            : fault == Selection.Missing ? selection.HintForGap
            : !mayBeName ? ""
            : HasHeader ? " If the line holds units, delete it; if it is the header, pass --skip."
            : " If the line is the header, pass --header.";
        string what = cell.Length == 0 ? "the cell is empty" : $"{SafeText.Quote(cell)} {fault}";
        return new InputException($"{Place(row, column)}: {what}.{hint}");
    }

    private string Place(RecordReader row, Column column) =>
        $"{source.Name}, line {row.Line}, column {column.Index + 1}" +
        (column.Header.Length > 0 ? $" ({SafeText.Quote(column.Header)})" : "");

    private InputException TooManyCells(int columns) => new(
        $"{source.Name} is past the limit of {CellLimit:N0} cells, which is {CellLimit / columns:N0} rows of " +
        $"{Words.Count(columns, "column")}.");
}
