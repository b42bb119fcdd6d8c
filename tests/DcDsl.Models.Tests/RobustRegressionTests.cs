namespace DcDsl.Models.Tests;

public class RobustRegressionTests
{
    [Fact]
    public void LeastAbsoluteDeviationsReachesTheStackLossOptimum()
    {
        (DenseMatrix features, double[] targets) = Data.Table("stackloss.csv");

        RegressionFit fit = new Regression(features, targets).Fit(new L1(), null, Token);

        Optimum(42.08115942 / 21, fit.Result);
        Model(-39.689855, [0.831884, 0.573913, -0.060870], fit, 1e-4);
        Assert.Empty(fit.IgnoredRows);
    }

    [Theory]
    [InlineData("stackloss.csv", 14.09375, new[] { 1, 3, 4, 21 })]
    [InlineData("hbk.csv", 29.6781765, new[] { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 })]
    [InlineData("stars.csv", 11.5975, new[] { 7, 9, 11, 20, 30, 34 })]
    [InlineData("phones.csv", 11.3, new[] { 14, 15, 16, 17, 18, 19, 20, 21 })]
    public void TrimmedLossReachesTheEnumeratedOptimum(string file, double sum, int[] leftOut)
    {
        (DenseMatrix features, double[] targets) = Data.Table(file);

        RegressionFit fit = new Regression(features, targets).Fit(new TrimmedL1(leftOut.Length), null, Token);

        Optimum(sum / targets.Length, fit.Result);
        Assert.Equal(leftOut, fit.IgnoredRows.Select(row => row + 1));
        double[] residuals = fit.Predict(features).Minus(targets);
        Assert.Equal(sum, residuals.Select(Math.Abs).Order().SkipLast(leftOut.Length).Sum(), 1e-6 * sum);
    }

    [Fact]
    public void RobustAndSparseTogetherFindTheRowsAndTheColumns()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(seed: 1, rows: 120, columns: 15, active: 3, noise: 0.05);
        int[] outliers = new Random(2).Choose(20, 120);
        Array.ForEach(outliers, row => targets[row] += 50);

        RegressionFit fit = new Regression(features, targets).Fit(new TrimmedL1(20), new Mcp(0.3, 3), null, Token);

        Assert.Equal(outliers, fit.IgnoredRows);
        Model(1, [2, -2, 2, .. new double[12]], fit, 0.05);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void UnitsDoNotChangeTheFit(double unit)
    {
        (DenseMatrix features, double[] targets) = Data.Table("stackloss.csv");
        var model = new Regression(features.ScaleColumns([1, 1 / unit, 1]), [.. targets.Select(y => y * unit)]);

        Optimum(14.09375 / 21 * unit, model.Fit(new TrimmedL1(4), null, Token).Result);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void RefitIsLeastSquaresOnTheGoodRows(double noise)
    {
        double[] x = [.. Enumerable.Range(0, 40).Select(i => (double)i)];
        double[] y = [.. x.Select(t => 1 + 2 * t + noise * Math.Sin(t * t) + (t % 10 == 3 ? 50 : 0))];
        double[] weights = [.. x.Select(t => t == 5 ? 0.0 : 1)];
        var model = new Regression(new DenseMatrix(40, 1, x), y) { RowWeights = weights };

        RegressionFit fit = model.Refit(model.Fit(new TrimmedL1(6), null, Token), 4, null, Token);

        int[] good = [.. Enumerable.Range(0, 40).Where(i => i % 10 != 3 && i != 5)];
        double centre = good.Average(), slope = good.Sum(i => (i - centre) * y[i]) / good.Sum(i => (i - centre) * i);
        Assert.Equal([3, 13, 23, 33], fit.IgnoredRows);
        Assert.Equal(slope, fit.Coefficients[0], 1e-9);
        Assert.Equal(good.Average(i => y[i]) - slope * centre, fit.Intercept, 1e-8);
        Refusal("cutoff", () => model.Refit(fit, 0.5, null, Token));
    }

    [Fact]
    public void CancellingReturnsAFiniteFit()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(seed: 1, rows: 30, columns: 4, active: 2, noise: 1);
        var model = new Regression(features, targets);

        RegressionFit[] fits =
        [
            model.Fit(new TrimmedL1(3), null, Cancelled),
            model.FitAtMost(2, new Squared(), null, Cancelled),
            .. model.Path(new Squared(), lambda => new L1(lambda), [0.1, 0.2], null, Cancelled),
        ];

        Assert.All(fits, fit => Assert.Equal(SolveStatus.Cancelled, fit.Result.Status));
        Assert.All(fits, fit => Assert.True(double.IsFinite(fit.Result.Objective)));
        Assert.Equal(
            SolveStatus.Cancelled,
            model.CrossValidate(new Squared(), lambda => new L1(lambda), [0.1], 3, null, Cancelled).Status);
    }

    [Fact]
    public void BadInputIsRefusedByName()
    {
        var features = new DenseMatrix(3, 1, [1, 2, 3]);
        var model = new Regression(features, [1, 2, 4]);

        Refusal("targets has 2 entries but needs 3", () => new Regression(features, [1, 2]));
        Refusal("targets[1] is NaN", () => new Regression(features, [1, double.NaN, 2]));
        Refusal("RowWeights[2] is -1", () => new Regression(features, [1, 2, 4]) { RowWeights = [1, 1, -1] });
        Refusal("sum above 0", () => new Regression(features, [1, 2, 4]) { RowWeights = [0, 0, 0] });
        Refusal("PenaltyWeights has 2", () => new Regression(features, [1, 2, 4]) { PenaltyWeights = [1, 1] });
        Refusal("targets[1] is 2, a third class", () => model.Fit(new Logistic(), null, Token));
        Refusal("every label is 1", () => new Regression(features, [1, 1, 1]).Fit(new Logistic(), null, Token));
        Refusal("maxNonzeros", () => model.FitAtMost(-1, new Squared(), null, Token));
        Refusal("lambdas[0]", () => model.Path(new Squared(), lambda => new L1(lambda), [-1], null, Token));
        Refusal("folds is 4", () => model.CrossValidate(new Squared(), lambda => new L1(lambda), [1], 4, null, Token));
        Refusal("has 3 columns", () => model.Fit(new Squared(), null, Token).Predict(new DenseMatrix(1, 3, [1, 2, 3])));
    }
}
