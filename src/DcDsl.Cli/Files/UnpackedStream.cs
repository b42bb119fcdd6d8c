using System.IO.Compression;

namespace DcDsl.Cli.Files;

/// <summary>
/// What a gzip file expands to. That a file is cut short is noticed only under the switch UseStrictValidation, which
/// the project file sets.
/// </summary>
internal sealed class UnpackedStream(string name, Stream packed, long limit = Limits.UnpackedBytes)
    : ForwardStream(new GZipStream(packed, CompressionMode.Decompress))
{
    private long total;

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
