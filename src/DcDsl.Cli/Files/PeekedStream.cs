namespace DcDsl.Cli.Files;

/// <summary>A pipe with the bytes that were read from it put back in front.</summary>
internal sealed class PeekedStream(ReadOnlyMemory<byte> start, Stream rest) : ForwardStream(rest)
{
    public Stream Rest => Inner;

    public override int Read(Span<byte> buffer)
    {
        if (start.IsEmpty)
        {
            return Inner.Read(buffer);
        }

        int count = Math.Min(buffer.Length, start.Length);
        start.Span[..count].CopyTo(buffer);
        start = start[count..];
        return count;
    }
}
