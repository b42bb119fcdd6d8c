namespace DcDsl.Models.Tests;

public class RobustPcaTests
{
    [Theory]
    [InlineData(1, 50)]
    [InlineData(2, 1e6)]
    public void RecoversRankFiveUnderATenthGrossErrors(int seed, double size)
    {
        var random = new Random(seed);
        double[] truth = LowRank(random, 200, 200, 5), values = [.. truth];
        int[] errors = random.Choose(4000, 40_000);
        Array.ForEach(errors, i => values[i] += size * (random.Next(2) * 2 - 1) * (0.01 + random.NextDouble()));

        LowRankFit fit = new RobustPca(200, 200, values, rank: 5).Fit(null, Token);

        Report($"error {fit.LowRank.ErrorFrom(truth):G2} in {fit.Result.Iterations} iterations");
        Assert.InRange(fit.LowRank.ErrorFrom(truth), 0, 1e-4);
        Assert.Equal(errors, fit.IgnoredEntries);
        Assert.Equal(SolveStatus.Converged, fit.Result.Status);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void FillsMissingEntriesInAnyUnits(double unit)
    {
        var random = new Random(3);
        double[] truth = [.. LowRank(random, 60, 35, 2).Select(value => value * unit)];
        double[] values =
            [.. truth.Select(v => random.NextDouble() switch { < 0.2 => double.NaN, < 0.25 => 20 * unit, _ => v })];

        LowRankFit fit = new RobustPca(60, 35, values, rank: 2).Fit(new CappedL1(beta: unit), null, Token);

        Assert.InRange(fit.LowRank.ErrorFrom(truth), 0, 1e-4);
        Close(fit.LowRank, Product(fit.Left, fit.Right, 2), 1e-12 * unit);
        Close([.. values.Minus(truth).Select(error => double.IsNaN(error) ? 0 : error)], fit.Sparse, 1e-3 * unit);
    }

    [Fact]
    public void DefaultCapSeparatesNoiseFromErrorsAroundALargeMean()
    {
        var random = new Random(4);
        double[] truth = [.. LowRank(random, 80, 40, 2).Select(value => value + 1e4)];
        double[] values = [.. truth.Select(value => value + 0.05 * random.Normal())];
        int[] errors = random.Choose(160, 3200);
        Array.ForEach(errors, i => values[i] += 5);

        LowRankFit fit = new RobustPca(80, 40, values, rank: 3).Fit(null, Token);

        Assert.InRange(Math.Sqrt(fit.LowRank.Minus(truth).SumOfSquares() / 3200), 0, 0.035);
        Assert.Empty(errors.Except(fit.IgnoredEntries));
        Assert.InRange(fit.IgnoredEntries.Length, 160, 175);
    }

    [Fact]
    public void AZeroMatrixIsItsOwnFit()
    {
        LowRankFit fit = new RobustPca(3, 3, new double[9], rank: 1).Fit(null, Token);

        Optimum(0, fit.Result);
        Assert.Equal(new double[9], fit.LowRank);
    }

    [Fact]
    public void BadInputIsRefusedByName()
    {
        Refusal("rank is 3", () => new RobustPca(2, 2, new double[4], 3));
        Refusal("needs 4", () => new RobustPca(2, 2, new double[3], 1));
        Refusal("Column 1", () => new RobustPca(2, 2, [1, double.NaN, 2, double.NaN], 1));
    }

    private static double[] LowRank(Random random, int rows, int columns, int rank) =>
        Product(random.Normals(rows * rank), random.Normals(columns * rank), rank);

    private static double[] Product(double[] left, double[] right, int rank) =>
        [.. from u in left.Chunk(rank) from v in right.Chunk(rank) select u.Zip(v, (a, b) => a * b).Sum()];
}
