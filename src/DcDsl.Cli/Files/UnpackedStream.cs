using System.IO.Compression;

namespace DcDsl.Cli.Files;

/// <summary>
/// What a gzip file expands to. That a file is cut short is noticed only under the switch UseStrictValidation, which
/// the project file sets.
/// </summary>
internal sealed class UnpackedStream(
    string name, Stream packed, long limit = Limits.UnpackedBytes, bool leaveOpen = false)
    : ForwardStream(new GZipStream(packed, CompressionMode.Decompress, leaveOpen))
{
    /// <summary>The most bytes that Deflate can make of one.</summary>
    public const int GreatestRatio = 1032;

    private long total;

    public Stream Packed => packed;

    /// <summary>Another reader of the packed stream, from where that is now.</summary>
    public UnpackedStream Again() => new(name, packed, limit, leaveOpen: true);

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = Inner.Read(buffer);
            return (total += count) <= limit
                ? count
                : throw new InputException($"{name} expands past the limit of {limit:N0} bytes.");
        }
        catch (InvalidDataException)
        {
            throw InputException.Damaged(name);
        }
    }
}
