using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using SkiaSharp;
using StbImageSharp;

namespace DcDsl.Cli.Images;

/// <summary>Reads PNG and JPEG files into their stored values.</summary>
internal static class ImageReader
{
    public static Picture Read(string name, Stream stream)
    {
        byte[] file = ReadAll(name, stream);
        bool isPng = file.AsSpan().StartsWith(PngChunk.Signature);
        if (!isPng && file is not [0xFF, 0xD8, 0xFF, ..])
        {
            throw new InputException($"{name} is {(file.Length == 0 ? "empty" : "not a PNG or JPEG image")}.");
        }

        return isPng ? ReadPng(name, file) : ReadJpeg(name, file);
    }

    private static byte[] ReadAll(string name, Stream stream)
    {
        using var bytes = new MemoryStream();
        byte[] block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0; bytes.Write(block, 0, count))
        {
            if ((stream.CanSeek ? stream.Length : bytes.Length + count) > Limits.ImageBytes)
            {
                throw new InputException($"{name} is past the limit of {Limits.ImageBytes:N0} bytes for an image.");
            }
        }

        return bytes.ToArray();
    }

    private static Picture ReadPng(string name, byte[] file)
    {
        PngChunk[] chunks =
            [.. PngChunk.In(file).Where(chunk => chunk.DescribesColour || chunk.Type is "IHDR" or "eXIf" or "IEND")];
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
        if (hasPalette && picture.Channels.All(channel => channel.AsSpan().SequenceEqual(picture.Channels[0])))
        {
            // A grey PNG may not carry the palette's RGB profile.
            picture = picture with { Channels = picture.Channels[..1] };
            chunks = Array.FindAll(chunks, chunk => chunk.Type != "iCCP");
        }

        return picture with { IsDeep = isDeep, ColourChunks = Array.FindAll(chunks, chunk => chunk.DescribesColour) };
    }

    private static Picture ReadJpeg(string name, byte[] file)
    {
        using SKCodec codec = Open(name, file);
        CheckSize(name, codec.Info.Size);
        bool isGrey = codec.Info.ColorType == SKColorType.Gray8;
        Picture picture =
            Unpack(Decode(name, codec), codec.Info.Size, isGrey, new Orientation((int)codec.EncodedOrigin));
        return isGrey ? picture : picture with { ColourChunks = ColourSpaces.ToChunks(codec.Info.ColorSpace) };
    }

    private static SKCodec Open(string name, byte[] file)
    {
        using var data = SKData.CreateCopy(file);
        return SKCodec.Create(data) ?? throw InputException.Damaged(name);
    }

    private static void CheckSize(string name, SKSizeI size)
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
        (int width, int height) = orientation.SwapsSides
            ? (stored.Height, stored.Width)
            : (stored.Width, stored.Height);
        bool isOpaque = true;
        for (int alpha = 3; alpha < rgba.Length && isOpaque; alpha += 4)
        {
            isOpaque = rgba[alpha] == T.MaxValue;
        }

        double[][] channels = isGrey ? [Plane(0)] : [Plane(0), Plane(1), Plane(2)];
        return new Picture(width, height, channels) { Alpha = isOpaque ? null : Plane(3) };

        double[] Plane(int channel)
        {
            double[] plane = new double[width * height];
            for (int y = 0; y < height; y++)
            {
                for (int x = 0; x < width; x++)
                {
                    T sample = rgba[(4 * orientation.Source(x, y, stored.Width, stored.Height)) + channel];
                    plane[(y * width) + x] = double.CreateTruncating(sample) / double.CreateTruncating(T.MaxValue);
                }
            }

            return plane;
        }
    }
}
