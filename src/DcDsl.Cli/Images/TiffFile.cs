using BitMiracle.LibTiff.Classic;
using DcDsl.Cli.Arrays;
using DcDsl.Cli.Files;

namespace DcDsl.Cli.Images;

/// <summary>The size of a page of a TIFF file, and how it stores a sample.</summary>
/// <param name="Width">Pixels in a row.</param>
/// <param name="Height">Rows.</param>
/// <param name="Samples">Numbers in a pixel.</param>
/// <param name="Bits">Bits in a sample.</param>
/// <param name="Kind">The letter of <see cref="NumberType"/>.</param>
internal sealed record TiffPage(int Width, int Height, int Samples, int Bits, char Kind)
{
    public double Numbers => (double)Width * Height * Samples;
}

/// <summary>A TIFF file, read page by page through LibTiff: in strips or tiles, however they are compressed.</summary>
internal sealed class TiffFile : IDisposable
{
    // A tile may overhang a small page, but one far larger than its page is damage.
    private const int SpareTileNumbers = 1 << 24;

    private readonly string name;
    private readonly Tiff tiff;

    static TiffFile() => Tiff.SetErrorHandler(new Silence());

    public TiffFile(InputFile file)
    {
        name = file.Name;
        Stream stream = file.Seekable(Limits.ImageBytes, "an image");
        tiff = Guard(() => Tiff.ClientOpen(name, "r", stream, new LeftOpen())) ?? throw InputException.Damaged(name);
    }

    /// <summary>Goes to each page in turn, from the first, and passes over thumbnails.</summary>
    public IEnumerable<TiffPage> Pages()
    {
        for (bool moved = Guard(() => tiff.SetDirectory(0)); ; moved = Guard(tiff.ReadDirectory))
        {
            if (!moved)
            {
                throw InputException.Damaged(name);
            }

            if ((Whole(TiffTag.SUBFILETYPE) & (int)FileType.REDUCEDIMAGE) == 0 || tiff.CurrentDirectory() == 0)
            {
                yield return Describe();
            }

            if (tiff.LastDirectory())
            {
                yield break;
            }
        }
    }

    /// <summary>The values of a tag of the present page, or null.</summary>
    public FieldValue[]? Field(TiffTag tag) => Guard(() => tiff.GetField(tag));

    /// <summary>A tag that is a whole number.</summary>
    public int Whole(TiffTag tag, int absent = 0) => Guard(() => tiff.GetField(tag)?[0].ToInt() ?? absent);

    /// <summary>The stored numbers of the present page, row by row, with a pixel's samples together.</summary>
    public void Read(TiffPage page, Span<double> values)
    {
        if (Whole(TiffTag.COMPRESSION) is var code && code > 1 && !tiff.IsCodecConfigured((Compression)code))
        {
            throw new InputException($"{name} has the TIFF compression {code}. Save it with LZW, Deflate or none.");
        }

        if (Whole(TiffTag.PHOTOMETRIC) == (int)Photometric.YCBCR && !(code == (int)Compression.JPEG
            && Guard(() => tiff.SetField(TiffTag.JPEGCOLORMODE, JpegColorMode.RGB))))
        {
            throw new InputException($"{name} stores its colours as YCbCr. Save it as RGB.");
        }

        bool isTiled = tiff.IsTiled();
        int planes = Whole(TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE ? page.Samples : 1;
        int samples = page.Samples / planes;
        (int width, int height) = isTiled
            ? (Whole(TiffTag.TILEWIDTH), Whole(TiffTag.TILELENGTH))
            : (page.Width, (int)Math.Min((uint)Whole(TiffTag.ROWSPERSTRIP, page.Height), (uint)page.Height));
        double rowBytes = Math.Ceiling((double)width * samples * page.Bits / 8);
        if (width <= 0 || height <= 0 || (double)width * height * samples > page.Numbers + SpareTileNumbers)
        {
            throw InputException.Damaged(name);
        }

        (byte[] block, double[] row) = (new byte[(int)rowBytes * height], new double[width * samples]);
        for (int plane = 0, index = 0; plane < planes; plane++)
        {
            for (int top = 0; top < page.Height; top += height)
            {
                for (int left = 0; left < page.Width; left += width)
                {
                    (int rows, int columns) = (Math.Min(height, page.Height - top), Math.Min(width, page.Width - left));
                    ReadBlock(index++, block, (int)rowBytes * rows);
                    for (int y = 0; y < rows; y++)
                    {
                        Widen(page, block.AsSpan(y * (int)rowBytes), row);
                        int first = ((((top + y) * page.Width) + left) * page.Samples) + plane;
                        for (int sample = 0; sample < columns * samples; sample++)
                        {
                            values[first + (sample * planes)] = row[sample];
                        }
                    }
                }
            }
        }
    }

    public void Dispose() => tiff.Dispose();

    private static void Widen(TiffPage page, ReadOnlySpan<byte> bytes, Span<double> row)
    {
        if (page.Bits >= 8)
        {
            new NumberType(page.Kind, page.Bits / 8).ToDoubles(bytes, row);
            return;
        }

        for (int sample = 0, bit = 0; sample < row.Length; sample++, bit += page.Bits)
        {
            row[sample] = (bytes[bit / 8] >> (8 - page.Bits - (bit % 8))) & ((1 << page.Bits) - 1);
        }
    }

    private void ReadBlock(int index, byte[] block, int needed)
    {
        int read = Guard(() => tiff.IsTiled()
            ? tiff.ReadEncodedTile(index, block, 0, block.Length)
            : tiff.ReadEncodedStrip(index, block, 0, needed));
        if (read < needed)
        {
            throw InputException.Damaged(name);
        }
    }

    private TiffPage Describe()
    {
        char kind = (SampleFormat)Whole(TiffTag.SAMPLEFORMAT, 1) switch
        {
            SampleFormat.UINT or SampleFormat.VOID => 'u',
            SampleFormat.INT => 'i',
            SampleFormat.IEEEFP => 'f',
            _ => throw new InputException($"{name} has complex samples, but must have real ones."),
        };
        var page = new TiffPage(
            Whole(TiffTag.IMAGEWIDTH), Whole(TiffTag.IMAGELENGTH), Whole(TiffTag.SAMPLESPERPIXEL, 1),
            Whole(TiffTag.BITSPERSAMPLE, 1), kind);
        if (page.Width <= 0 || page.Height <= 0 || page.Samples <= 0)
        {
            throw InputException.Damaged(name);
        }

        return (kind == 'u' && page.Bits is 1 or 2 or 4)
            || (page.Bits % 8 == 0 && new NumberType(kind, page.Bits / 8).IsKnown)
            ? page
            : throw new InputException($"{name} has {page.Bits} bits a sample. Save it with 8, 16 or 32.");
    }

    private T Guard<T>(Func<T> call) => InputException.Decoding(name, call);

    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }

    private sealed class LeftOpen : TiffStream
    {
        public override void Close(object clientData)
        {
        }
    }
}
