namespace DcDsl.Cli.Tables;

/// <summary>
/// Doubles each quote that stands inside an unquoted cell, as in <c>5" disk</c>. Sep takes every quote to open or
/// close a cell, and a doubled one does neither.
/// </summary>
internal sealed class BareQuotes(TextReader text, char separator) : TextReader
{
    private readonly char[] block = new char[1 << 14];
    private readonly string padding = separator == '\t' ? " \uFEFF" : " \t\uFEFF";
    private int start;
    private int end;
    private bool isQuoted;
    private bool mayOpen = true;
    private bool owesQuote;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int written = 0;
        while (written < buffer.Length)
        {
            if (owesQuote)
            {
                (buffer[written++], owesQuote) = ('"', false);
                continue;
            }

            if (start == end && ((start, end) = (0, text.Read(block))).end == 0)
            {
                break;
            }

            ReadOnlySpan<char> next = block.AsSpan(start, Math.Min(end - start, buffer.Length - written));
            int quote = next.IndexOf('"');
            if ((quote < 0 ? next : next[..quote]).TrimEnd(padding) is [.., var last])
            {
                mayOpen = last == separator || last is '\n' or '\r';
            }

            if (quote >= 0)
            {
                // A quote straight after a closing one opens the cell again, which is how a quote is written in it.
                next = next[..(quote + 1)];
                (owesQuote, isQuoted, mayOpen) = (!isQuoted && !mayOpen, !isQuoted && mayOpen, isQuoted);
            }

            next.CopyTo(buffer[written..]);
            (start, written) = (start + next.Length, written + next.Length);
        }

        return written;
    }
}
