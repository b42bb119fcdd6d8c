namespace DcDsl.Models.Tests;

/// <summary>Trends of a known shape, and images of a known range.</summary>
public class ShapeTests
{
    [Fact]
    public void AStockIndexThatNeverRisesIsItsIsotonicFit()
    {
        var filter = new TrendFilter(SharedData.Values("snp500.txt"), order: 1) { Shape = TrendShape.Falling };

        Optimum(13.57760849, filter.Fit(new Squared(), new L1(0), null, Token).Result);
    }

    [Theory]
    [InlineData(TrendShape.Rising, 1, 0)]
    [InlineData(TrendShape.Falling, -1, 0)]
    [InlineData(TrendShape.Convex, 0, 1)]
    [InlineData(TrendShape.Concave, 0, -1)]
    [InlineData(TrendShape.Rising | TrendShape.Concave, 1, -1)]
    [InlineData(TrendShape.Falling | TrendShape.Convex, -1, 1)]
    public void ATrendKeepsItsShapeThroughGapsAndSpikes(TrendShape shape, int direction, int bend) =>
        Assert.All([40, 300, 2000], length =>
        {
            var random = new Random(length);
            double[] t = [.. Enumerable.Range(0, length).Select(i => (2.0 * i / length) - 1)];
            double[] truth = [.. t.Select(at => (3 * direction * at) + (bend * at * at))];
            double[] series = [.. truth.Select((value, i) =>
                i % 17 == 5 ? double.NaN : value + (0.1 * random.Normal()) + (i % 13 == 6 ? 20 : 0))];
            var filter = new TrendFilter(series, order: 2) { Shape = shape };

            Check(filter.Fit(new L1(), new L1(2), null, Token));
            Check(filter.Fit(new Huber(0.1), new L1(0.5), null, Token));
            Check(filter.Fit(new CappedL1(1), new L1(2), null, Token));

            void Check(TrendFit fit)
            {
                Assert.True(fit.Result.Status == SolveStatus.Converged, $"{fit.Result}");
                double[] slopes = fit.Trend[1..].Minus(fit.Trend[..^1]);
                Assert.All(slopes, slope => Assert.InRange(direction * slope, -1e-8, 9));
                Assert.All(slopes[1..].Minus(slopes[..^1]), change => Assert.InRange(bend * change, -1e-8, 9));
                Assert.InRange(Math.Sqrt(fit.Trend.Minus(truth).SumOfSquares() / length), 0, 0.1);
            }
        });

    [Fact]
    public void BoundsClipAnImageThatNoBlurCouples()
    {
        // Under total variation and a squared loss, the bounded answer is the free one, clipped.
        double[] noisy = [.. Squares(48).Zip(new Random(1).Normals(48 * 48), (pixel, noise) => pixel + (0.2 * noise))];

        double[] free = Restore(false), bounded = Restore(true);

        Assert.Contains(free, pixel => pixel > 1.05);
        Assert.Equal((0, 1), (bounded.Min(), bounded.Max()));
        Close([.. free.Select(pixel => Math.Clamp(pixel, 0, 1))], bounded, 0.01);

        double[] Restore(bool isBounded) => new ImageRestoration(48, 48, noisy) { IsBounded = isBounded }
            .Fit(new Squared(), new L1(0.05), null, Token).Channels[0];
    }

    [Fact]
    public void BoundsSharpenADeblurredDrawing()
    {
        double[] clean = Squares(64), blurred = new GaussianBlur(64, 64, 1.5).Times(clean);
        blurred = [.. blurred.Zip(new Random(2).Normals(clean.Length), (pixel, noise) => pixel + (0.02 * noise))];

        Assert.InRange(Quality(true) - Quality(false), 1, 50);

        double Quality(bool isBounded)
        {
            RestoredImage image = new ImageRestoration(64, 64, blurred) { Blur = 1.5, IsBounded = isBounded }
                .Fit(new Squared(), new L1(0.001), null, Token);
            Assert.True(image.Result.Status == SolveStatus.Converged, $"{image.Result}");
            return ImageRestoration.PeakSignalToNoise(image.Channels[0], clean);
        }
    }

    private static double[] Squares(int side) =>
        [.. Enumerable.Range(0, side * side).Select(k => (double)(((k / side / 8) + (k % side / 8)) % 2))];
}
