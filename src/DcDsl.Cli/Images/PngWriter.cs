using System.Buffers.Binary;
using System.IO.Compression;

namespace DcDsl.Cli.Images;

/// <summary>
/// Writes a PNG of the picture's own depth and channels. Skia writes neither 16-bit grey nor grey with alpha.
/// </summary>
internal static class PngWriter
{
    private const byte DifferenceFromAbove = 2;

    public static void Write(Stream stream, Picture picture)
    {
        byte[] header = new byte[13];
        BinaryPrimitives.WriteInt32BigEndian(header, picture.Width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), picture.Height);
        header[8] = (byte)(picture.IsDeep ? 16 : 8);
        header[9] = (byte)((picture.Channels.Length == 3 ? 2 : 0) + (picture.Alpha is null ? 0 : 4));

        stream.Write(PngChunk.Signature);
        PngChunk[] chunks =
        [
            new("IHDR", header), .. picture.ColourChunks,
            .. picture.Resolution is { } size ? [size.ToChunk()] : (PngChunk[])[],
            new("IDAT", Compress(picture)), new("IEND", default),
        ];
        Array.ForEach(chunks, chunk => chunk.WriteTo(stream));
    }

    private static byte[] Compress(Picture picture)
    {
        double[][] planes = picture.Planes;
        byte[] above = new byte[picture.Width * planes.Length * (picture.IsDeep ? 2 : 1)];
        byte[] row = new byte[above.Length];
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            for (int y = 0; y < picture.Height; y++)
            {
                int position = 0;
                for (int pixel = y * picture.Width; pixel < (y + 1) * picture.Width; pixel++)
                {
                    foreach (double[] plane in planes)
                    {
                        int sample = Picture.Quantise(plane[pixel], picture.IsDeep ? ushort.MaxValue : byte.MaxValue);
                        for (int shift = picture.IsDeep ? 8 : 0; shift >= 0; shift -= 8, position++)
                        {
                            row[position] = (byte)((sample >> shift) - above[position]);
                            above[position] = (byte)(sample >> shift);
                        }
                    }
                }

                zlib.WriteByte(DifferenceFromAbove);
                zlib.Write(row);
            }
        }

        return packed.ToArray();
    }
}
