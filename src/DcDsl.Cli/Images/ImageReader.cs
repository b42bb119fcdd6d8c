using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using DcDsl.Cli.Files;
using SkiaSharp;
using StbImageSharp;

namespace DcDsl.Cli.Images;

/// <summary>Reads PNG, JPEG, BMP and TIFF files into their stored values.</summary>
internal static class ImageReader
{
    public static Picture Read(InputFile file) => file.Format switch
    {
        FileFormat.Png => ReadPng(file.Name, ReadAll(file)),
        FileFormat.Jpeg => ReadJpeg(file.Name, ReadAll(file)),
        FileFormat.Bmp => ReadBmp(file.Name, ReadAll(file)),
        FileFormat.Tiff => TiffPicture.Read(file),
        _ => throw new InputException(
            $"{file.Name} is {(file.Stream.ReadByte() < 0 ? "empty" : "not a PNG, JPEG, TIFF or BMP image")}."),
    };

    private static byte[] ReadAll(InputFile file)
    {
        Stream stream = file.Seekable(Limits.ImageBytes, "an image");
        byte[] bytes = new byte[stream.Length - stream.Position];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static Picture ReadPng(string name, byte[] file)
    {
        PngChunk[] chunks =
        [
            .. PngChunk.In(file)
                .Where(chunk => chunk.DescribesColour || chunk.Type is "IHDR" or "eXIf" or "pHYs" or "IEND"),
        ];
        if (chunks is not [{ Type: "IHDR", Data.Length: 13 }, ..])
        {
            throw InputException.Damaged(name);
        }

        ReadOnlySpan<byte> header = chunks[0].Data.Span;
        var size =
            new SKSizeI(BinaryPrimitives.ReadInt32BigEndian(header), BinaryPrimitives.ReadInt32BigEndian(header[4..]));
        CheckSize(name, size);
        if (!Array.Exists(chunks, chunk => chunk.Type == "IEND"))
        {
            throw InputException.Damaged(name);
        }

        (bool isDeep, bool isGrey, bool hasPalette) = (header[8] == 16, header[9] is 0 or 4, header[9] == 3);
        var orientation =
            Orientation.FromExif(Array.Find(chunks, chunk => chunk.Type == "eXIf") is { } exif ? exif.Data.Span : []);
        using SKCodec codec = Open(name, file);
        Picture picture = isDeep
            ? Unpack(DecodeDeep(name, file, size), size, isGrey, orientation)
            : Unpack(Decode(name, codec), size, isGrey, orientation);
        picture = picture with
        {
            IsDeep = isDeep,
            ColourChunks = Array.FindAll(chunks, chunk => chunk.DescribesColour),
            Resolution = Resolution.InPng(chunks)?.TurnedBy(orientation),
        };
        return hasPalette ? picture.AsGreyIfItIs() : picture;
    }

    // The format has no grey but through a palette or three equal samples.
    private static Picture ReadBmp(string name, byte[] file)
    {
        using SKCodec codec = Open(name, file);
        CheckSize(name, codec.Info.Size);
        Picture picture = Unpack(Decode(name, codec), codec.Info.Size, isGrey: false, new Orientation(1));
        return picture.AsGreyIfItIs() with { Resolution = Bmp.ResolutionOf(file) };
    }

    private static Picture ReadJpeg(string name, byte[] file)
    {
        using SKCodec codec = Open(name, file);
        CheckSize(name, codec.Info.Size);
        bool isGrey = codec.Info.ColorType == SKColorType.Gray8;
        var orientation = new Orientation((int)codec.EncodedOrigin);
        return Unpack(Decode(name, codec), codec.Info.Size, isGrey, orientation) with
        {
            ColourChunks = isGrey ? [] : ColourSpaces.ToChunks(codec.Info.ColorSpace),
            Resolution = Resolution.InJpeg(file)?.TurnedBy(orientation),
        };
    }

    private static SKCodec Open(string name, byte[] file)
    {
        using var data = SKData.CreateCopy(file);
        return SKCodec.Create(data) ?? throw InputException.Damaged(name);
    }

    public static void CheckSize(string name, SKSizeI size)
    {
        if (size.Width <= 0 || size.Height <= 0)
        {
            throw InputException.Damaged(name);
        }

        if ((long)size.Width * size.Height > Limits.Pixels)
        {
            throw new InputException(
                $"{name} has {size.Width} × {size.Height} pixels; the limit is {Limits.Pixels:N0}.");
        }
    }

    // With no colour space to convert to, and alpha not multiplied in, Skia gives the values as they are stored.
    private static byte[] Decode(string name, SKCodec codec)
    {
        var info = new SKImageInfo(codec.Info.Width, codec.Info.Height, SKColorType.Rgba8888, SKAlphaType.Unpremul);
        byte[] rgba = new byte[info.BytesSize];
        return codec.GetPixels(info, rgba) == SKCodecResult.Success ? rgba : throw InputException.Damaged(name);
    }

    // Skia rounds 16-bit samples to 8 bits or to half precision.
    private static unsafe ushort[] DecodeDeep(string name, byte[] file, SKSizeI size)
    {
        int width, height, channels;
        ushort* rgba = StbImage.stbi__load_and_postprocess_16bit(
            new StbImage.stbi__context(new MemoryStream(file)), &width, &height, &channels, 4);
        try
        {
            return rgba is not null && new SKSizeI(width, height) == size
                ? new ReadOnlySpan<ushort>(rgba, 4 * width * height).ToArray()
                : throw InputException.Damaged(name);
        }
        finally
        {
            Marshal.FreeHGlobal((nint)rgba);
        }
    }

    private static Picture Unpack<T>(T[] rgba, SKSizeI stored, bool isGrey, Orientation orientation)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        (int width, int height) = orientation.Upright(stored.Width, stored.Height);
        bool isOpaque = true;
        for (int alpha = 3; alpha < rgba.Length && isOpaque; alpha += 4)
        {
            isOpaque = rgba[alpha] == T.MaxValue;
        }

        double[][] channels = isGrey ? [Plane(0)] : [Plane(0), Plane(1), Plane(2)];
        return new Picture(width, height, channels) { Alpha = isOpaque ? null : Plane(3) };

        double[] Plane(int channel) => orientation.Arrange(stored.Width, stored.Height, pixel =>
            double.CreateTruncating(rgba[(4 * pixel) + channel]) / double.CreateTruncating(T.MaxValue));
    }
}
