namespace DcDsl.Models.Tests;

public class TrendFilterTests
{
    [Theory]
    [InlineData(0, 1.40161815)]
    [InlineData(1, 1.40143006)]
    public void ReachesTheStockIndexOptimum(int skipped, double optimum)
    {
        TrendFit fit = new TrendFilter(SharedData.Values("snp500.txt")[skipped..], order: 2)
            .Fit(new Squared(), new L1(50), null, Token);

        Optimum(optimum, fit.Result);
        KnotsExplainTheTrend(fit, order: 2, mostKnots: 30);
    }

    [Fact]
    public void ReachesTheWellLogOptimum()
    {
        TrendFit fit = new TrendFilter(SharedData.Values("well_log.txt"), order: 1)
            .Fit(new L1(), new L1(10), null, Token);

        Optimum(10921630.37, fit.Result);
        KnotsExplainTheTrend(fit, order: 1, mostKnots: 500);
    }

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(2, 0, 1)]
    [InlineData(3, 0, 1)]
    [InlineData(2, 1e6, 1)]
    [InlineData(2, 0, 1e-6)]
    public void FindsThePlantedKnotThroughSpikes(int order, double offset, double unit)
    {
        // The N-th difference of these is nonzero in one place only.
        double[] truth = [.. Enumerable.Range(-40, 100).Select(t => offset + unit * (t < 0 ? 0 : order switch
        {
            1 => 5,
            2 => t / 4.0,
            _ => t * (t + 1) / 200.0,
        }))];
        double[] series = [.. truth];
        Array.ForEach([10, 25, 70], i => series[i] += 30 * unit);

        TrendFit fit = new TrendFilter(series, order).Fit(new CappedL1(beta: 8 * unit), new L1(3), null, Token);

        Close(truth, fit.Trend, 1e-5 * unit);
        Assert.Equal([40], fit.Knots);
        Assert.Equal([10, 25, 70], fit.IgnoredRows);
    }

    [Fact]
    public void NonconvexPenaltyKeepsTheFullHeightOfSteps()
    {
        var random = new Random(1);
        double[] series = [.. Enumerable.Range(0, 300).Select(i => (i / 100 == 1 ? 3 : 0) + 0.3 * random.Normal())];

        TrendFit fit = new TrendFilter(series, order: 1)
            .Fit(new Squared(), new CappedL1(beta: 1, lambda: 10), null, Token);

        Assert.Equal([100, 200], fit.Knots);
        Assert.Equal(series[100..200].Average(), fit.Trend[150], 1e-6);
    }

    [Fact]
    public void NonconvexPenaltyIsNeverWorseThanTheL1AboveIt()
    {
        var filter = new TrendFilter(SharedData.Values("snp500.txt"), order: 2);

        TrendFit fit = filter.Fit(new Squared(), new Mcp(lambda: 50, beta: 1e-5), null, Token);

        Assert.InRange(fit.Result.Objective, 0, 1.40161815);
        KnotsExplainTheTrend(fit, order: 2, mostKnots: 30);
    }

    [Theory]
    [InlineData(300, 1e4)]
    [InlineData(300, 1e7)]
    [InlineData(3000, 1e7)]
    public void AHeavyPenaltyDoesNotPullTheTrendOutOfACappedLossesReach(int length, double lambda)
    {
        TrendFit fit = new TrendFilter(NoisyZigzag(length), order: 3)
            .Fit(new CappedL1(beta: 1), new L1(lambda), null, Token);

        // Ignoring every row costs the length, and a level line through the series already costs about 0.9 of it.
        Assert.InRange(fit.Result.Objective, 0, 0.95 * length);
    }

    [Fact]
    public void TheSlightKnotsOfALongTrendAreReported()
    {
        var filter = new TrendFilter(NoisyZigzag(20_000), order: 3);

        KnotsExplainTheTrend(filter.Fit(new Squared(), new L1(1e9), null, Token), 3, mostKnots: 1000, tolerance: 1e-2);
        Assert.Empty(filter.Fit(new Squared(), new L1(1e13), null, Token).Knots);
    }

    [Fact]
    public void FillsGapsInsideAndAtBothEnds()
    {
        double[] truth = [.. Enumerable.Range(0, 50).Select(t => 0.1 * t * t - t)];
        double[] series = [.. truth.Select((value, t) => t is < 3 or (> 20 and < 30) or > 46 ? double.NaN : value)];

        TrendFit fit = new TrendFilter(series, order: 3).Fit(new Squared(), new L1(5), null, Token);

        Close(truth, fit.Trend, 1e-5);
        Assert.Empty(fit.Knots);
    }

    [Fact]
    public void GapsUseNoneOfATrimmedLossesRows()
    {
        double[] series = [.. Enumerable.Range(0, 40).Select(t => t % 7 == 3 ? double.NaN : t is 11 or 30 ? 99 : t)];

        TrendFit fit = new TrendFilter(series, order: 2).Fit(new TrimmedL1(2), new L1(5), null, Token);

        Assert.Equal([11, 30], fit.IgnoredRows);
        Close([.. Enumerable.Range(0, 40).Select(t => (double)t)], fit.Trend, 1e-5);
    }

    [Fact]
    public void BadInputIsRefusedByName()
    {
        Refusal("series[1] is Infinity", () => new TrendFilter([1, double.PositiveInfinity, 2], 1));
        Refusal("Order 2 needs more than 2 values", () => new TrendFilter([1, double.NaN, 2], 2));
        Refusal("order", () => new TrendFilter([1, 2, 3], 0));
    }

    private static double[] NoisyZigzag(int length)
    {
        var random = new Random(2);
        return [.. Enumerable.Range(0, length).Select(i => Math.Abs(50.0 * i / length % 20 - 10) + random.Normal())];
    }

    private static void KnotsExplainTheTrend(TrendFit fit, int order, int mostKnots, double tolerance = 1e-5)
    {
        double[] differences = fit.Trend;
        for (int k = 0; k < order; k++)
        {
            differences = differences[1..].Minus(differences[..^1]);
        }

        Assert.InRange(fit.Knots.Length, 1, mostKnots);
        double atKnots = fit.Knots.Sum(knot => Math.Abs(differences[knot - (order + 1) / 2]));
        Assert.Equal(1, atKnots / differences.Sum(Math.Abs), tolerance);
    }
}
