using System.Numerics;

namespace DcDsl.Models.Tests;

public partial class ComplexPhaseTests
{
    [Theory]
    [InlineData(64, 64)]
    [InlineData(21, 10)]
    [InlineData(67, 1)]
    public void DiffractionPatternsGiveTheImageAndTheOutliers(int width, int height)
    {
        var random = new Random(width);
        CodedDiffraction model = Coded(random, width, height);
        (Complex[] truth, double[] b, int[] outliers) = Measure(random, model, share: 0.05);

        PhaseFit fit = model.Fit(b, cancellationToken: Expect.Token);

        Assert.Equal(SolveStatus.Converged, fit.Result.Status);
        Assert.InRange(Distance(fit.Signal, truth), 0, 1e-12);
        Assert.Equal(outliers, fit.Ignored);
    }

    [Fact]
    public void TheSpectralStartSeesThroughNearlyAThirdOfOutliers() => Assert.All(Enumerable.Range(0, 3), seed =>
    {
        // This takes a scale that leaves out the gross outliers, and power steps that go on until they settle.
        var random = new Random(seed);
        CodedDiffraction model = Coded(random, 32, 32);
        (Complex[] truth, double[] b, _) = Measure(random, model, share: 0.3);

        PhaseFit fit = model.Fit(b, new() { Starts = 1, MaxIterations = 200 }, Expect.Token);

        Assert.InRange(Distance(fit.Signal, truth), 0, 1e-6);
    });

    [Fact]
    public void AGaussianMatrixGivesTheSignalInAnyUnits() => Assert.All(Enumerable.Range(0, 21), seed =>
    {
        var random = new Random(seed);
        var model = new ComplexPhaseRetrieval(new ComplexMatrix(400, 50, random.ComplexNormals(400 * 50)));
        (Complex[] truth, double[] b, _) = Measure(random, model, share: 0.05);
        double unit = Math.Pow(1e40, (seed % 3) - 1);

        PhaseFit fit = model.Fit(Array.ConvertAll(b, value => unit * unit * value), cancellationToken: Expect.Token);

        Assert.InRange(Distance(Array.ConvertAll(fit.Signal, entry => entry / unit), truth), 0, 1e-12);
    });

    [Fact]
    public void NoiseSetsTheCapAndAConvergedFitIsAMinimum()
    {
        const double Noise = 0.01;
        var random = new Random(1);
        CodedDiffraction model = Coded(random, 48, 48);
        model.TakesAmplitudes = true;
        (Complex[] truth, double[] a, int[] outliers) = Measure(random, model, share: 0.05);
        a = Array.ConvertAll(a, value => Math.Abs(value + (Noise * random.Normal())));

        PhaseFit fit = model.Fit(a, cancellationToken: Expect.Token);
        double[] x = [.. fit.Signal.SelectMany(entry => new[] { entry.Real, entry.Imaginary })];
        SolveResult further = new AmplitudeProblem<CappedSquared>(model.Operator, a, new(fit.Cap!.Value))
            .Solve(x, new() { Tolerance = 0, MaxIterations = 50 }, Expect.Token);

        Expect.Optimum(further.Objective, fit.Result, relative: 1e-8);
        Assert.InRange(fit.Cap.Value / Noise, 4, 6);
        Assert.InRange(Distance(fit.Signal, truth), 0, Noise);
        Assert.InRange(fit.Ignored.Except(outliers).Count(), 0, 5);

        // A few outliers land as near the truth as the noise does.
        Assert.InRange(outliers.Except(fit.Ignored).Count(), 0, outliers.Length / 30);
    }

    [Fact]
    public void BadAndMissingPixelsAreLeftOutUnderAnyLoss()
    {
        var random = new Random(2);
        CodedDiffraction model = Coded(random, 16, 16);
        (Complex[] truth, double[] b, _) = Measure(random, model, share: 0);
        model.BadPixels = [.. Enumerable.Range(0, 256).Select(pixel => pixel < 40)];
        b = [.. b.Select((value, i) => i % 256 < 40 ? 0.5 : i % 37 == 0 ? double.NaN : value)];

        PhaseFit capped = model.Fit(b, cancellationToken: Expect.Token);
        PhaseFit squared = model.Fit(b, new Squared(), cancellationToken: Expect.Token);

        Assert.All([capped, squared], fit => Assert.InRange(Distance(fit.Signal, truth), 0, 1e-10));
        Assert.Empty(capped.Ignored);
        Assert.Null(squared.Cap);
    }

