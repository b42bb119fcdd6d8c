using System.Buffers.Binary;

namespace DcDsl.Cli.Images;

/// <summary>How stored pixels are turned to stand upright: the EXIF orientation, from 1 to 8.</summary>
internal readonly record struct Orientation(int Code)
{
    private const int Tag = 0x0112;

    public bool SwapsSides => Code >= 5;

    /// <summary>The orientation in an EXIF block; upright if there is none or the block is damaged.</summary>
    public static Orientation FromExif(ReadOnlySpan<byte> exif)
    {
        bool little = exif.StartsWith("II"u8);
        long directory = Read(exif, little ? 4 : 6, little) + ((long)Read(exif, little ? 6 : 4, little) << 16);
        for (int entry = 0; entry < Read(exif, directory, little); entry++)
        {
            long start = directory + 2 + (12 * entry);
            if (Read(exif, start, little) == Tag && Read(exif, start + 8, little) is >= 1 and <= 8 and int code)
            {
                return new Orientation(code);
            }
        }

        return new Orientation(1);
    }

    /// <summary>The size that shows, given the stored one.</summary>
    public (int Width, int Height) Upright(int width, int height) => SwapsSides ? (height, width) : (width, height);

    /// <summary>An upright plane, given the stored size and the value of each stored pixel.</summary>
    public double[] Arrange(int width, int height, Func<int, double> stored)
    {
        double[] plane = new double[width * height];
        int shownWidth = Upright(width, height).Width;
        for (int pixel = 0; pixel < plane.Length; pixel++)
        {
            plane[pixel] = stored(Source(pixel % shownWidth, pixel / shownWidth, width, height));
        }

        return plane;
    }

    /// <summary>The index of the stored pixel that shows at (x, y), given the stored size.</summary>
    private int Source(int x, int y, int width, int height)
    {
        (int column, int row) = SwapsSides ? (y, x) : (x, y);
        column = Code is 2 or 3 or 7 or 8 ? width - 1 - column : column;
        row = Code is 3 or 4 or 6 or 7 ? height - 1 - row : row;
        return (row * width) + column;
    }

    private static int Read(ReadOnlySpan<byte> exif, long position, bool little) =>
        position + 2 > exif.Length ? 0
        : little ? BinaryPrimitives.ReadUInt16LittleEndian(exif[(int)position..])
        : BinaryPrimitives.ReadUInt16BigEndian(exif[(int)position..]);
}
