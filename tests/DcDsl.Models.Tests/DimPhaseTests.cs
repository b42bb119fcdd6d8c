using System.Numerics;

namespace DcDsl.Models.Tests;

// Counts of photons, and frames that are wrong as a whole.
public partial class ComplexPhaseTests
{
    [Theory]
    [InlineData(0.05, 1, 0)]
    [InlineData(0.3, 1e-7, 0)]
    [InlineData(0.2, 40, 0.08)]
    public void TheCapKeepsThePhotonsOfDimDataAndNotTheHotPixels(double photons, double gain, double readNoise)
    {
        var random = new Random(6);
        var model = new ComplexPhaseRetrieval(new ComplexMatrix(2000, 6, random.ComplexNormals(2000 * 6)));
        double[] b = Array.ConvertAll(Counts(random, model, photons), n => gain * (n + (readNoise * random.Normal())));
        int[] hot = random.Choose(20, b.Length);
        Array.ForEach(hot, index => b[index] = double.NaN);
        PhaseFit clean = model.Fit(b, new Squared(), cancellationToken: Expect.Token);
        Array.ForEach(hot, index => b[index] = 500 * gain);

        PhaseFit fit = model.Fit(b, cancellationToken: Expect.Token);

        Assert.Equal(hot, fit.Ignored);
        Assert.InRange(Distance(fit.Signal, clean.Signal), 0, 0.01);
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(1e5, 0)]
    [InlineData(5, 0.1)]
    public void PoissonMaximisesTheLikelihoodOfTheCounts(double photons, double smoothness)
    {
        var random = new Random(7);
        var model = new ComplexPhaseRetrieval(new ComplexMatrix(300, 5, random.ComplexNormals(300 * 5)));
        double[] b = Counts(random, model, photons);
        (model.Smoothness, b[0]) = (smoothness, double.NaN);

        PhaseFit fit = model.Fit(b, new Poisson(), cancellationToken: Expect.Token);

        Expect.Optimum(Objective(fit.Signal), fit.Result, relative: 1e-9);
        Assert.All(Enumerable.Range(0, 20), _ => Assert.True(fit.Result.Objective
            < Objective([.. fit.Signal.Zip(random.ComplexNormals(5), (entry, step) => entry + (1e-3 * step))])));

        double Objective(Complex[] x) => (smoothness / 2 * x.Zip(x[1..], Complex.Subtract).Sum(Square))
            + model.Predict(x).Zip(b, (m, n) => m - n - (n > 0 ? n * Math.Log(m / n) : 0)).Skip(1).Sum();
    }

    [Theory]
    [InlineData("dark", 7)]
    [InlineData("dark", 12)]
    [InlineData("saturated", 0)]
    [InlineData("doubled", 18)]
    [InlineData("swapped", 6, 20)]
    public void PtychographyLeavesOutAWrongFrame(string fault, params int[] frames)
    {
        Ptychography model = SmallMicroscope();
        double[] b = model.Predict(Image(32, 32, (row, column) =>
            Complex.FromPolarCoordinates(1 + (0.3 * Math.Sin(row * column)), 0.5 * Math.Sin((row * row) + column))));
        double[] missing = [.. b.Select((value, i) => frames.Contains(i / 256) ? double.NaN : value)];

        PhaseFit fit = model.Fit(Spoil(b, 256, fault, frames), cancellationToken: Expect.Token);

        Assert.Equal(frames, fit.WrongFrames);
        Assert.Equal(model.Fit(missing, cancellationToken: Expect.Token).Signal, fit.Signal);
        Assert.InRange(fit.Misfit, 0, 1e-5);
        Assert.Equal(256 * frames.Length, fit.Ignored.Length);
    }

    [Theory]
    [InlineData(200, "none")]
    [InlineData(200, "doubled", 2)]
    [InlineData(200, "swapped", 0, 5)]
    [InlineData(20, "saturated", 7)]
    [InlineData(1, "dark", 4)]
    public void NoisyPatternsShowAWrongFrame(double photons, string fault, params int[] frames)
    {
        var random = new Random(8);
        CodedDiffraction model = Coded(random, 8, 8);
        double[] b = Spoil(Counts(random, model, photons), 64, fault, frames);

        Assert.Equal(frames, model.Fit(b, new() { Starts = 1 }, Expect.Token).WrongFrames);
    }

    [Fact]
    public void DimPtychographyKeepsItsLight()
    {
        var random = new Random(9);
        Ptychography model = SmallMicroscope();
        Complex[] truth = Array.ConvertAll(random.ComplexNormals(32 * 32), entry => 0.5 + (0.1 * entry));
        double[] b = Array.ConvertAll(model.Predict(truth), mean => Count(random, mean));

        PhaseFit capped = model.Fit(b, cancellationToken: Expect.Token);
        PhaseFit counted = model.Fit(b, new Poisson(), cancellationToken: Expect.Token);

        Assert.InRange(capped.Ignored.Length, 0, 0.01 * b.Count(count => count > 0));
        Assert.InRange(model.Predict(counted.Signal).Sum() / b.Sum(), 0.8, 1.01);
        Assert.All([capped, counted], fit => Assert.InRange(Distance(fit.Signal, truth), 0, 0.5));
    }

    private static Ptychography SmallMicroscope() => new(
        32,
        32,
        Image(16, 16, (row, column) => double.Hypot(row - 8, column - 8) <= 6 ? 1 : 0),
        16,
        [.. Enumerable.Range(0, 25).Select(k => (4 * (k / 5), 4 * (k % 5)))]);

    private static double[] Spoil(double[] b, int pixels, string fault, int[] frames) =>
    [
        .. b.Select((value, i) => !frames.Contains(i / pixels) ? value : fault switch
        {
            "dark" => 0,
            "saturated" => b.Max(),
            "doubled" => 2 * value,
            _ => b[((frames.Sum() - (i / pixels)) * pixels) + (i % pixels)],
        }),
    ];

    private static double[] Counts(Random random, PhaseModel model, double photons)
    {
        double[] means = model.Predict(random.ComplexNormals(model.Operator.Inputs));
        double factor = photons / means.Average();
        return Array.ConvertAll(means, mean => Count(random, factor * mean));
    }

    /// <summary>The arrivals of a Poisson process, or for a large mean their normal approximation.</summary>
    private static double Count(Random random, double mean)
    {
        int count = 0;
        for (double left = mean; mean < 100 && (left += Math.Log(1 - random.NextDouble())) > 0;)
        {
            count++;
        }

        return mean < 100 ? count : Math.Round(mean + (Math.Sqrt(mean) * random.Normal()));
    }
}
