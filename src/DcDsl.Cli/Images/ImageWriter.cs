using SkiaSharp;

namespace DcDsl.Cli.Images;

/// <summary>Writes a picture in the format that the name of the file asks for.</summary>
internal static class ImageWriter
{
    private const int JpegQuality = 95;
    private const int LongestJpegSide = 65_500;

    /// <summary>The writer for a path. Refuses a format that is unknown, or that cannot hold the picture.</summary>
    public static Action<Stream, Picture> For(string option, string path, Picture picture) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".TIF" or ".TIFF" => TiffWriter.Write,
            _ when picture.IsBeyondRange => throw new InputException(
                $"{option}: the image has numbers beyond 0..1, which only TIFF can hold. Write a .tif file."),
            ".PNG" => PngWriter.Write,
            "" when path == "-" || path.StartsWith("/dev/", StringComparison.Ordinal) => PngWriter.Write,
            not (".JPG" or ".JPEG" or ".BMP") =>
                throw new InputException($"{option}: {path} must end in .png, .jpg, .jpeg, .tif, .tiff or .bmp."),
            _ when picture.Alpha is not null => throw new InputException(
                $"{option}: JPEG and BMP cannot hold the image's transparency. Write a .png file."),
            ".BMP" => Bmp.Write,
            _ when Math.Max(picture.Width, picture.Height) > LongestJpegSide =>
                throw new InputException(
                    $"{option}: JPEG cannot hold a side over {LongestJpegSide:N0} pixels. Write a .png file."),
            _ => WriteJpeg,
        };

    private static void WriteJpeg(Stream stream, Picture picture)
    {
        bool isGrey = picture.Channels.Length == 1;
        byte[] pixels = isGrey
            ? Array.ConvertAll(picture.Channels[0], value => (byte)Picture.Quantise(value, byte.MaxValue))
            : picture.ToRgba();
        var info = new SKImageInfo(
            picture.Width,
            picture.Height,
            isGrey ? SKColorType.Gray8 : SKColorType.Rgba8888,
            SKAlphaType.Opaque,
            isGrey ? null : ColourSpaces.FromChunks(picture.ColourChunks));
        using var image = SKImage.FromPixelCopy(info, pixels);
        using SKPixmap pixmap = image.PeekPixels();
        using SKData jpeg = pixmap.Encode(
            new SKJpegEncoderOptions(
                JpegQuality, SKJpegEncoderDownsample.Downsample444, SKJpegEncoderAlphaOption.Ignore))
            ?? throw new IOException("The image could not be encoded as JPEG.");
        byte[] file = jpeg.ToArray();
        picture.Resolution?.WriteToJpeg(file);
        stream.Write(file);
    }
}
