namespace DcDsl.Cli.Tables;

/// <summary>Splits text into rows of cells, and knows the line on which each row starts.</summary>
internal abstract class RecordReader(string file) : IDisposable
{
    /// <summary>The separator that stands for any run of blanks.</summary>
    public const char Blanks = ' ';

    public int Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>
    /// Whether the row holds nothing: blanks, bare separators or a Markdown fence. A lone <c>""</c> is an empty cell,
    /// which is how a file of one column tells it from a blank line.
    /// </summary>
    public bool IsBlank
    {
        get
        {
            for (int index = 0; index < Count; index++)
            {
                if (!this[index].IsEmpty)
                {
                    return index == 0 && this[0].StartsWith("```");
                }
            }

            return Count != 1 || !Raw(0).Contains('"');
        }
    }

    /// <summary>Whether the row starts with a lone <c>#</c>.</summary>
    public virtual bool IsComment => Count > 0 && Raw(0).TrimStart() is ['#'] or ['#', ' ' or '#', ..];

    protected string File => file;

    /// <summary>A cell without its padding and outer quotes.</summary>
    public ReadOnlySpan<char> this[int index]
    {
        get
        {
            ReadOnlySpan<char> cell = Trim(Raw(index));
            return cell is ['"', .. var inner, '"'] ? Trim(inner) : cell;
        }
    }

    public static RecordReader Create(string file, TextReader text, int firstLine, char separator, bool hasQuotes) =>
        separator == Blanks
            ? new BlankSeparatedReader(file, text, firstLine)
            : new DelimitedReader(file, text, firstLine, separator, hasQuotes);

    public static InputException TooLong(string file, int line) => InputException.At(
        file, line,
        $"the row is longer than the limit of {Limits.LineLength:N0} characters, or a quote is not closed.");

    /// <summary>A cell as a string, with doubled quotes undone.</summary>
    public string Text(int index) => this[index].ToString().Replace("\"\"", "\"", StringComparison.Ordinal);

    public abstract bool MoveNext();

    public virtual void Dispose()
    {
    }

    protected abstract ReadOnlySpan<char> Raw(int index);

    protected void CheckWidth()
    {
        if (Count > Limits.Columns)
        {
            throw InputException.At(file, Line, $"the row has more than the limit of {Limits.Columns:N0} cells.");
        }
    }

    // Joined files leave byte-order marks inside, and old ones end in Ctrl-Z.
    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) =>
        cell is [> ' ' and < '\x7F', ..] and [.., > ' ' and < '\x7F']
            ? cell
            : cell.Trim().Trim("\uFEFF\u200B\x1A").Trim();
}
