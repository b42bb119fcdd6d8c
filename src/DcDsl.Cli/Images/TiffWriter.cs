using BitMiracle.LibTiff.Classic;

namespace DcDsl.Cli.Images;

/// <summary>Writes a TIFF of the picture's own depth: 8 or 16 bits, or floating point, which is not clipped.</summary>
internal static class TiffWriter
{
    public static void Write(Stream stream, Picture picture)
    {
        double[][] planes = picture.Planes;
        int bytes = picture.IsReal ? sizeof(float) : picture.IsDeep ? sizeof(ushort) : sizeof(byte);

        // LibTiff goes back to the front of the file at the end, which a pipe cannot.
        using var file = new MemoryStream();
        using (Tiff tiff = Tiff.ClientOpen("image", "w", file, new TiffStream()))
        {
            Describe(tiff, picture, bytes);
            byte[] row = new byte[picture.Width * planes.Length * bytes];
            for (int y = 0; y < picture.Height; y++)
            {
                for (int sample = 0; sample < picture.Width * planes.Length; sample++)
                {
                    (int x, int plane) = Math.DivRem(sample, planes.Length);
                    Store(planes[plane][(y * picture.Width) + x], row.AsSpan(sample * bytes, bytes));
                }

                if (!tiff.WriteScanline(row, y))
                {
                    throw new IOException("The image could not be encoded as TIFF.");
                }
            }
        }

        stream.Write(file.ToArray());
    }

    private static void Store(double value, Span<byte> sample)
    {
        if (sample.Length == sizeof(byte))
        {
            sample[0] = (byte)Picture.Quantise(value, byte.MaxValue);
        }
        else
        {
            _ = sample.Length == sizeof(float)
                ? BitConverter.TryWriteBytes(sample, (float)value)
                : BitConverter.TryWriteBytes(sample, (ushort)Picture.Quantise(value, ushort.MaxValue));
        }
    }

    private static void Describe(Tiff tiff, Picture picture, int bytes)
    {
        tiff.SetField(TiffTag.IMAGEWIDTH, picture.Width);
        tiff.SetField(TiffTag.IMAGELENGTH, picture.Height);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, picture.Planes.Length);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 8 * bytes);
        tiff.SetField(TiffTag.SAMPLEFORMAT, picture.IsReal ? SampleFormat.IEEEFP : SampleFormat.UINT);
        tiff.SetField(TiffTag.PHOTOMETRIC, picture.Channels.Length == 1 ? Photometric.MINISBLACK : Photometric.RGB);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
        tiff.SetField(TiffTag.ROWSPERSTRIP, tiff.DefaultStripSize(0));
        if (picture.Alpha is not null)
        {
            tiff.SetField(TiffTag.EXTRASAMPLES, 1, new[] { (short)ExtraSample.UNASSALPHA });
        }

        if (picture.Resolution is { } resolution)
        {
            tiff.SetField(TiffTag.RESOLUTIONUNIT, ResUnit.INCH);
            tiff.SetField(TiffTag.XRESOLUTION, resolution.Across * Resolution.Inch);
            tiff.SetField(TiffTag.YRESOLUTION, resolution.Down * Resolution.Inch);
        }

        if (ColourSpaces.ProfileIn(picture.ColourChunks) is { } profile)
        {
            tiff.SetField(TiffTag.ICCPROFILE, profile.Length, profile);
        }
    }
}
