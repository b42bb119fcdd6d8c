using DcDsl.Models;

namespace DcDsl.Cli.Tests;

/// <summary>Known answers on public data, through the whole tool with default options.</summary>
public class RealDataTests : Workspace
{
    [Theory]
    [InlineData("--schedule power --start data/photo-phase/start.csv --max-iterations 1500")]
    [InlineData("")]
    public void PhaseRecoversThePhotograph(string options)
    {
        double[] x = Run(
            "phase --matrix data/photo-phase/matrix.csv --measurements data/photo-phase/measurements.csv " +
            $"--loss capped:beta=1000 --json {options}").Numbers("x");
        double[] truth = SharedData.Values("photo-phase/truth.csv");
        Assert.InRange(Math.Min(Distance(1), Distance(-1)) / Distance(0), 0, 1e-3);

        double Distance(int sign) => Math.Sqrt(truth.Zip(x, (a, b) => Math.Pow(a - (sign * b), 2)).Sum());
    }

    [Theory]
    [InlineData("stackloss.csv --target stack.loss --loss l1", 42.08115942 / 21, "")]
    [InlineData("stackloss.csv --target STACK.LOSS --loss trimmed:k=4", 14.09375 / 21, "1 3 4 21")]
    [InlineData("hbk.csv --target Y --loss trimmed:k=10", 29.6781765 / 75, "1 2 3 4 5 6 7 8 9 10")]
    [InlineData("stars.csv --target log.light --loss trimmed:k=6", 11.5975 / 47, "7 9 11 20 30 34")]
    [InlineData("phones.csv --target calls --loss trimmed:k=8", 11.3 / 24, "14 15 16 17 18 19 20 21")]
    [InlineData("prostate.csv --target lpsa --columns 1-8 --max-nonzeros 1", 58.91478405 / 194, "")]
    [InlineData("prostate.csv --target lpsa --columns 1-8 --max-nonzeros 2", 51.74217602 / 194, "")]
    [InlineData("prostate.csv --target lpsa --columns 1-8 --max-nonzeros 3", 46.56843644 / 194, "")]
    [InlineData("prostate.csv --target lpsa --columns 1-8 --max-nonzeros 4", 45.59547217 / 194, "")]
    [InlineData("prostate.csv --target lpsa --columns 1-8 --max-nonzeros 5", 44.4366818 / 194, "")]
    [InlineData("heart_scale --loss logistic --penalty l1:lambda=0.03", 0.4959450056, "")]
    public void RegressReachesTheOptimum(string arguments, double objective, string ignored)
    {
        Outcome outcome = Run($"regress data/{arguments} --json");
        AssertOptimum(outcome, objective, 1e-6);
        Assert.Equal(ignored, string.Join(' ', outcome.Numbers("ignoredRows")));
    }

    [Theory]
    [InlineData(
        "prostate.csv --target lpsa --columns 1-8 --penalty mcp:lambda=0.05,beta=3 --standardize",
        new[] { 0.350462, 0.531765, 0.603955, -0.015300, 0.088710, 0.672572, 0, 0, 0.001680 })]
    [InlineData(
        "heart_scale --loss logistic --penalty l1:lambda=0.03",
        new[] { 0.306854, 0, 0.196884, 0.537711, 0, 0, 0, 0.167959, 0, 0.416164, 0, 0.292721, 0.943013, 0.704893 })]
    [InlineData(
        "SAheart.csv --target chd --loss logistic",
        new[] { -6.150721, 0.006504, 0.079376, 0.173924, 0.018587, 0.925370, 0.039595, -0.062910, 0.000122, 0.045225 })]
    public void RegressGivesThePublishedCoefficients(string arguments, double[] expected)
    {
        Outcome outcome = Run($"regress data/{arguments} --json");
        double[] actual = [outcome.Number("intercept"), .. outcome.Numbers("x")];
        AssertClose(expected, actual, 1e-5);
        Assert.Equal(expected.Select(value => value == 0), actual.Select(value => value == 0));
    }

    [Theory]
    [InlineData("snp500.txt --order 2 --penalty l1:lambda=50", 1.40161815)]
    [InlineData("well_log.txt --order 1 --loss l1 --penalty l1:lambda=10", 10921630.37)]
    public void TrendReachesTheOptimum(string arguments, double objective) =>
        AssertOptimum(Run($"trend data/{arguments} --json"), objective, 1e-6);

    [Fact]
    public void RestoreReachesTheOptimum()
    {
        Outcome outcome = Run("restore data/camera-noisy.png --out ~/out.png --penalty l1:lambda=0.06 --json");
        AssertOptimum(outcome, 1387.092, 1e-4);
        Assert.False(outcome.Json.TryGetProperty("x", out _));
        Assert.Equal(
            28.64,
            ImageRestoration.PeakSignalToNoise(Grey(PathOf("out.png")), Grey(SharedData.PathOf("camera.png"))),
            0.02);

        static double[] Grey(string path) => Assert.Single(ImageTests.Decode(File.ReadAllBytes(path)).Channels);
    }

    private static void AssertOptimum(Outcome outcome, double objective, double tolerance)
    {
        Assert.Equal(objective, outcome.Number("objective"), tolerance * objective);
        Assert.Equal("converged", outcome.Status);
    }
}
