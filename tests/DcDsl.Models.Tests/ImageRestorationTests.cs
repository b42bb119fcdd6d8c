namespace DcDsl.Models.Tests;

public class ImageRestorationTests
{
    private const int Side = 128;

    [Fact]
    public void ReachesTheOptimumOnTheNoisyPhotograph()
    {
        RestoredImage image = new ImageRestoration(512, 512, Data.Picture("camera-noisy.png"))
            .Fit(new Squared(), new L1(0.06), null, Token);

        Optimum(1387.092, image.Result, relative: 1e-4);
        Assert.Equal(28.64, ImageRestoration.PeakSignalToNoise(image.Channels[0], Data.Picture("camera.png")), 0.01);
    }

    [Fact]
    public void CappedLossBeatsL1UnderSaltAndPepperNoise()
    {
        double[] clean = Crop();
        var random = new Random(1);
        double[] noisy = [.. clean.Select(p => random.NextDouble() < 0.3 ? random.Next(2) : p)];
        var model = new ImageRestoration(Side, Side, noisy);

        double capped = Best(new CappedL1(beta: 0.3), [0.4, 0.45, 0.5, 0.55, 0.6]);
        double uncapped = Best(new L1(), [0.55, 0.6, 0.65, 0.7, 0.75, 0.8]);

        Assert.InRange(capped - uncapped, 0.2, 20);

        // The best weight must lie inside the range tried.
        double Best<TLoss>(TLoss loss, double[] weights)
            where TLoss : struct, IPenalty<TLoss>
        {
            double[] ratios = Array.ConvertAll(weights, weight =>
                ImageRestoration.PeakSignalToNoise(model.Fit(loss, new L1(weight), null, Token).Channels[0], clean));
            Report($"{typeof(TLoss).Name}: {ratios.Max():F2} dB at {weights[Array.IndexOf(ratios, ratios.Max())]}");
            Assert.InRange(Array.IndexOf(ratios, ratios.Max()), 1, weights.Length - 2);
            return ratios.Max();
        }
    }

    [Fact]
    public void UndoesABlur()
    {
        double[] clean = Crop();
        var random = new Random(2);
        double[] blurred = [.. new GaussianBlur(Side, Side, 1.5).Times(clean).Select(p => p + 0.01 * random.Normal())];

        RestoredImage image = new ImageRestoration(Side, Side, blurred) { Blur = 1.5 }
            .Fit(new Squared(), new GroupNorm(2, 0.0005, strided: true), null, Token);

        double before = ImageRestoration.PeakSignalToNoise(blurred, clean);
        double after = ImageRestoration.PeakSignalToNoise(image.Channels[0], clean);
        Report($"{before:F2} dB to {after:F2} dB");
        Assert.Equal(SolveStatus.Converged, image.Result.Status);
        Assert.InRange(after - before, 3, 20);
    }

    [Fact]
    public void ColourIsTheSumOfItsChannels()
    {
        double[] flat = [.. Enumerable.Repeat(0.25, 12)];
        double[] step = [0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1];

        RestoredImage image = new ImageRestoration(4, 3, step, flat, step).Fit(new Squared(), new L1(0.2), null, Token);

        // Each side of the step moves λ/2 towards the other.
        Close([.. step.Select(p => 0.1 + 0.8 * p)], image.Channels[2], 1e-5);
        Assert.Equal(flat, image.Channels[1]);
        Optimum(2 * (12 * 0.01 / 2 + 3 * 0.2 * 0.8), image.Result, relative: 1e-5);
    }

    [Fact]
    public void BadInputIsRefusedByName()
    {
        Refusal("channels[1] has 3 entries", () => new ImageRestoration(2, 2, new double[4], new double[3]));
        Refusal("channels[0][2] is NaN", () => new ImageRestoration(2, 2, [0, 0, double.NaN, 0]));
        Refusal("at least one channel", () => new ImageRestoration(2, 2));
        Refusal("do not fit", () => new ImageRestoration(100_000, 100_000, new double[1]));
        Refusal(
            "Blur must be at least 0 and finite, but is -1",
            () => new ImageRestoration(2, 2, new double[4]) { Blur = -1 });
        Refusal("at most 100", () => new ImageRestoration(2, 2, new double[4]) { Blur = 1e9 });
    }

    /// <summary>The photographer's head and camera.</summary>
    private static double[] Crop() =>
        [.. Data.Picture("camera.png").Chunk(512).Skip(80).Take(Side).SelectMany(row => row.Skip(180).Take(Side))];
}
