using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl.Tests;

/// <summary>The searches that stand in for a sort. Each starts warm from unrelated data.</summary>
[EveryWidth]
public class RankingTests
{
    [Fact]
    public void SelectAgreesWithSorting()
    {
        var random = new Random(1);
        foreach (double[] values in Draw.Lengths.SelectMany(n => Samples(random, n, rounds: 1)))
        {
            double[] sorted = [.. values.Order()];
            Assert.Equal(sorted, sorted.Select((_, rank) => OrderStatistics.Select(values.ToArray(), rank)));
        }

        Assert.Equal(double.PositiveInfinity, OrderStatistics.Select([double.PositiveInfinity, 1, 1 / 0.0], 1));
    }

    [Fact]
    public void TypicalSizeIsTheMedianOfWhatCounts()
    {
        Assert.Equal(3, TypicalSize([0, -3, 1e9, 0, 2, 7, 8], [1, 1, 1, 1, 1, 0, 0]));
        Assert.Equal(5, TypicalSize(Plain.With(new double[10_000], 7_777, -5), Draw.Repeat(1, 10_000)));
        Assert.Equal(0, TypicalSize([0, 1], [1, 0]));

        static double TypicalSize(double[] z, double[] weights)
        {
            Column both = Column.CopyOf([.. z, .. weights]);
            double size = OrderStatistics.TypicalSize(both.Slice(0, z.Length), both.Slice(z.Length, z.Length));
            both.KeepAlive();
            return size;
        }
    }

    [Fact]
    public void SplitAgreesWithSorting()
    {
        var random = new Random(2);
        foreach (int n in Draw.Lengths.Append(1000))
        {
            var split = new TopSplit(n);
            Column column = Column.Allocate(n);
            foreach (double[] values in Samples(random, n, rounds: 12))
            {
                int k = random.Next(n + 1);
                double[] ranked = [double.PositiveInfinity, .. values.OrderDescending(), double.NegativeInfinity];
                values.CopyTo(column.Span);

                split.Find(column, k);

                Assert.Equal((ranked[k], ranked[k + 1]), (split.Above, split.Below));
                Expect.Close(k, values.Sum(z => z > split.Below ? 1 : z == split.Below ? split.TieShare : 0));
            }

            column.KeepAlive();
            GC.KeepAlive(split);
        }
    }

    [Fact]
    public void ThresholdSharesAddUpToK()
    {
        var random = new Random(3);
        foreach (int n in Draw.Lengths.Append(1000))
        {
            var threshold = new TopThreshold(n);
            Column column = Column.Allocate(n);
            foreach (double[] values in Samples(random, n, rounds: 12))
            {
                int k = random.Next(n + 1);
                double width = Math.Pow(10, random.Next(-6, 3));
                values.CopyTo(column.Span);

                double theta = threshold.Find(column, k, width);

                // The root lies within rounding of θ.
                double slack = (1e-15 * theta) + (1e-10 * width);
                Assert.True(theta >= 0 && Shares(theta + slack) <= k + 1e-9, $"θ = {theta} is too low for K = {k}.");
                Assert.True(theta == 0 || Shares(theta - slack) >= k - 1e-9, $"θ = {theta} is too high for K = {k}.");

                double Shares(double level) => values.Sum(z => Math.Clamp((Math.Abs(z) - level) / width, 0, 1));
            }

            column.KeepAlive();
            GC.KeepAlive(threshold);
        }
    }

    private static double[][] Samples(Random random, int n, int rounds)
    {
        double[][] samples =
        [
            .. Enumerable.Range(0, rounds).SelectMany(_ => new[]
            {
                random.Uniform(n),
                random.Halves(n),
                new double[n],
                Draw.Repeat(-2.5, n),
                Plain.Scale(1e15, random.Halves(n)),
                random.Uniform(n, 1, 1 + 1e-15),
                [.. random.Uniform(n, -300, 300).Select(power => Math.Pow(10, power))],
                [.. random.Uniform(n).Select(u => Math.Tan(u * Math.PI / 2))],
            }),
        ];
        random.Shuffle(samples);
        return samples;
    }
}
