using System.Numerics;
using System.Runtime.InteropServices;
using DcDsl.Cli.Arrays;
using DcDsl.Cli.Files;

namespace DcDsl.Cli.Tests;

/// <summary>The three forms of phase, on measurements that are worked out here from their definitions.</summary>
public class PhaseTests : Workspace
{
    private const string Masks = "phase --masks ~/M.npy --measurements ~/b.npy";
    private const string Pupil = "phase --pupil ~/P.npy --corners ~/C.csv --measurements ~/b.npy";
    private const string Dim = "phase --masks data/faults/dim-masks.npy --measurements data/faults/dim-counts.npy";

    private readonly Random random = new(1);

    [Fact]
    public void MasksGiveTheImageAndAMapOfTheIgnored()
    {
        Complex[] masks = Draw(8 * 30), x = Draw(30);
        double[] b = [.. masks.Chunk(30).SelectMany(mask => Transform([.. mask.Zip(x, Complex.Multiply)], 6, -1))
            .Select(field => Math.Pow(field.Magnitude, 2))];
        (b[17], b[40], b[3], b[33]) = (1e6, double.NaN, 1e6, 0);
        Save("M.npy", [8, 5, 6], masks);
        Save("b.npy", [8, 5, 6], b);
        Save("bad.npy", [5, 6], [.. x.Select((_, pixel) => pixel == 3 ? 1.0 : 0)]);

        Outcome outcome = Run($"{Masks} --bad-pixels ~/bad.npy --out ~/x.npy --ignored ~/i.npy --plot ~/x.svg --json");

        Assert.Equal(("converged", 1, ""), (outcome.Status, outcome.Number("ignored"), outcome.Error));
        AssertSame(x, [5, 6], "x.npy", 1e-10);
        Assert.Equal([8, 5, 6], Load("i.npy").Shape);
        Assert.Equal(b.Select((_, index) => index == 17 ? 1.0 : 0), Load("i.npy").Values);
        Assert.Equal("converged", Run($"{Masks} --start ~/x.npy --smoothness 0.01 --loss huber --json").Status);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AMatrixMayBeComplexOrRealAndTheMeasurementsAmplitudes(bool isComplex)
    {
        Complex[] a = Draw(60 * 5, isComplex), x = Draw(5, isComplex);
        double[] b = [.. a.Chunk(5).Select(row => row.Zip(x, Complex.Multiply).Aggregate(Complex.Add).Magnitude)];
        b[9] = 50;
        Save("A.npy", isComplex ? new([60, 5], Parts(a), true) : new([60, 5], [.. a.Select(entry => entry.Real)]));
        Write("b.csv", string.Join('\n', b));
        const string Line = "phase --matrix ~/A.npy --measurements ~/b.csv --amplitudes";

        Assert.Equal("converged", Run($"{Line} --out ~/x.npy --plot ~/x.png --json").Status);
        AssertSame(x, [5], "x.npy", 1e-6);
        Assert.Equal(0, Run($"{Line} --start ~/x.npy --out ~/x.csv").ExitCode);
        Assert.Equal([10], Run($"{Line} --start ~/x.csv --loss capped:beta=9 --json").Numbers("ignoredRows"));
    }

    [Fact]
    public void APupilAndCornersGiveTheObject()
    {
        const int Height = 11, Width = 14;
        Complex[] pupil = [.. Draw(6 * 8).Select(entry => 1 + (0.2 * entry))];
        Complex[] x = [.. Draw(Height * Width).Select(entry => 1 + (0.2 * entry))], spectrum = Transform(x, Width, -1);
        (int Row, int Column)[] corners = [.. Enumerable.Range(0, 6 * 7).Select(k => (k / 7, k % 7))];
        Save("P.npy", [6, 8], pupil);
        Write("C.csv", "column,row\n" + string.Concat(corners.Select(corner => $"{corner.Column},{corner.Row}\n")));
        Save("b.npy", [corners.Length, 6, 8], [.. corners.SelectMany(Frame)]);

        Assert.Equal("converged", Run($"{Pupil} --size 11,14 --out ~/x.npy --plot ~/x.png --json").Status);
        AssertSame(x, [Height, Width], "x.npy", 0.02);

        // The central frame, which the picture shows, may be lost.
        Save("b.npy", [corners.Length, 6, 8], [.. corners.SelectMany(at =>
            Frame(at).Select(value => at is (2 or 3, 3) ? double.NaN : value))]);
        Assert.Equal("converged", Run($"{Pupil} --size 11,14 --plot ~/x.png --json").Status);

        IEnumerable<double> Frame((int Row, int Column) at) => Transform(
            [.. pupil.Select((entry, i) => entry * spectrum[
                ((at.Row + (i / 8) + Height - (Height / 2)) % Height * Width)
                + ((at.Column + (i % 8) + Width - (Width / 2)) % Width)])],
            8,
            1).Select(field => Math.Pow(field.Magnitude, 2));
    }

    [Fact]
    public void ABloodSmearPredictsTheFramesThatWereHeldOut()
    {
        const int Pixels = 128 * 128;
        using var file = new InputFile("", File.OpenRead(SharedData.PathOf("ptychography/amplitudes.npy")));
        double[] all = NpyReader.Read(file).Values;
        (double largest, double[][] frames) = (all.Max(), [.. all.Chunk(Pixels)]);
        double[][] corners = SharedData.Rows("ptychography/corners.csv");
        ILookup<bool, int> heldOut = Enumerable.Range(0, frames.Length).ToLookup(k => k % 10 == 5);
        Write("C.csv", string.Concat(heldOut[false].Select(k => $"{corners[k][0]},{corners[k][1]}\n")));
        Save("b.npy", [heldOut[false].Count(), 128, 128], [.. heldOut[false].SelectMany(k => frames[k])
            .Select(value => random.NextDouble() < 0.01 ? largest : value)]);
        File.Copy(SharedData.PathOf("ptychography/pupil.npy"), PathOf("P.npy"));

        Assert.Equal(0, Run($"{Pupil} --size 512 --amplitudes --max-iterations 8 --out ~/x.npy").ExitCode);

        (int, int)[] others = [.. heldOut[true].Select(k => ((int)corners[k][0], (int)corners[k][1]))];
        double[] predicted = new Models.Ptychography(512, 512, Complexes("P.npy"), 128, others)
            .Predict(Complexes("x.npy"));
        double[] errors = [.. predicted.Chunk(Pixels).Zip(heldOut[true], Error).Order()];
        Assert.InRange(errors[errors.Length / 2], 0.2, 0.33);

        double Error(double[] intensities, int k) => Math.Sqrt(
            intensities.Zip(frames[k], (b, a) => Math.Pow(Math.Sqrt(b) - a, 2)).Sum() / frames[k].Sum(a => a * a));
    }

    [Theory]
    [InlineData("phase --measurements ~/b.npy", "Give one of --matrix, --masks and --pupil")]
    [InlineData(Masks + " --matrix ~/P.npy", "Give one of")]
    [InlineData(Masks + " --size 8", "go together")]
    [InlineData(Pupil, "go together")]
    [InlineData(Masks, "b.npy has the shape (2, 4, 3), but ", "M.npy has the shape (2, 3, 4)")]
    [InlineData("phase --masks ~/b.npy --measurements ~/M.npy", "(2, 3, 4)", "(2, 4, 3)")]
    [InlineData("phase --masks ~/M.npy --measurements ~/M.npy", "M.npy is complex, but must be real")]
    [InlineData("phase --masks ~/inf.npy --measurements ~/b.npy", "entry [1, 0, 2] is Infinity")]
    [InlineData("phase --masks ~/b.npy --measurements ~/inf.npy", "entry [1, 0, 2]", "NaN if it is missing")]
    [InlineData("phase --masks ~/b.npy --measurements ~/b.npy --bad-pixels ~/P.npy", "(3, 4)", "(2, 4, 3)")]
    [InlineData("phase --masks ~/b.npy --measurements ~/b.npy --start ~/P.npy", "(3, 4)", "x has the shape (4, 3)")]
    [InlineData("phase --masks ~/b.npy --measurements ~/b.npy --bad-pixels ~/b.npy", "missing or bad")]
    [InlineData("phase --matrix ~/P.npy --measurements ~/b.npy", "(2, 4, 3)", "(3, 4)")]
    [InlineData("phase --matrix ~/M.npy --measurements ~/b.npy", "(2, 3, 4)", "(rows, columns)")]
    [InlineData(Pupil + " --size 8", "(2, 4, 3)", "2 corners", "(2, 3, 4)")]
    [InlineData(Pupil + " --size 5", "corner 2 is at row 1, column 2", "(3, 4)", "(5, 5)")]
    [InlineData(Pupil + " --size 8.5", "whole number")]
    [InlineData(Pupil + " --size 100000", "past the limit")]
    [InlineData(Masks + " --ignored ~/i.csv", "must end in .npy")]
    public void WhatDoesNotFitIsRefusedWithBothShapes(string line, params string[] fragments)
    {
        Save("M.npy", [2, 3, 4], Draw(24));
        Save("P.npy", [3, 4], Draw(12));
        Save("b.npy", [2, 4, 3], [.. Enumerable.Repeat(1.0, 24)]);
        Save("inf.npy", [2, 4, 3], [.. Enumerable.Range(0, 24).Select(i => i == 14 ? double.PositiveInfinity : 1)]);
        Write("C.csv", "row,column\n0,0\n1,2\n");
        Run($"{line} --out ~/x.npy").AssertRefused(fragments);
        Assert.DoesNotContain("x.npy", FileNames);
    }

    [Fact]
    public void DataThatCannotFixTheImageGetWarnings()
    {
        Save("M.npy", [2, 4, 4], [.. Draw(32).Select((entry, i) => i % 16 == 5 ? 0 : entry)]);
        Save("b.npy", [2, 4, 4], Array.ConvertAll(Draw(32), Complex.Abs));
        Assert.Matches("every mask is 0 at 1 pixel(.|\n)*32 measurements are too few", Run(Masks).Error);

        Save("M.npy", [12, 4, 4], Draw(192));
        Save("b.npy", [12, 4, 4], Array.ConvertAll(Draw(192), entry => -Math.Log(Math.Abs(entry.Real))));
        Assert.Contains("wrong minimum", Run(Masks).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void DimCountsAreFittedAndNotIgnored()
    {
        Outcome fit = Run($"{Dim} --starts 1 --json");

        Assert.Equal(("converged", 0, ""), (fit.Status, fit.Number("ignored"), fit.Error));
        Assert.InRange(fit.Number("objective"), 94, 97);
    }

    [Fact]
    public void ARealSignalIsFittedToCountsAndADarkResultGetsAWarning()
    {
        double[] a = [.. Draw(600 * 3).Select(entry => entry.Real)];
        double[] counts =
            [.. a.Chunk(3).Select(row => random.NextDouble() < Math.Pow(row[0] - row[1], 2) / 4 ? 1.0 : 0)];
        Save("A.npy", [600, 3], a);
        Save("b.npy", [600], counts);
        const string Line = "phase --matrix ~/A.npy --measurements ~/b.npy";

        Outcome fit = Run($"{Line} --loss poisson --plot ~/x.svg --json");

        double[] x = fit.Numbers("x");
        double[] means = [.. a.Chunk(3).Select(row => Math.Pow(row.Zip(x, (p, q) => p * q).Sum(), 2))];
        Assert.Equal(("converged", ""), (fit.Status, fit.Error));
        AssertClose([0.5, -0.5, 0], [.. x.Select(value => value * Math.Sign(x[0]))], 0.15);
        Assert.Equal(means.Zip(counts, (m, b) => m - b - (b * Math.Log(m))).Sum(), fit.Number("objective"), 1e-8);
        Assert.Matches("(all zeros|ignores most of the light).*--loss poisson", Run(Line).Error);
        Save("b.npy", [600], new double[600]);
        Assert.Contains("no light", Run(Line).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ACapThatCutsOffThePhotonsGetsAWarning() => Assert.Matches(
        "ignores .* of the light|all zeros",
        Run($"{Dim} --loss cappedsquared:beta=0.3 --starts 1 --max-iterations 60").Error);

    [Fact]
    public void AWrongFrameIsNamed()
    {
        Complex[] masks = Draw(10 * 36), x = Draw(36);
        Save("M.npy", [10, 6, 6], masks);
        Save("b.npy", [10, 6, 6], [.. masks.Chunk(36).SelectMany((mask, k) =>
            Transform([.. mask.Zip(x, Complex.Multiply)], 6, -1)
                .Select(field => (k == 3 ? 2 : 1) * Math.Pow(field.Magnitude, 2)))]);

        Outcome fit = Run($"{Masks} --out ~/x.npy --json");

        Assert.Equal([4, 36], [.. fit.Numbers("wrongFrames"), fit.Number("ignored")]);
        Assert.Contains("frame 4 (from 0: 3) of 10 is wrong", fit.Error, StringComparison.Ordinal);
        AssertSame(x, [6, 6], "x.npy", 1e-10);
    }

    [Fact]
    public void TheDefaultLossOfARealSignalShowsTheOutliersThatItPassedBy()
    {
        double[] a = [.. Draw(80 * 4).Select(entry => entry.Real)];
        Save("A.npy", [80, 4], a);
        Save("b.npy", [80], [.. a.Chunk(4).Select((row, i) => i % 20 == 6 ? 30 : Math.Pow(row.Sum(), 2))]);

        Outcome fit = Run("phase --matrix ~/A.npy --measurements ~/b.npy --plot ~/x.svg --json");

        Assert.Equal([7, 27, 47, 67], fit.Numbers("outlierRows"));
        Assert.Equal((0, ""), (fit.Numbers("ignoredRows").Length, fit.Error));
        Assert.Contains("outlier", File.ReadAllText(PathOf("x.svg")), StringComparison.Ordinal);
    }

    /// <summary>The unitary transform by its definition, forward for a sign of −1.</summary>
    private static Complex[] Transform(Complex[] image, int width, int sign) =>
    [
        .. image.Select((_, k) => image.Select((entry, j) => entry * Complex.FromPolarCoordinates(
            1 / Math.Sqrt(image.Length),
            sign * Math.Tau * ((k % width * (j % width) / (double)width)
                + (k / width * (j / width) * width / (double)image.Length)))).Aggregate(Complex.Add)),
    ];

    private static double[] Parts(Complex[] values) => [.. MemoryMarshal.Cast<Complex, double>(values)];

    private Complex[] Draw(int count, bool isComplex = true) =>
    [
        .. Enumerable.Range(0, count).Select(_ =>
            new Complex((2 * random.NextDouble()) - 1, isComplex ? (2 * random.NextDouble()) - 1 : 0)),
    ];

    private void Save(string name, int[] shape, Complex[] values) => Save(name, new(shape, Parts(values), true));

    private void Save(string name, int[] shape, double[] values) => Save(name, new(shape, values));

    private void Save(string name, NumberArray array)
    {
        using FileStream stream = File.Create(PathOf(name));
        NpyWriter.Write(stream, array);
    }

    private NumberArray Load(string name)
    {
        using var file = new InputFile(name, File.OpenRead(PathOf(name)));
        return NpyReader.Read(file);
    }

    private Complex[] Complexes(string name) => [.. MemoryMarshal.Cast<double, Complex>(Load(name).Values)];

    private void AssertSame(Complex[] expected, int[] shape, string name, double tolerance)
    {
        Complex[] found = Complexes(name);
        Complex overlap = found.Zip(expected, (a, b) => Complex.Conjugate(a) * b).Aggregate(Complex.Add);
        Assert.Equal(shape, Load(name).Shape);
        AssertClose(Parts(expected), Parts(Array.ConvertAll(found, a => a * overlap / overlap.Magnitude)), tolerance);
    }
}
