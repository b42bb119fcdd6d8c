using System.Text;
using DcDsl.Cli.Tables;
using nietras.SeparatedValues;

namespace DcDsl.Cli.Output;

/// <summary>A column to write: text or numbers, by row. NaN is written as an empty cell.</summary>
internal sealed record CsvColumn(string Name, Func<int, string>? Text, Func<int, double>? Number)
{
    public static CsvColumn OfText(string name, Func<int, string> text) => new(name, text, null);

    public static CsvColumn OfNumbers(string name, Func<int, double> number) => new(name, null, number);

    /// <summary>1 in the rows with the given sorted indices, and 0 in the others.</summary>
    public static CsvColumn OfFlags(string name, int[] rows) =>
        OfNumbers(name, row => Array.BinarySearch(rows, row) >= 0 ? 1 : 0);

    /// <summary>For the rows that were kept, the input's dates or row names; or else its row numbers.</summary>
    public static CsvColumn OfRows(RowNames? names, KeptRows rows) => names is null
        ? OfNumbers("row", row => rows.InFile(row) + 1)
        : OfText(names.Column.Header.Length > 0 ? names.Column.Header : "row", row => names[rows.InFile(row)]);
}

/// <summary>
/// Writes CSV in UTF-8, with numbers that read back exactly and text that stays text in a spreadsheet.
/// </summary>
internal static class CsvOutput
{
    public static void Write(Stream stream, int rows, IReadOnlyList<CsvColumn> columns, bool header = true)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        using SepWriter writer = new SepWriterOptions(new Sep(',')) { WriteHeader = false, Escape = true }
            .To(text, leaveOpen: true);
        for (int index = header ? -1 : 0; index < rows; index++)
        {
            using SepWriter.Row row = writer.NewRow();
            for (int place = 0; place < columns.Count; place++)
            {
                CsvColumn column = columns[place];
                if (index >= 0 && column.Number?.Invoke(index) is { } number && !double.IsNaN(number))
                {
                    row[place].Format(number + 0.0);
                }
                else
                {
                    row[place].Set(SafeText.ForCsv(index < 0 ? column.Name : column.Text?.Invoke(index) ?? ""));
                }
            }
        }
    }
}
