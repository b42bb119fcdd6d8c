using System.Runtime.CompilerServices;

namespace DcDsl.Cli.Tables;

/// <summary>Lines whose cells are separated by runs of spaces and tabs. A quoted cell may hold blanks.</summary>
internal sealed class BlankSeparatedReader(string file, TextReader text, int firstLine) : LineReader(file)
{
    private readonly List<Range> cells = [];
    private char[] buffer = new char[1 << 14];
    private int start;
    private int end;
    private int nextLine = firstLine;
    private bool ended;

    public override bool MoveNext()
    {
        int length = FindLineEnd();
        if (start == end)
        {
            return false;
        }

        Line = nextLine++;
        Split(start, start + length);
        start += TextSource.LineStart(buffer.AsSpan(start + length, end - start - length), 1) + length;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int ReadBare(ReadOnlySpan<int> indices, ReadOnlySpan<char> marks, Span<double> values)
    {
        int count = 0;
        while (count < values.Length && BareNumber.TryParse(Raw(indices[count]), marks[count], out values[count]))
        {
            count++;
        }

        return count;
    }

    protected override ReadOnlySpan<char> Raw(int index) => buffer.AsSpan(cells[index]);

    // Reads on until the character after the line end is in the buffer too, as it may be the LF of a CRLF.
    private int FindLineEnd()
    {
        for (int length = 0; ; Refill())
        {
            int found = buffer.AsSpan(start + length, end - start - length).IndexOfAny('\n', '\r');
            length = found < 0 ? end - start : length + found;
            if (length > Limits.LineLength)
            {
                throw TooLong(File, nextLine);
            }

            if (ended || start + length + 1 < end)
            {
                return length;
            }
        }
    }

    private void Refill()
    {
        char[] next = end - start > buffer.Length / 2 ? new char[2 * buffer.Length] : buffer;
        buffer.AsSpan(start..end).CopyTo(next);
        (buffer, start, end) = (next, 0, end - start);
        int count = text.Read(buffer.AsSpan(end));
        end += count;
        ended = count == 0;
    }

    private void Split(int position, int lineEnd)
    {
        cells.Clear();
        Count = 0;
        while (position < lineEnd)
        {
            if (buffer[position] is ' ' or '\t')
            {
                position++;
                continue;
            }

            ReadOnlySpan<char> rest = buffer.AsSpan(position..lineEnd);
            int quoted = 0;
            while (rest[quoted..] is ['"', .. var inner] && inner.IndexOf('"') is >= 0 and int close)
            {
                quoted += close + 2;
            }

            int blank = rest[quoted..].IndexOfAny(' ', '\t');
            int length = blank < 0 ? rest.Length : quoted + blank;
            cells.Add(position..(position + length));
            position += length;
            Count++;
            CheckWidth();
        }
    }
}
