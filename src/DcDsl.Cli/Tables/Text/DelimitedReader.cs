using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace DcDsl.Cli.Tables;

/// <summary>Rows whose cells are separated by one character, as in CSV and TSV.</summary>
internal sealed class DelimitedReader(string file, TextReader text, int firstLine, char separator) : LineReader(file)
{
    private SepReader? reader;
    private int nextLine = firstLine;

    // A spreadsheet writes ##### for a value too wide for its cell. Before numbers, that is a cell of a row of data.
    public override bool IsComment => base.IsComment
        && (this[0].ContainsAnyExcept('#')
            || !Enumerable.Range(0, Count).Any(index => NumberSyntax.IsNumber(this[index])));

    public override bool MoveNext()
    {
        try
        {
            reader ??= new SepReaderOptions(new Sep(separator))
            {
                HasHeader = false,
                DisableColCountCheck = true,
                InitialBufferLength = 1 << 16,
            }.From(new BareQuotes(text, separator));
            if (!reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException)
        {
            throw TooLong(File, nextLine);
        }

        SepReader.Row row = reader.Current;
        Line = nextLine;
        Count = row.ColCount;
        nextLine++;
        CheckWidth();
        if (row.Span.ContainsAny('\n', '\r'))
        {
            CheckLineBreaks();
            nextLine += row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n");
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int ReadBare(ReadOnlySpan<int> indices, ReadOnlySpan<char> marks, Span<double> values)
    {
        SepReader.Row row = reader!.Current;
        int count = 0;
        while (count < values.Length && BareNumber.TryParse(row[indices[count]].Span, marks[count], out values[count]))
        {
            count++;
        }

        return count;
    }

    public override void Dispose()
    {
        reader?.Dispose();
        base.Dispose();
    }

    protected override ReadOnlySpan<char> Raw(int index) => reader!.Current[index].Span;

    // A stray quote joins lines up to the next one, and the rows between would be lost without a word.
    private void CheckLineBreaks()
    {
        for (int index = 0; index < Count; index++)
        {
            ReadOnlySpan<char> cell = Raw(index);
            bool isQuoted = cell.Trim() is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\"");
            if (cell.ContainsAny('\n', '\r') && !isQuoted)
            {
                throw new InputException($"{File}, line {Line}, column {index + 1}: a quote is not closed.");
            }
        }
    }
}
