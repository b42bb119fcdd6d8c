namespace DcDsl.Cli.Tables;

/// <summary>Splits text into rows of cells, and knows the line on which each row starts.</summary>
internal abstract class LineReader(string file) : RecordReader
{
    /// <summary>
    /// Blanks, bare separators or a Markdown fence. A lone <c>""</c> is an empty cell, which is how a file of one
    /// column tells it from a blank line.
    /// </summary>
    public override bool IsBlank
    {
        get
        {
            for (int index = 0; index < Count; index++)
            {
                if (this[index] is { IsEmpty: false } cell)
                {
                    return index == 0 && cell.StartsWith("```");
                }
            }

            return Count != 1 || !Raw(0).Contains('"');
        }
    }

    /// <summary>Whether the row starts with a lone <c>#</c>.</summary>
    public override bool IsComment => Count > 0 && StartsComment(Raw(0).TrimStart());

    protected string File => file;

    public override ReadOnlySpan<char> this[int index]
    {
        get
        {
            ReadOnlySpan<char> cell = Trim(Raw(index));
            cell = cell is ['"', .. var inner, '"'] ? Trim(inner) : cell;
            return cell.Contains('"') ? cell.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : cell;
        }
    }

    public static LineReader Create(string file, TextReader text, int firstLine, char separator) =>
        separator == Blanks
            ? new BlankSeparatedReader(file, text, firstLine)
            : new DelimitedReader(file, text, firstLine, separator);

    /// <summary>The first rows of some text that are not blank, up to the first fault.</summary>
    public static List<SampleRow> Split(
        string file, string text, int firstLine, char separator, int most, out InputException? fault)
    {
        using LineReader records = Create(file, new StringReader(text), firstLine, separator);
        return SampleRow.Take(records, most, out fault);
    }

    public static InputException TooLong(string file, int line) => InputException.At(
        file, line,
        $"the row is longer than the limit of {Limits.LineLength:N0} characters, or a quote is not closed.");

    protected abstract ReadOnlySpan<char> Raw(int index);

    protected void CheckWidth()
    {
        if (Count > Limits.Columns)
        {
            throw InputException.At(file, Line, $"the row has more than the limit of {Limits.Columns:N0} cells.");
        }
    }
}
