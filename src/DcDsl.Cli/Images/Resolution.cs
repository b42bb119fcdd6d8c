using System.Buffers.Binary;

namespace DcDsl.Cli.Images;

/// <summary>How large an image is on paper, in pixels per metre, and where each format says so.</summary>
internal readonly record struct Resolution(double Across, double Down)
{
    public const double Inch = 0.0254;
    public const double Centimetre = 0.01;

    // The JFIF block follows the first marker of a JPEG file. These are the places of its unit and its two counts.
    private const int JfifUnit = 13;
    private const int JfifAcross = 14;
    private const int JfifDown = 16;

    /// <summary>From so many pixels in a length; null unless they are counts that every format can hold.</summary>
    public static Resolution? Of(double across, double down, double metres) =>
        across / metres is >= 1 and <= int.MaxValue && down / metres is >= 1 and <= int.MaxValue
            ? new(across / metres, down / metres)
            : null;

    public static Resolution? InPng(IEnumerable<PngChunk> chunks) =>
        chunks.FirstOrDefault(chunk => chunk.Type == "pHYs")?.Data.ToArray() is { Length: 9 } and [.., 1] and var data
            ? Of(BinaryPrimitives.ReadInt32BigEndian(data), BinaryPrimitives.ReadInt32BigEndian(data.AsSpan(4)), 1)
            : null;

    public static Resolution? InJpeg(ReadOnlySpan<byte> file) => HasJfif(file) && file[JfifUnit] is 1 or 2
        ? Of(
            BinaryPrimitives.ReadUInt16BigEndian(file[JfifAcross..]),
            BinaryPrimitives.ReadUInt16BigEndian(file[JfifDown..]),
            file[JfifUnit] == 1 ? Inch : Centimetre)
        : null;

    public Resolution TurnedBy(Orientation orientation) => orientation.SwapsSides ? new(Down, Across) : this;

    public PngChunk ToChunk()
    {
        byte[] data = [0, 0, 0, 0, 0, 0, 0, 0, 1];
        BinaryPrimitives.WriteInt32BigEndian(data, (int)Math.Round(Across));
        BinaryPrimitives.WriteInt32BigEndian(data.AsSpan(4), (int)Math.Round(Down));
        return new PngChunk("pHYs", data);
    }

    /// <summary>Sets it in a JPEG file, in whole dots per inch, if it can be.</summary>
    public void WriteToJpeg(Span<byte> file)
    {
        (double across, double down) = (Math.Round(Across * Inch), Math.Round(Down * Inch));
        if (HasJfif(file) && Math.Min(across, down) >= 1 && Math.Max(across, down) <= ushort.MaxValue)
        {
            file[JfifUnit] = 1;
            BinaryPrimitives.WriteUInt16BigEndian(file[JfifAcross..], (ushort)across);
            BinaryPrimitives.WriteUInt16BigEndian(file[JfifDown..], (ushort)down);
        }
    }

    private static bool HasJfif(ReadOnlySpan<byte> file) =>
        file.Length >= JfifDown + 2 && file[3] == 0xE0 && file[6..].StartsWith("JFIF\0"u8);
}
