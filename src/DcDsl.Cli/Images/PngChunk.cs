using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace DcDsl.Cli.Images;

/// <summary>One of the typed blocks that a PNG file is made of.</summary>
internal sealed record PngChunk(string Type, ReadOnlyMemory<byte> Data)
{
    public static ReadOnlySpan<byte> Signature => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    public bool DescribesColour => Type is "iCCP" or "sRGB" or "gAMA" or "cHRM" or "cICP";

    /// <summary>Whether the pixels can be read without it, as a small first letter says.</summary>
    private bool IsOptional => char.IsAsciiLetterLower(Type[0]);

    /// <summary>
    /// The chunks of a file, up to the first that is cut short or damaged; none if it is not a PNG. A damaged one that
    /// is optional, and does not hold transparency, is passed over, as viewers do.
    /// </summary>
    public static IEnumerable<PngChunk> In(ReadOnlyMemory<byte> file)
    {
        ReadOnlyMemory<byte> rest = file.Span.StartsWith(Signature) ? file[Signature.Length..] : default;
        while (rest.Length >= 12 && BinaryPrimitives.ReadInt32BigEndian(rest.Span) is >= 0 and int length
            && length <= rest.Length - 12)
        {
            var chunk = new PngChunk(Encoding.Latin1.GetString(rest.Span[4..8]), rest.Slice(8, length));
            if (Crc32.HashToUInt32(rest.Span.Slice(4, 4 + length))
                == BinaryPrimitives.ReadUInt32BigEndian(rest.Span[(8 + length)..]))
            {
                yield return chunk;
            }
            else if (!chunk.IsOptional || chunk.Type == "tRNS")
            {
                yield break;
            }

            rest = rest[(12 + length)..];
        }
    }

    public void WriteTo(Stream stream)
    {
        Span<byte> frame = stackalloc byte[8];
        BinaryPrimitives.WriteInt32BigEndian(frame, Data.Length);
        Encoding.Latin1.GetBytes(Type, frame[4..]);
        stream.Write(frame);
        stream.Write(Data.Span);

        var checksum = new Crc32();
        checksum.Append(frame[4..]);
        checksum.Append(Data.Span);
        BinaryPrimitives.WriteUInt32BigEndian(frame, checksum.GetCurrentHashAsUInt32());
        stream.Write(frame[..4]);
    }
}
