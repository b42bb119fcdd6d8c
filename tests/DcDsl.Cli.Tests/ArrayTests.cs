using System.Text;
using DcDsl.Cli.Arrays;
using DcDsl.Cli.Files;
using DcDsl.Cli.Images;

namespace DcDsl.Cli.Tests;

/// <summary>.npy and TIFF arrays, against files that NumPy, tifffile and Pillow wrote.</summary>
public class ArrayTests
{
    [Theory]
    [InlineData("big-endian-fortran-i2.npy", 1, -5)]
    [InlineData("half.npy", 0.25, 0)]
    public void RealArraysComeInCOrder(string name, double step, double first)
    {
        NumberArray array = Npy(Fixture.Bytes(name));
        Assert.Equal([2, 3, 4], array.Shape);
        Assert.False(array.IsComplex);
        Assert.Equal(Enumerable.Range(0, 24).Select(index => first + (step * index)), array.Values);
    }

    [Fact]
    public void BooleansAreNumbers() => Assert.Equal(
        Enumerable.Range(0, 24).Select(index => index % 3 == 0 ? 1.0 : 0), Npy(Fixture.Bytes("bool.npy")).Values);

    [Theory]
    [InlineData("big-endian-fortran-c8.npy")]
    [InlineData("complex.npy")]
    public void ComplexPartsAlternate(string name)
    {
        NumberArray array = Npy(Fixture.Packed(Fixture.Bytes(name)));
        Assert.True(array.IsComplex);
        Assert.Equal(Enumerable.Range(0, 24).SelectMany(index => new[] { index, -0.5 * index }), array.Values);
    }

    [Fact]
    public void WhatIsWrittenIsWhatNumPyWrites()
    {
        byte[] file = Fixture.Bytes("complex.npy");
        Assert.Equal(file, Written(Npy(file)));
    }

    [Theory]
    [InlineData]
    [InlineData(0)]
    [InlineData(70_000)]
    [InlineData(3, 1, 2, 5, 2)]
    public void AnyRankReadsBack(params int[] shape)
    {
        double[] values = [.. Enumerable.Range(0, shape.Aggregate(1, (a, b) => a * b)).Select(i => Math.Sin(i))];
        NumberArray read = Npy(Written(new NumberArray(shape, values)));
        Assert.Equal(shape, read.Shape);
        Assert.Equal(values, read.Values);
    }

    [Theory]
    [InlineData("'<f8'", "(10000, 10000)", "is cut short")]
    [InlineData("'<f8'", "(100000, 100000)", "past the limit")]
    [InlineData("'<f8'", "(99999999999999999999,)", "past the limit")]
    [InlineData("'<f8'", "(1,)", "goes on after")]
    [InlineData("'<f8'", "(-2,)", "damaged")]
    [InlineData("'<U4'", "(1,)", "'<U4'")]
    [InlineData("'<f16'", "(1,)", "'<f16'")]
    [InlineData("[('a', '<f8')]", "(2,)", "named fields")]
    public void AWrongHeaderIsRefusedBeforeMemoryIsTaken(string type, string shape, string fault)
    {
        byte[] text = Encoding.ASCII.GetBytes($"{{'descr': {type}, 'fortran_order': False, 'shape': {shape}}}\n");
        byte[] file = [.. NpyHeader.Magic, 1, 0, (byte)text.Length, 0, .. text, .. new byte[16]];
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.All(
            [file, Fixture.Packed(file)],
            bytes => Assert.Contains(fault, Reading.Fault(() => Npy(bytes)), StringComparison.Ordinal));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
    }

    [Fact]
    public void PicklesAreNeverRead() =>
        Assert.Contains("pickled", Reading.Fault(() => Npy(Fixture.Bytes("pickle.npy"))), StringComparison.Ordinal);

    [Theory]
    [InlineData("u2-big-endian-strips.tif", 1, 0, 1000)]
    [InlineData("i4-tiles-deflate.tif", 1, -9, 1000)]
    [InlineData("f4-bigtiff.tif", 0.25, 0, 1000)]
    [InlineData("u1-lzw.tif", 1, 0, 256)]
    public void TiffPagesKeepTheirNumbers(string name, double step, double first, int period)
    {
        NumberArray stack = Stack(Fixture.Bytes(name));
        Assert.Equal([2, 18, 20], stack.Shape);
        Assert.Equal(Enumerable.Range(0, 720).Select(index => first + (step * (index % period))), stack.Values);
    }

    [Theory]
    [InlineData("u2-big-endian-strips.tif")]
    [InlineData("u1-lzw.tif")]
    public void ATiffThatIsCutShortLosesNoPageSilently(string name)
    {
        byte[] file = Fixture.Bytes(name);
        Assert.Contains(
            "cut short", Reading.Fault(() => Stack(file[..(file.Length * 3 / 4)])), StringComparison.Ordinal);
    }

    [Fact]
    public void AGzipFileThatIsCutShortOrExpandsTooFarIsRefused()
    {
        byte[] packed = Fixture.Packed(new byte[100_000]);
        Assert.Contains("cut short", Reading.Fault(() => Unpack(packed[..^9], 100_000)), StringComparison.Ordinal);
        Assert.Contains("expands past", Reading.Fault(() => Unpack(packed, 99_999)), StringComparison.Ordinal);

        static void Unpack(byte[] bytes, long limit)
        {
            using var stream = new UnpackedStream("a.gz", new MemoryStream(bytes), limit);
            stream.CopyTo(Stream.Null);
        }
    }

    internal static NumberArray Npy(byte[] bytes)
    {
        using var file = new InputFile("a.npy", new MemoryStream(bytes));
        return NpyReader.Read(file);
    }

    internal static NumberArray Stack(byte[] bytes)
    {
        using var file = new InputFile("a.tif", new MemoryStream(bytes));
        return TiffStack.Read(file);
    }

    internal static byte[] Written(NumberArray array)
    {
        using var stream = new MemoryStream();
        NpyWriter.Write(stream, array);
        return stream.ToArray();
    }
}
