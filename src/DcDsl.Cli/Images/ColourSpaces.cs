using SkiaSharp;

namespace DcDsl.Cli.Images;

/// <summary>Carries a colour profile between Skia's JPEG codec and PNG chunks, by way of a PNG of one pixel.</summary>
internal static class ColourSpaces
{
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
