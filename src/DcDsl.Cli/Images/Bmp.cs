using System.Buffers.Binary;

namespace DcDsl.Cli.Images;

/// <summary>What Skia does not do for BMP files: tell their resolution, and write them.</summary>
internal static class Bmp
{
    private const int FileHeader = 14;
    private const int InfoHeader = 40;
    private const int Greys = 256;

    public static Resolution? ResolutionOf(ReadOnlySpan<byte> file) =>
        file.Length >= FileHeader + InfoHeader
        && BinaryPrimitives.ReadInt32LittleEndian(file[FileHeader..]) >= InfoHeader
            ? Resolution.Of(
                BinaryPrimitives.ReadInt32LittleEndian(file[38..]),
                BinaryPrimitives.ReadInt32LittleEndian(file[42..]),
                1)
            : null;

    /// <summary>Writes 8 bits a sample, with rows from the bottom up, blue first, and grey through a palette.</summary>
    public static void Write(Stream stream, Picture picture)
    {
        int channels = picture.Channels.Length, colours = channels == 1 ? Greys : 0;
        byte[] row = new byte[((picture.Width * channels) + 3) / 4 * 4];
        int start = FileHeader + InfoHeader + (4 * colours), size = row.Length * picture.Height;
        Resolution resolution = picture.Resolution ?? default;

        // The seventh number is two halves: one plane, and the bits of a pixel.
        int[] header =
        [
            start + size, 0, start, InfoHeader, picture.Width, picture.Height, 1 + (8 * channels << 16), 0, size,
            (int)Math.Round(resolution.Across), (int)Math.Round(resolution.Down), colours, 0,
            .. Enumerable.Range(0, colours).Select(grey => grey * 0x010101),
        ];
        using var writer = new BinaryWriter(stream, System.Text.Encoding.ASCII, leaveOpen: true);
        writer.Write("BM"u8);
        Array.ForEach(header, writer.Write);
        for (int y = picture.Height - 1; y >= 0; y--)
        {
            for (int sample = 0; sample < picture.Width * channels; sample++)
            {
                double value =
                    picture.Channels[channels - 1 - (sample % channels)][(y * picture.Width) + (sample / channels)];
                row[sample] = (byte)Picture.Quantise(value, byte.MaxValue);
            }

            writer.Write(row);
        }
    }
}