    [Fact]
    public void SmoothnessAddsTheSquaredDifferences()
    {
        const int Width = 12;
        var random = new Random(3);
        CodedDiffraction model = Coded(random, Width, 9);
        Complex[] truth = [.. Enumerable.Range(0, 9 * Width).Select(i => Complex.Exp(new(0, 0.05 * (i % Width))))];
        model.TakesAmplitudes = true;
        double[] a = Array.ConvertAll(model.Predict(truth), value => Math.Abs(value + (0.1 * random.Normal())));
        PhaseFit rough = model.Fit(a, new Squared(), cancellationToken: Expect.Token);
        model.Smoothness = 3;

        PhaseFit fit = model.Fit(a, new Squared(), cancellationToken: Expect.Token);

        Complex[] x = fit.Signal;
        double roughness = Enumerable.Range(0, x.Length).Sum(i =>
            (i % Width > 0 ? Square(x[i] - x[i - 1]) : 0) + (i >= Width ? Square(x[i] - x[i - Width]) : 0));
        Expect.Optimum((model.Predict(x).Minus(a).SumOfSquares() + (3 * roughness)) / 2, fit.Result, relative: 1e-12);
        Assert.InRange(Distance(x, truth) / Distance(rough.Signal, truth), 0, 0.6);
    }

    [Fact]
    public void TheSolvesShareTheirIterationsAndCanBeStartedAndCancelled()
    {
        var random = new Random(4);
        CodedDiffraction model = Coded(random, 16, 16);
        (Complex[] truth, double[] b, _) = Measure(random, model, share: 0.05);
        List<int> seen = [];

        PhaseFit cut =
            model.Fit(b, new() { MaxIterations = 19, Observer = step => seen.Add(step.Iteration) }, Expect.Token);
        PhaseFit cancelled = model.Fit(b, cancellationToken: Expect.Cancelled);
        model.Start = Array.ConvertAll(truth, entry => 1.01 * entry);
        PhaseFit warm = model.Fit(b, cancellationToken: Expect.Token);

        Assert.Equal((SolveStatus.IterationLimit, SolveStatus.Cancelled), (cut.Result.Status, cancelled.Result.Status));
        Assert.Equal(Enumerable.Range(1, 19), seen);
        Assert.All(warm.Signal, (entry, i) => Assert.InRange((entry - truth[i]).Magnitude, 0, 1e-2));
        Assert.Equal(1.01 * truth[0], model.Start[0]);
    }

    [Fact]
    public void AWrongMinimumShowsInTheMisfitAndDarknessGivesZero()
    {
        var random = new Random(5);
        CodedDiffraction model = Coded(random, 12, 12);
        double[] unrelated = Measure(random, Coded(random, 12, 12), share: 0).Measurements;

        PhaseFit wrong = model.Fit(unrelated, cancellationToken: Expect.Token);
        PhaseFit dark = model.Fit(new double[unrelated.Length], cancellationToken: Expect.Token);

        Assert.InRange(wrong.Misfit, PhaseFit.DoubtfulMisfit, 1);
        Assert.Equal(4, wrong.Result.Starts);
        Assert.All(dark.Signal, entry => Assert.Equal(0, entry));
    }

