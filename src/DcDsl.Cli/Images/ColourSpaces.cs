using System.IO.Compression;
using SkiaSharp;

namespace DcDsl.Cli.Images;

/// <summary>
/// Carries a colour profile between PNG chunks and TIFF, or by way of a PNG of one pixel, Skia's JPEG codec.
/// </summary>
internal static class ColourSpaces
{
    // Printers' profiles, the largest, have a few megabytes.
    private const int LongestProfile = 1 << 24;

    /// <summary>An ICC profile as PNG stores it: a name, two zeros, and the packed bytes.</summary>
    public static PngChunk ToChunk(byte[] profile)
    {
        using var data = new MemoryStream();
        data.Write("ICC\0\0"u8);
        using (var zlib = new ZLibStream(data, CompressionLevel.Optimal))
        {
            zlib.Write(profile);
        }

        return new PngChunk("iCCP", data.ToArray());
    }

    /// <summary>The ICC profile among some chunks; null if there is none, or it is damaged.</summary>
    public static byte[]? ProfileIn(IEnumerable<PngChunk> chunks)
    {
        if (chunks.FirstOrDefault(chunk => chunk.Type == "iCCP")?.Data.ToArray() is not { } data)
        {
            return null;
        }

        int start = Math.Min(data.Length, Array.IndexOf(data, (byte)0) + 2);
        using var zlib = new ZLibStream(new MemoryStream(data[start..]), CompressionMode.Decompress);
        byte[] profile = GC.AllocateUninitializedArray<byte>(LongestProfile);
        try
        {
            int length = zlib.ReadAtLeast(profile, LongestProfile, throwOnEndOfStream: false);
            return length is > 0 and < LongestProfile ? profile[..length] : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    public static PngChunk[] ToChunks(SKColorSpace? space)
    {
        if (space is null || space.IsSrgb)
        {
            return [];
        }

        using var pixel = new SKBitmap(new SKImageInfo(1, 1, SKColorType.Rgba8888, SKAlphaType.Opaque, space));
        using SKData png = pixel.Encode(SKEncodedImageFormat.Png, 100);
        return [.. PngChunk.In(png.ToArray()).Where(chunk => chunk.DescribesColour)];
    }

    public static SKColorSpace? FromChunks(IReadOnlyList<PngChunk> chunks)
    {
        using var png = new MemoryStream();
        PngWriter.Write(png, new Picture(1, 1, [[0], [0], [0]]) { ColourChunks = chunks });
        png.Position = 0;
        using var codec = SKCodec.Create(png);
        return codec?.Info.ColorSpace is { IsSrgb: false } space ? space : null;
    }
}
