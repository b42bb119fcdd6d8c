using BitMiracle.LibTiff.Classic;
using DcDsl.Cli.Files;

namespace DcDsl.Cli.Images;

/// <summary>Reads a TIFF file of one page as a picture.</summary>
internal static class TiffPicture
{
    public static Picture Read(InputFile file)
    {
        using var tiff = new TiffFile(file);
        if (tiff.Pages().Take(2).Count() > 1)
        {
            throw new InputException($"{file.Name} has several pages, but must have one. Split it first.");
        }

        TiffPage page = tiff.Pages().First();
        ImageReader.CheckSize(file.Name, new(page.Width, page.Height));
        var colour = (Photometric)tiff.Whole(TiffTag.PHOTOMETRIC, (int)Photometric.MINISBLACK);
        int channels = colour is Photometric.RGB or Photometric.YCBCR ? 3 : 1;
        bool isScaled = page is { Kind: 'u', Bits: <= 16 };
        if (page.Samples - channels is not (0 or 1) || colour is not (Photometric.MINISBLACK or Photometric.RGB
            or Photometric.YCBCR or Photometric.MINISWHITE or Photometric.PALETTE)
            || (!isScaled && colour is Photometric.MINISWHITE or Photometric.PALETTE))
        {
            throw new InputException($"{file.Name} is neither grey nor RGB, with or without transparency.");
        }

        double[] samples = new double[(int)page.Numbers];
        tiff.Read(page, samples);
        if (Array.FindIndex(samples, sample => !double.IsFinite(sample)) is >= 0 and int bad)
        {
            (int y, int x) = Math.DivRem(bad / page.Samples, page.Width);
            throw new InputException($"{file.Name}: the pixel in row {y + 1}, column {x + 1} is {samples[bad]}.");
        }

        double largest = isScaled ? (1 << page.Bits) - 1 : 1;
        var orientation = new Orientation(Math.Clamp(tiff.Whole(TiffTag.ORIENTATION, 1), 1, 8));
        double[][] planes = colour switch
        {
            Photometric.PALETTE => Array.ConvertAll(Palette(file.Name, tiff, page), map => Plane(0, i => map[(int)i])),
            Photometric.MINISWHITE => [Plane(0, sample => (largest - sample) / largest)],
            _ => [.. Enumerable.Range(0, channels).Select(channel => Plane(channel, sample => sample / largest))],
        };
        double[]? alpha = page.Samples > channels ? Plane(channels, sample => sample / largest) : null;
        if (alpha is not null
            && tiff.Field(TiffTag.EXTRASAMPLES)?[1].ToByteArray() is [(byte)ExtraSample.ASSOCALPHA, ..])
        {
            planes = Array.ConvertAll(planes, plane => plane.Zip(alpha, (c, a) => a > 0 ? c / a : 0).ToArray());
        }

        (int width, int height) = orientation.Upright(page.Width, page.Height);
        var picture = new Picture(width, height, planes)
        {
            Alpha = alpha?.All(opacity => opacity == 1) == false ? alpha : null,
            IsDeep = page.Bits > 8,
            IsReal = !isScaled,
            Resolution = ResolutionOf(tiff)?.TurnedBy(orientation),
            ColourChunks = colour != Photometric.PALETTE
                && tiff.Field(TiffTag.ICCPROFILE)?[1].ToByteArray() is { } profile
                ? [ColourSpaces.ToChunk(profile)]
                : [],
        };
        return colour == Photometric.PALETTE ? picture.AsGreyIfItIs() : picture;

        double[] Plane(int channel, Func<double, double> value) => orientation.Arrange(
            page.Width, page.Height, pixel => value(samples[(pixel * page.Samples) + channel]));
    }

    private static double[][] Palette(string name, TiffFile tiff, TiffPage page)
    {
        double[][] maps = InputException.Decoding(name, () => Array.ConvertAll(
            tiff.Field(TiffTag.COLORMAP)!,
            map => Array.ConvertAll(map.ToShortArray(), level => ((ushort)level >> 8) / (double)byte.MaxValue)));
        return maps.Length == 3 && Array.TrueForAll(maps, map => map.Length >= 1 << page.Bits)
            ? maps
            : throw InputException.Damaged(name);
    }

    private static Resolution? ResolutionOf(TiffFile tiff) =>
        (tiff.Field(TiffTag.XRESOLUTION), tiff.Field(TiffTag.YRESOLUTION)) is ([var across], [var down])
        && (ResUnit)tiff.Whole(TiffTag.RESOLUTIONUNIT, (int)ResUnit.INCH) is not ResUnit.NONE and var unit
            ? Resolution.Of(
                across.ToDouble(), down.ToDouble(), unit == ResUnit.INCH ? Resolution.Inch : Resolution.Centimetre)
            : null;
}
