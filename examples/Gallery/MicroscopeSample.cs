using System.Numerics;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using DcDsl.Cli.Arrays;
using DcDsl.Models;

namespace Gallery;

/// <summary>Cells under a defocused microscope that is lit from 49 angles, on a camera with faulty pixels.</summary>
internal static class MicroscopeSample
{
    private const int Size = 96, Side = 32, Lights = 7, Spacing = 9;
    private const double Aperture = 10, Brightness = 70;

    public static void Write(string folder)
    {
        var draws = new Draws(13);
        Complex[] pupil = Image(Side, (x, y) =>
            double.Hypot(x - (Side / 2), y - (Side / 2)) / Aperture is <= 1 and var radius
                ? Complex.FromPolarCoordinates(1, 1.5 * radius * radius)
                : 0);
        (int Row, int Column)[] corners =
            [.. Enumerable.Range(0, Lights * Lights).Select(k => (Corner(k / Lights), Corner(k % Lights)))];
        double[] light = new Ptychography(Size, Size, pupil, Side, corners).Predict(Cells(draws));

        // Shot noise, a pixel in a hundred saturated, and a stretch of one line that always is.
        ushort[] counts = [.. light.Select((photons, i) => draws.Chance(0.01) || i % (Side * Side) is >= 710 and < 718
            ? ushort.MaxValue
            : ushort.CreateSaturating(Math.Round(Math.Pow(Math.Sqrt(photons) + (draws.Normal() / 2), 2))))];

        File.WriteAllText(
            Path.Join(folder, "cells-corners.csv"),
            "row,column\n" + string.Concat(corners.Select(corner => $"{corner.Row},{corner.Column}\n")));
        using FileStream file = File.Create(Path.Join(folder, "cells-pupil.npy"));
        NpyWriter.Write(file, new([Side, Side], [.. MemoryMarshal.Cast<Complex, double>(pupil)], IsComplex: true));
        WriteFrames(Path.Join(folder, "cells.tif"), counts);

        static int Corner(int light) => ((Size - Side) / 2) + (Spacing * (light - (Lights / 2)));
    }

    private static Complex[] Image(int side, Func<int, int, Complex> pixel) =>
        [.. Enumerable.Range(0, side * side).Select(i => pixel(i % side, i / side))];

    /// <summary>Nearly clear discs that delay the light, each with a dark nucleus.</summary>
    private static Complex[] Cells(Draws draws)
    {
        (double X, double Y, double Radius)[] cells =
        [
            .. Enumerable.Range(0, 16).Select(k => (Place(k % 4), Place(k / 4), draws.Between(4, 8))),
        ];
        return Image(Size, (x, y) => cells.Aggregate(new Complex(Brightness, 0), (field, cell) => field * Complex.Exp(
            (new Complex(-0.15, 0.8) * Disc(x - cell.X, y - cell.Y, cell.Radius))
            - (0.7 * Disc(x - cell.X - 1, y - cell.Y + 1, cell.Radius / 4)))));

        double Place(int step) => 12 + (24 * step) + draws.Between(-4, 4);

        static double Disc(double x, double y, double radius) =>
            1 / (1 + Math.Exp(2.5 * (double.Hypot(x, y) - radius)));
    }

    private static void WriteFrames(string path, ushort[] counts)
    {
        using var tiff = Tiff.Open(path, "w");
        foreach (ushort[] frame in counts.Chunk(Side * Side))
        {
            tiff.SetField(TiffTag.IMAGEWIDTH, Side);
            tiff.SetField(TiffTag.IMAGELENGTH, Side);
            tiff.SetField(TiffTag.ROWSPERSTRIP, Side);
            tiff.SetField(TiffTag.BITSPERSAMPLE, 16);
            tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
            byte[] bytes = [.. MemoryMarshal.AsBytes(frame.AsSpan())];
            tiff.WriteEncodedStrip(0, bytes, bytes.Length);
            tiff.WriteDirectory();
        }
    }
}