    [Theory]
    [InlineData(40, 40, 16, 16)]
    [InlineData(45, 33, 17, 15)]
    public void PtychographyFindsTheObjectPastSaturatedPixels(int width, int height, int frameWidth, int frameHeight)
    {
        var random = new Random(width);
        Complex[] pupil = Image(frameWidth, frameHeight, (row, column) =>
            double.Hypot(row - (frameHeight / 2), column - (frameWidth / 2)) is <= 6 and var radius
                ? Complex.FromPolarCoordinates(1, radius * radius / 40)
                : 0);
        (int Row, int Column)[] corners =
        [
            .. Enumerable.Range(0, 49).Select(k => (
                (height / 2) - (frameHeight / 2) + (3 * ((k / 7) - 3)),
                (width / 2) - (frameWidth / 2) + (3 * ((k % 7) - 3)))),
        ];
        Complex[] truth = Image(width, height, (row, column) => 1
            + (0.2 * Wave((2.0 * row / height) + (9.0 * column / width)))
            + (0.1 * Wave((-8.0 * row / height) + (1.0 * column / width)))
            + (0.2 * Wave((3.0 * row / height) - (2.0 * column / width))));
        truth =
            [.. truth.Select((entry, i) => entry * Complex.Exp(new(0, 0.5 * Wave((double)i / width / height).Real)))];
        var model = new Ptychography(width, height, pupil, frameWidth, corners);
        double[] b = model.Predict(truth);
        int[] saturated = random.Choose(b.Length / 100, b.Length);
        Array.ForEach(saturated, index => b[index] = 50);

        PhaseFit fit = model.Fit(b, cancellationToken: Expect.Token);

        Assert.Equal(SolveStatus.Converged, fit.Result.Status);
        Assert.InRange(Distance(fit.Signal, truth), 0, 0.01);
        Assert.InRange(Distance(model.Preview(b, Expect.Token), truth), 0.01, 0.4);
        Assert.Empty(saturated.Except(fit.Ignored));
        Assert.True(DerivativeCheck.Of(model.Operator).Passed);

        static Complex Wave(double turns) => Complex.FromPolarCoordinates(1, Math.Tau * turns);
    }

    [Fact]
    public void WhatDoesNotFitIsRefused()
    {
        CodedDiffraction model = Coded(new(1), 2, 2);
        Expect.Refusal("needs 3 × 2 for each mask", () => new CodedDiffraction(3, 2, new Complex[8]));
        Expect.Refusal("has 31 entries but needs 32", () => model.Fit(new double[31]));
        Expect.Refusal("measurements[1] is", () => model.Fit([0, double.PositiveInfinity, .. new double[30]]));
        Expect.Refusal("missing or bad", () => model.Fit([.. Enumerable.Repeat(double.NaN, 32)]));
        Expect.Refusal("a frame has 4", () => model.BadPixels = new bool[5]);
        Expect.Refusal("the signal has 4", () => model.Start = new Complex[5]);
        Expect.Refusal("at least 0", () => model.Smoothness = -1);
        Expect.Refusal("does not fit", () => new Ptychography(4, 4, [1, 1, 1, 1], 2, [(3, 0)]));
        Expect.Refusal("some are not 0", () => new Ptychography(4, 4, new Complex[4], 2, [(1, 1)]));
    }

    private static double Square(Complex value) => value.Magnitude * value.Magnitude;

    private static Complex[] Image(int width, int height, Func<int, int, Complex> pixel) =>
        [.. Enumerable.Range(0, width * height).Select(i => pixel(i / width, i % width))];

    private static CodedDiffraction Coded(Random random, int width, int height) => new(
        width, height, Image(width, 8 * height, (_, _) => Complex.FromPolarCoordinates(1, 7 * random.NextDouble())));

    private static (Complex[] Truth, double[] Measurements, int[] Outliers) Measure(
        Random random, PhaseModel model, double share)
    {
        Complex[] truth = random.ComplexNormals(model.Operator.Inputs);
        double[] b = model.Predict(truth);
        (int[] outliers, double largest) = (random.Choose((int)(share * b.Length), b.Length), b.Max());
        Array.ForEach(outliers, index => b[index] = largest * double.TanPi(random.NextDouble() / 2));
        return (truth, b, outliers);
    }

    // ‖a‖² + ‖b‖² − 2|⟨a, b⟩| would lose half of the digits.
    private static double Distance(Complex[] found, Complex[] truth)
    {
        Complex overlap = found.Zip(truth, (a, b) => Complex.Conjugate(a) * b).Aggregate(Complex.Add);
        return Math.Sqrt(
            found.Zip(truth, (a, b) => Square((a * overlap / overlap.Magnitude) - b)).Sum() / truth.Sum(Square));
    }
}
