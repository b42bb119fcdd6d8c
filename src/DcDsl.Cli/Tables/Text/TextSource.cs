using System.Text;
using DcDsl.Cli.Files;

namespace DcDsl.Cli.Tables;

/// <summary>Decodes a stream once, front to back, and keeps its beginning as a sample to find the layout in.</summary>
internal sealed class TextSource : TextReader
{
    private const int BlockSize = 1 << 18;
    private const int SampleLines = 12;

    private readonly Stream stream;
    private readonly Decoder decoder;
    private readonly byte[] bytes = new byte[BlockSize];
    private readonly char[] characters = new char[BlockSize + 16];
    private ReadOnlyMemory<char> pending;
    private bool ended;

    public TextSource(string name, Stream stream, Encoding? encoding)
    {
        Name = name;
        this.stream = stream;
        int count = ReadBlock();
        decoder = (encoding ?? TextEncodings.Detect(bytes.AsSpan(0, count))).GetDecoder();
        Decode(count);

        var sample = new StringBuilder();
        for (int lines = 0; ; Decode(ReadBlock()))
        {
            sample.Append(pending);
            lines += CountLines(pending.Span, '\n', '\r');
            if (ended || lines >= SampleLines || sample.Length > 2 * Limits.LineLength)
            {
                break;
            }
        }

        string text = sample.ToString().TrimStart('\uFEFF');
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException(
                $"{name} is not a text file, nor .xlsx, Parquet or .npy. If it is packed, but not by gzip, unpack it.");
        }

        pending = text.AsMemory();
        Sample = ended ? text : text[..(text.AsSpan().LastIndexOfAny('\n', '\r') + 1)];
        if (!ended && Sample.Length == 0)
        {
            throw LineReader.TooLong(name, 1);
        }
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    /// <summary>The first whole lines; all of a small file.</summary>
    public string Sample { get; }

    /// <summary>Passes over the first lines of the sample.</summary>
    public void SkipLines(int count) => pending = pending[LineStart(pending.Span, count)..];

    /// <summary>Where the text goes on after a number of lines.</summary>
    public static int LineStart(ReadOnlySpan<char> text, int skipped)
    {
        int start = 0;
        for (; skipped > 0 && start < text.Length; skipped--)
        {
            int length = text[start..].IndexOfAny('\n', '\r');
            start = length < 0 ? text.Length : start + length + (text[(start + length)..] is ['\r', '\n', ..] ? 2 : 1);
        }

        return start;
    }

    /// <summary>
    /// Whether a file has more than so many lines, found without keeping any. False for a pipe, which cannot be read
    /// twice.
    /// </summary>
    public bool HasMoreLinesThan(long lines, int leastBytesPerLine) =>
        SecondReading.Finds(stream, lines * leastBytesPerLine, whole =>
        {
            for (int count; lines >= 0 && (count = whole.Read(bytes)) > 0;)
            {
                lines -= CountLines(bytes.AsSpan(0, count), (byte)'\n', (byte)'\r');
            }

            return lines < 0;
        });

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        while (pending.IsEmpty && !ended)
        {
            Decode(ReadBlock());
        }

        int count = Math.Min(buffer.Length, pending.Length);
        pending.Span[..count].CopyTo(buffer);
        pending = pending[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        stream.Dispose();
        base.Dispose(disposing);
    }

    private static int CountLines<T>(ReadOnlySpan<T> text, T lineFeed, T carriageReturn)
        where T : IEquatable<T> => Math.Max(text.Count(lineFeed), text.Count(carriageReturn));

    private int ReadBlock()
    {
        int count = stream.ReadAtLeast(bytes, BlockSize, throwOnEndOfStream: false);
        ended = count < BlockSize;
        return count;
    }

    private void Decode(int count) =>
        pending = characters.AsMemory(0, decoder.GetChars(bytes.AsSpan(0, count), characters, flush: ended));
}
