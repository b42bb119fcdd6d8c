using System.IO.Compression;
using DcDsl.Cli.Files;
using DcDsl.Cli.Images;
using SkiaSharp;

namespace DcDsl.Cli.Tests;

public class ImageTests
{
    [Theory]
    [InlineData(1, false, false)]
    [InlineData(1, true, false)]
    [InlineData(3, false, false)]
    [InlineData(3, true, false)]
    [InlineData(1, false, true)]
    [InlineData(1, true, true)]
    [InlineData(3, true, true)]
    public void PngKeepsEverySampleWhateverItsGamma(int channels, bool hasAlpha, bool isDeep)
    {
        var gamma = new PngChunk("gAMA", new byte[] { 0, 1, 0x86, 0xA0 });
        Picture picture = RandomPicture(channels, hasAlpha, isDeep) with { ColourChunks = [gamma] };
        Picture read = Decode(Encode("a.png", picture));
        Assert.Equal((7, 5, isDeep), (read.Width, read.Height, read.IsDeep));
        Assert.Equal(picture.Channels, read.Channels);
        Assert.Equal(picture.Alpha, read.Alpha);
        Assert.Equal("gAMA", Assert.Single(read.ColourChunks).Type);
    }

    [Fact]
    public void SixteenBitSamplesAreBigEndian() =>
        Assert.Equal([0x1234 / 65535.0, 0xFF01 / 65535.0], Decode(Row(2, 16, 0, [0x12, 0x34, 0xFF, 0x01])).Channels[0]);

    [Fact]
    public void PalettesAndPackedBitsAreExpanded()
    {
        Picture colour = Decode(
            Row(2, 8, 3, [1, 0], new("PLTE", new byte[] { 255, 0, 51, 0, 255, 0 }), new("tRNS", new byte[] { 0 })));
        Assert.Equal([[0, 1], [1, 0], [0, 0.2]], colour.Channels);
        Assert.Equal([1, 0], colour.Alpha!);
        Assert.Equal(
            [[0.2, 1]],
            Decode(Row(2, 8, 3, [0, 1], new PngChunk("PLTE", new byte[] { 51, 51, 51, 255, 255, 255 }))).Channels);
        Assert.Equal([[1, 0, 1]], Decode(Row(3, 1, 0, [0b1010_0000])).Channels);
    }

    // The stored rows are 012 and 345.
    [Theory]
    [InlineData(1, "012/345")]
    [InlineData(2, "210/543")]
    [InlineData(3, "543/210")]
    [InlineData(4, "345/012")]
    [InlineData(5, "03/14/25")]
    [InlineData(6, "30/41/52")]
    [InlineData(7, "52/41/30")]
    [InlineData(8, "25/14/03")]
    public void ImagesAreTurnedUpright(byte orientation, string expected)
    {
        var stored = new Picture(3, 2, [[0, 0.2, 0.4, 0.6, 0.8, 1]]);
        byte[] exif = Exif(orientation), jpeg = Encode("a.jpg", stored);
        byte[][] files =
        [
            Encode("a.png", stored with { ColourChunks = [new("eXIf", exif)] }),
            [.. jpeg[..2], 0xFF, 0xE1, 0, (byte)(exif.Length + 8), .. "Exif\0\0"u8, .. exif, .. jpeg[2..]],
        ];
        Assert.All(files.Select(Decode), picture => Assert.Equal(expected, string.Join(
            '/',
            Assert.Single(picture.Channels).Chunk(picture.Width)
                .Select(row => string.Concat(row.Select(value => Math.Round(5 * value)))))));
    }

    [Fact]
    public void AColourProfileIsCarriedOverAndNotApplied()
    {
        using var wide = SKColorSpace.CreateRgb(SKColorSpaceTransferFn.Srgb, SKColorSpaceXyz.DisplayP3);
        var red = new Picture(1, 1, [[0.8], [0.2], [0.2]]) { ColourChunks = ColourSpaces.ToChunks(wide) };
        Picture read = Decode(Encode("a.jpg", red));
        Assert.Equal([0.8, 0.2, 0.2], read.Channels.Select(channel => Math.Round(channel[0], 2)));
        Assert.Contains(read.ColourChunks, chunk => chunk.Type == "iCCP");
    }

    [Theory]
    [InlineData("a.tif", 1, false, false)]
    [InlineData("a.tif", 3, true, true)]
    [InlineData("a.bmp", 1, false, false)]
    [InlineData("a.bmp", 3, false, false)]
    public void TiffAndBmpKeepEverySample(string name, int channels, bool hasAlpha, bool isDeep)
    {
        Picture picture = RandomPicture(channels, hasAlpha, isDeep), read = Decode(Encode(name, picture));
        Assert.Equal((7, 5, isDeep), (read.Width, read.Height, read.IsDeep));
        Assert.Equal(picture.Planes, read.Planes);
    }

