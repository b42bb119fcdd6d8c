namespace DcDsl.Models.Tests;

/// <summary>Trends at any times, and the choice of λ.</summary>
public class TimedTrendTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void TheObjectiveIsThatOfDividedDifferences(int order)
    {
        var random = new Random(order);
        double[] times = [.. Enumerable.Range(0, 41).Select(_ => (double)random.Next(120))];
        double[] series = Array.ConvertAll(times, time => Math.Sin(time / 15) + (0.2 * random.Normal()));

        TrendFit fit = new TrendFilter(series, times, order).Fit(new Squared(), new L1(0.7), null, Token);

        // Newton's table of divided differences, in median steps, and with the last division left out.
        double[] points = [.. times.Distinct().Order()];
        double unit = points.Skip(1).Zip(points, (a, b) => a - b).Order().ElementAt((points.Length - 1) / 2);
        double[] table = Array.ConvertAll(points, time => fit.Trend[Array.IndexOf(times, time)]);
        for (int span = 1; span <= order; span++)
        {
            table = [.. table.Skip(1).Select((next, i) =>
                (next - table[i]) * (span < order ? span * unit / (points[i + span] - points[i]) : 1))];
        }

        Optimum((fit.Trend.Minus(series).SumOfSquares() / 2) + (0.7 * table.Sum(Math.Abs)), fit.Result);
        Assert.All(
            times.Index().GroupBy(row => row.Item, row => fit.Trend[row.Index]), at => Assert.Single(at.Distinct()));
    }

    [Fact]
    public void EvenTimesInAnyOrderAndUnitChangeNothing()
    {
        var random = new Random(5);
        double[] series = random.Normals(30);
        int[] order = [.. Enumerable.Range(0, 30).OrderBy(_ => random.Next())];

        TrendFit plain = new TrendFilter(series, 2).Fit(new L1(), new L1(2), null, Token);
        TrendFit timed = new TrendFilter([.. order.Select(i => series[i])], [.. order.Select(i => 7 + (0.1 * i))], 2)
            .Fit(new L1(), new L1(2), null, Token);

        Assert.Equal(order.Select(i => plain.Trend[i]), timed.Trend);
        Assert.Equal(plain.Knots, timed.Knots.Select(row => order[row]).Order());
    }

    [Fact]
    public void KnotsAndOutliersAreRowsAsTheyWereGiven()
    {
        double[] times = [20, 3, 0, 11, 4, 9, 17, 1, 12, 7, 15, 19];
        double[] truth = Array.ConvertAll(times, time => Math.Abs(time - 9)), series = [.. truth];
        (series[4], series[6]) = (50, double.NaN);

        TrendFit fit = new TrendFilter(series, times, 2).Fit(new CappedL1(3), new L1(0.9), null, Token);

        Close(truth, fit.Trend, 1e-5);
        Assert.Equal([5], fit.Knots);
        Assert.Equal([4], fit.IgnoredRows);
    }

    [Fact]
    public void AShapeHoldsInTime()
    {
        // By its rows this is not convex, but by its times it is.
        double[] times = [0, 10, 11, 12], series = [0, 10, 12, 15];
        var filter = new TrendFilter(series, times, 2) { Shape = TrendShape.Convex | TrendShape.Rising };
        Close(series, filter.Fit(new Squared(), new L1(0), null, Token).Trend, 1e-6);

        filter = new TrendFilter(series, times, 1) { Shape = TrendShape.Falling };
        Close([9.25, 9.25, 9.25, 9.25], filter.Fit(new Squared(), new L1(0), null, Token).Trend, 1e-6);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1e6)]
    [InlineData(3, 1e-6)]
    public void TheChosenLambdaIsNearlyAsGoodAsTheBest(int seed, double scale)
    {
        var random = new Random(seed);
        double[] truth = [.. Enumerable.Range(0, 150).Select(i => scale * Math.Abs(Math.Abs(i - 60) - 30) / 10)];
        var filter = new TrendFilter(Array.ConvertAll(truth, value => value + (0.3 * scale * random.Normal())), 2);

        double chosen = filter.ChooseLambda(new Squared(), lambda => new L1(lambda), null, Token);

        Assert.InRange(Error(chosen) / Enumerable.Range(-3, 12).Min(k => Error(scale * Math.Pow(2, k))), 0, 1.5);

        double Error(double lambda) => filter.Fit(new Squared(), new L1(lambda), null, Token).Trend.ErrorFrom(truth);
    }

    [Fact]
    public void BadTimesAreRefused()
    {
        Refusal("times[1]", () => new TrendFilter([1, 2, 3], [0, double.NaN, 2], 1));
        Refusal("needs 3", () => new TrendFilter([1, 2, 3], [0, 1], 1));
        Refusal("1 at different times", () => new TrendFilter([1, 2, 3], [5, 5, 5], 1));
        Refusal("too few", () => new TrendFilter([1, 2, 3], 2).ChooseLambda(new L1(), at => new L1(at), null, Token));
    }
}
