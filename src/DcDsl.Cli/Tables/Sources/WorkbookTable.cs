using System.Text;
using DcDsl.Cli.Files;
using DcDsl.Cli.Output;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace DcDsl.Cli.Tables;

/// <summary>One sheet of an Excel workbook. A formula counts as the value that was saved with it.</summary>
internal sealed class WorkbookTable : TableSource
{
    private readonly InputFile file;
    private readonly IExcelDataReader book;
    private readonly int sheet;
    private readonly int skipped;

    public WorkbookTable(InputFile file, ReadOptions options, Terminal terminal)
        : base(file.Name)
    {
        (this.file, skipped) = (file, options.SkipLines);
        Stream stream = file.Seekable(Limits.UnpackedBytes, "a workbook");
        WorkbookArchive.Check(Name, stream);
        book = InputException.Decoding(Name, () => OpenBook(stream));
        Sheet[] sheets = InputException.Decoding(Name, () => Sheets().ToArray());
        Sheet[] filled = Array.FindAll(sheets, sheet => sheet.IsShown && sheet.HasRows);
        Sheet chosen = options.Sheet is { } wanted
            ? Find(sheets, wanted.Trim())
            : filled.FirstOrDefault() ?? throw new InputException($"{Name} is empty.");
        sheet = Array.IndexOf(sheets, chosen);
        if (options.Sheet is null && filled.Length > 1)
        {
            terminal.Note(
                $"{Name}: the sheet {SafeText.Quote(chosen.Name)} is read. --sheet chooses another: " +
                $"{SafeText.List(filled.Skip(1).Select(other => other.Name))}.");
        }
    }

    public override List<SampleRow> Sample(out InputException? fault)
    {
        using RecordReader records = Rows(skipped + 1);
        List<SampleRow> rows = SampleRow.Take(records, SampleRows, out fault);
        int width = rows.Count == 0 ? 0 : rows.Max(row => row.Filled);
        return rows.ConvertAll(row =>
            new SampleRow(row.Line, [.. Enumerable.Range(0, width).Select(index => row[index])], row.IsComment));
    }

    public override RecordReader Rows(int firstLine) => InputException.Decoding(Name, () =>
    {
        book.Reset();
        for (int passed = 0; passed < sheet; passed++)
        {
            book.NextResult();
        }

        return new Reader(Name, book, firstLine);
    });

    public override bool IsLongerThan(long rows, int firstLine, int columns) => false;

    public override void Dispose()
    {
        book.Dispose();
        file.Dispose();
    }

    private IExcelDataReader OpenBook(Stream stream)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return ExcelReaderFactory.CreateReader(stream, new() { SinglePassMode = true, LeaveOpen = true });
        }
        catch (InvalidPasswordException)
        {
            throw new InputException($"{Name} is protected by a password. Save a copy without one.");
        }
    }

    private IEnumerable<Sheet> Sheets()
    {
        for (bool more = book.ResultsCount > 0; more; more = book.NextResult())
        {
            yield return new Sheet(book.Name, book.VisibleState is null or "visible", book.Read());
        }
    }

    private Sheet Find(Sheet[] sheets, string wanted) =>
        Array.Find(sheets, sheet => Spelling.Comparer.Equals(sheet.Name.Trim(), wanted))
        ?? (int.TryParse(wanted, out int number) ? sheets.ElementAtOrDefault(number - 1) : null)
        ?? throw new InputException(
            $"--sheet: {Name} has no sheet '{wanted}'. Its sheets are: " +
            $"{SafeText.List(sheets.Select(sheet => sheet.Name))}.");

    private sealed record Sheet(string Name, bool IsShown, bool HasRows);

    private sealed class Reader(string name, IExcelDataReader book, int firstLine) : RecordReader
    {
        private readonly List<object?> cells = [];

        public override bool OmitsEmptyCells => true;

        public override bool IsBlank => Count == 0;

        public override bool IsComment => Count > 0 && cells[0] is string text && StartsComment(text);

        public override ReadOnlySpan<char> this[int index] =>
            index < Count ? Trim(StoredValue.ToText(cells[index])) : "";

        public override bool MoveNext() => InputException.Decoding(name, Advance);

        public override bool TryNumber(int index, out double value)
        {
            value = cells.ElementAtOrDefault(index) switch
            {
                double real => real,
                int whole => whole,
                _ => double.NaN,
            };
            return double.IsFinite(value);
        }

        private static string? Spell(CellError? error) => error switch
        {
            null => null,
            CellError.NA => "#N/A",
            CellError.DIV0 => "#DIV/0!",
            _ => $"#{error}!",
        };

        private bool Advance()
        {
            do
            {
                if (!book.Read())
                {
                    return false;
                }
            }
            while (++Line < firstLine);

            cells.Clear();
            Count = 0;
            for (int index = 0; index < book.FieldCount; index++)
            {
                object? cell = book.GetValue(index) ?? Spell(book.GetCellError(index));
                cells.Add(cell);
                Count = cell is null || (cell is string text && Trim(text).IsEmpty) ? Count : index + 1;
            }

            return true;
        }
    }
}