    [Fact]
    public void RealNumbersInATiffAreNeitherScaledNorClipped()
    {
        var picture = new Picture(2, 1, [[-7.5, 1000.25]]) { IsReal = true };
        Assert.Equal(picture.Channels, Decode(Encode("a.tif", picture)).Channels);
        Assert.Contains("only TIFF", Reading.Fault(() => Encode("a.png", picture)), StringComparison.Ordinal);
        Assert.Contains(
            "several pages", Reading.Fault(() => Decode(Fixture.Bytes("u1-lzw.tif"))), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a.png")]
    [InlineData("a.jpg")]
    [InlineData("a.tif")]
    [InlineData("a.bmp")]
    public void TheResolutionIsKept(string name)
    {
        // 11,811 by 5,906 pixels a metre are 300 by 150 an inch.
        var size = new PngChunk("pHYs", new byte[] { 0, 0, 0x2E, 0x23, 0, 0, 0x17, 0x12, 1 });
        Resolution read = Decode(Encode(name, Decode(Row(1, 8, 0, [9], size)))).Resolution!.Value;
        Assert.Equal((300, 150), (Math.Round(0.0254 * read.Across), Math.Round(0.0254 * read.Down)));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    public void ABadChecksumMattersOnlyWhereThePixelsNeedTheChunk(byte depth)
    {
        byte[] file = Row(1, depth, 0, depth == 8 ? [51] : [51, 51], new PngChunk("tEXt", "a\0b"u8.ToArray()));
        file[file.AsSpan().IndexOf("tEXt"u8) + 4]++;
        Assert.Equal([[0.2]], Decode(file).Channels);
        file[file.AsSpan().IndexOf("IEND"u8) - 5]++;
        Assert.Contains("damaged", Reading.Fault(() => Decode(file)), StringComparison.Ordinal);
    }

    [Fact]
    public void BadImagesAreRefused()
    {
        byte[] png = Encode("a.png", RandomPicture(3, false, false));
        byte[] jpeg = Encode("a.jpg", RandomPicture(3, false, false));
        byte[] huge = Png(new PngChunk("IHDR", new byte[] { 0, 1, 0, 0, 0, 1, 0, 0, 8, 0, 0, 0, 0 }));
        Assert.Contains("65536 × 65536 pixels; the limit", Reading.Fault(() => Decode(huge)), StringComparison.Ordinal);
        Assert.Contains("cut short", Reading.Fault(() => Decode(png[..^30])), StringComparison.Ordinal);
        Assert.Contains("cut short", Reading.Fault(() => Decode(jpeg[..^30])), StringComparison.Ordinal);
        Assert.Contains("not a PNG, JPEG", Reading.Fault(() => Decode([1, 2, 3])), StringComparison.Ordinal);
        Assert.Contains(
            "transparency",
            Reading.Fault(() => Encode("a.jpg", RandomPicture(3, true, false))),
            StringComparison.Ordinal);
    }

    internal static Picture RandomPicture(int channels, bool hasAlpha, bool isDeep)
    {
        var random = new Random(0);
        int largest = isDeep ? ushort.MaxValue : byte.MaxValue;
        double[][] planes =
        [
            .. Enumerable.Range(0, 4)
                .Select(_ => Enumerable.Range(0, 35).Select(_ => (double)random.Next(largest + 1) / largest).ToArray()),
        ];
        return new Picture(7, 5, planes[..channels]) { Alpha = hasAlpha ? planes[3] : null, IsDeep = isDeep };
    }

    internal static byte[] Encode(string name, Picture picture)
    {
        using var stream = new MemoryStream();
        ImageWriter.For("--out", name, picture)(stream, picture);
        return stream.ToArray();
    }

    internal static Picture Decode(byte[] file)
    {
        using var input = new InputFile("a", new MemoryStream(file));
        return ImageReader.Read(input);
    }

    internal static byte[] Exif(byte orientation) =>
        [.. "MM"u8, 0, 42, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0];

    internal static byte[] Png(params PngChunk[] chunks)
    {
        using var stream = new MemoryStream();
        stream.Write(PngChunk.Signature);
        Array.ForEach(chunks, chunk => chunk.WriteTo(stream));
        return stream.ToArray();
    }

    private static byte[] Row(byte width, byte depth, byte colourType, byte[] samples, params PngChunk[] extra)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            zlib.Write([0, .. samples]);
        }

        byte[] header = [0, 0, 0, width, 0, 0, 0, 1, depth, colourType, 0, 0, 0];
        return Png([new("IHDR", header), .. extra, new("IDAT", packed.ToArray()), new("IEND", default)]);
    }
}
