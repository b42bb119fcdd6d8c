using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Status;

/// <summary>Constants, wild rows and extreme units. A solve may give up, but never claims a wrong point.</summary>
public class RangeTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AConstantInALikelihoodLoosensNothing(bool isBounded)
    {
        double[] t = Fill(41, i => i + 1), p = [1e10, 18, 6, 4e9];
        double[] means = Fill(41, i => PeakOfCounts.Mean(2e10, 20.3, 4, 4e9, t[i]));
        double[] counts = Fill(41, i => Math.Round(means[i] + (Math.Sqrt(means[i]) * Math.Sin(t[i] * t[i]))));
        var problem = new PeakOfCounts(t, counts);
        if (isBounded)
        {
            problem.SetBounds([0, 1, 0.5, 0], [double.PositiveInfinity, 41, 20, double.PositiveInfinity]);
        }

        Converge(problem, p);

        // A standard error is about 12,000.
        Assert.Equal(3999993877, p[3], 10.0);
    }

    [Theory]
    [InlineData(1e14)]
    [InlineData(1e20)]
    [InlineData(9.96921e36)]
    public void AFillValueDoesNotHideTheOtherRows(double fill)
    {
        double[][] rows = [.. SharedData.Rows("faults/fill-value.csv")
            .Select(row => Array.ConvertAll(row, value => value > 1e30 ? fill : value))];
        (DenseMatrix a, double[] y) = (new([.. rows.Select(row => row[..2])]), [.. rows.Select(row => row[2])]);

        Assert.All<Problem>([new Plane<Squared>(a, y, new()), new Plane<Huber>(a, y, new(1))], problem =>
        {
            double[] x = [0, 0, 0];
            Assert.Equal(0.375, Converge(problem, x).Objective, 1e-8);
            Assert.Equal([1, 2, 5], x, (left, right) => Math.Abs(left - right) < 1e-4);
        });
    }

    [Theory]
    [InlineData(1e14)]
    [InlineData(1e20)]
    [InlineData(9.96921e36)]
    public void NorDoesItExcuseAWrongCurve(double fill)
    {
        double[] t = Fill(30, i => i == 7 ? fill : i), y = Fill(30, i => t[i] + 3 + (i % 2 == 0 ? 0.1 : -0.1));

        // Fifteen rows lie at 3.1 and fourteen at 2.9.
        Assert.All<(Problem Problem, double Level)>(
            [(new BentLine<Squared>(t, y, new()), 3 + (0.1 / 29)), (new BentLine<L1>(t, y, new()), 3.1)],
            fit =>
            {
                double[] p = [2, 0];
                Assert.True(!HasConverged(fit.Problem, p) || Math.Abs(Math.Exp(p[1]) - fit.Level) < 1e-4);
            });
    }

    [Fact]
    public void RowsThatFallOffByDegreesAreNotWild()
    {
        double[] peak = Fill(60, i => Math.Exp(-(i - 30) * (i - 30) / 4.0));
        double[] y = Fill(60, i => 0.7 * peak[i]);

        Converge(new Plane<Squared>(new DenseMatrix(60, 1, peak), y, new()), [1, 1]);
        Converge(new Plane<L1>(new DenseMatrix(60, 1, peak), y, new()), [1, 1]);
    }

    [Fact]
    public void AnyUnitsGiveTheAnswerOrSayThatTheyDoNot() => Assert.All(Enumerable.Range(-60, 121), step =>
    {
        double unit = Math.Pow(10, 5 * step);
        bool isInRange = Math.Abs(5 * step) <= 70;
        double[] y = [3 * unit, 5 * unit, 7.5 * unit], tiny = [3e-130, 5e-130, 7.5e-130];
        DenseMatrix plain = new(3, 1, [1, 2, 3]), scaled = new(3, 1, [unit, 2 * unit, 3 * unit]);
        var halving = new Fading(Fill(5, i => i * unit), Fill(5, i => 8 * unit / (1 << i)));

        Check(halving, [unit, 1 / unit], 1, Math.Log(2) / unit);
        Check(new Plane<Squared>(plain, y, new()), [0, 0], 0, 2.25 * unit);
        Check(new Plane<L1>(plain, y, new()), [0, 0], 0, 2.25 * unit);
        Check(new Plane<Squared>(scaled, [3, 5, 7.5], new()), [0, 0], 0, 2.25 / unit);
        isInRange = false;
        Check(new Plane<Squared>(scaled, tiny, new()), [0, 0], 0, 2.25e-130 / unit);

        void Check(Problem problem, double[] x, int unknown, double expected) => Assert.True(
            HasConverged(problem, x) ? Math.Abs(x[unknown] - expected) <= 1e-6 * expected : !isInRange,
            $"{problem} in units of {unit} ends at {x[unknown]}");
    });

    [Fact]
    public void AnOptimumOfZeroOnADifferenceConverges() =>
        Assert.Equal(0, Converge(new Unevenness(8), [1, 2, 3, 4, -5, -6, -7, -8]).Objective, 1e-9);

    [Fact]
    public void ATrimmedFitBesideAWildTimestampConverges()
    {
        double[][] rows =
            [.. Enumerable.Range(1, 100).Select(i => new[] { i == 50 ? 0 : 1.7e12 + (100 * i), Math.Sin(i) })];
        double[] y = [.. Enumerable.Range(1, 100).Select(i => (0.1 * i) + Math.Sin(i) + (0.01 * Math.Sin(i * i)))];

        SolveResult result = Converge(new Plane<TrimmedL1>(new DenseMatrix(rows), y, new(1)), [5e-4, 0, -8.5e8]);

        Assert.Equal(0.61064, result.Objective, 1e-5);
    }

    private static bool HasConverged(Problem problem, double[] x) =>
        problem.Solve(x, null, TestContext.Current.CancellationToken).Status == SolveStatus.Converged;
}
