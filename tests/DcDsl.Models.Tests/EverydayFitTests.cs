namespace DcDsl.Models.Tests;

/// <summary>Elastic nets, quantiles, and what a fit says of itself.</summary>
public class EverydayFitTests
{
    public static MatrixTheoryData<double, double> LevelsAndUnits => new([1e-4, 0.3, 0.99], [1e-20, 1, 1e20]);

    [Fact]
    public void ElasticNetOfProstateAgreesWithScikitLearn()
    {
        (DenseMatrix features, double[] targets) = Data.Table("prostate.csv", 8);

        RegressionFit fit =
            new Regression(features, targets).Fit(new Squared(), new ElasticNet(0.2, 0.5), null, Expect.Token);

        Expect.Optimum(0.3670964062, fit.Result);
        Expect.Model(1.676192, [0.522257, 0.049181, -0.004121, 0.070085, 0, 0.011866, 0, 0.007258], fit, 1e-5);
    }

    [Theory]
    [InlineData(0.1, 110.141574, 0.401766, 3869.932161)]
    [InlineData(0.9, 67.350872, 0.686299, 3391.983711)]
    public void QuantilesOfEngelAgreeWithQuantreg(double level, double intercept, double slope, double sum)
    {
        (DenseMatrix features, double[] targets) = Data.Table("engel.csv");

        RegressionFit fit = new Regression(features, targets).Fit(new Quantile(level), null, Expect.Token);

        Expect.Optimum(sum / targets.Length, fit.Result);
        Assert.Equal(intercept, fit.Intercept, 1e-3);
        Assert.Equal(slope, fit.Coefficients[0], 1e-6);
    }

    /// <summary>The best line passes through two of the points.</summary>
    [Theory, MemberData(nameof(LevelsAndUnits))]
    public void QuantileLineAgreesWithEnumeration(double level, double unit)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            (DenseMatrix t, double[] y) = Data.Linear(seed, 40, 1, 1, 1);
            double least = Enumerable.Range(1, 39).Min(a => Enumerable.Range(0, a).Min(b => Enumerable.Range(0, 40)
                .Select(i => y[i] - y[a] - ((y[b] - y[a]) / (t[b, 0] - t[a, 0]) * (t[i, 0] - t[a, 0])))
                .Average(u => u * (u > 0 ? level : level - 1))));
            var model = new Regression(t, [.. y.Select(value => value * unit)]);

            Expect.Optimum(least * unit, model.Fit(new Quantile(level), null, Expect.Token).Result);
        }
    }

    [Theory]
    [InlineData(0.0005, 60, 10)]
    [InlineData(0.3, 60, 10)]
    [InlineData(0.3, 30, 200)]
    [InlineData(1, 60, 10)]
    public void ElasticNetPathBeginsWhereTheFirstColumnEnters(double ratio, int rows, int columns)
    {
        (DenseMatrix features, double[] targets) = Data.Linear(1, rows, columns, 3, 0.5);
        var model = new Regression(features, targets) { Standardize = true };
        double[] lambdas = model.Lambdas(new Squared(), Net, 10);

        RegressionFit[] path = model.Path(new Squared(), Net, [0.999 * lambdas[0], .. lambdas], null, Expect.Token);

        Assert.Equal((1, 0), (path[0].Nonzeros, path[1].Nonzeros));
        Assert.All(path, fit => Assert.Equal(SolveStatus.Converged, fit.Result.Status));

        ElasticNet Net(double lambda) => new(lambda, ratio);
    }

    [Fact]
    public void ElasticNetWithRatioZeroIsRidge()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(2, 50, 6, 3, 0.5);
        var model = new Regression(features, targets);

        Expect.Optimum(
            model.Fit(new Squared(), new Squared(0.3), null, Expect.Token).Result.Objective,
            model.Fit(new Squared(), new ElasticNet(0.3, 0), null, Expect.Token).Result);
        Assert.All(model.Lambdas(new Squared(), l => new ElasticNet(l, 0), 3), l => Assert.True(double.IsNormal(l)));
    }

    [Theory]
    [InlineData(1e-100)]
    [InlineData(1)]
    public void LineReportsTheTextbookStatistics(double unit)
    {
        // The line is 1.1t + 1.1, with RSS 2.7. The sums of squares are 8.75 about the mean, and 39 about 0.
        var features = new DenseMatrix(5, 1, [0, 1, 2, 3, 9]);
        double[] y = [unit, 3 * unit, 2 * unit, 5 * unit, 77], weights = [1, 1, 1, 1, 0];

        RegressionFit fit = new Regression(features, y) { RowWeights = weights }.Fit(new Squared(), null, Expect.Token);
        RegressionFit origin = new Regression(features, y) { RowWeights = weights, Intercept = false }
            .Fit(new Squared(), null, Expect.Token);

        Assert.Equal(4, fit.RowsUsed);
        Expect.Close([1 - (2.7 / 8.75), Math.Sqrt(2.7 / 2)], [fit.RSquared, fit.ResidualScale / unit], 1e-7);
        Assert.Equal(22 * 22 / 14.0 / 39, origin.RSquared, 1e-7);
    }

    [Fact]
    public void OutliersDoNotSetTheScaleOfARobustFitOrItsRefit()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(5, 2000, 2, 2, 0.5);
        Array.ForEach(new Random(6).Choose(20, 2000), row => targets[row] += 1e4);
        var model = new Regression(features, targets);

        RegressionFit robust = model.Fit(new L1(), null, Expect.Token);
        RegressionFit refit = model.Refit(robust, 6, null, Expect.Token);

        Expect.Close([0.5, 0.5], [robust.ResidualScale, refit.ResidualScale], 0.04);
        Assert.Equal((2000, 1980), (robust.RowsUsed, refit.RowsUsed));
        Assert.Equal(8 / 8.25, refit.RSquared, 0.01);
    }

    [Fact]
    public void LogisticFitReportsTheShareOfItsDeviance()
    {
        // The two groups have 1 and 3 positives in 4, so each has a Pearson χ² of 4.
        var model = new Regression(Data.Dense(8, 1, (i, _) => i / 4), [1, 0, 0, 0, 1, 1, 1, 0]);

        RegressionFit fit = model.Fit(new Logistic(), null, Expect.Token);

        double explained = 1 - ((Math.Log(0.25) + (3 * Math.Log(0.75))) / (4 * Math.Log(0.5)));
        Expect.Close([explained, Math.Sqrt(8 / 6.0)], [fit.RSquared, fit.ResidualScale], 1e-4);
    }

    [Fact]
    public void StatisticsThatDoNotExistAreNaN()
    {
        var features = new DenseMatrix(2, 1, [1, 2]);
        Assert.Equal(double.NaN, new Regression(features, [0.1, 0.1]).Fit(new L1(), null, Expect.Token).RSquared);
        Assert.Equal(double.NaN, new Regression(features, [1, 5]).Fit(new L1(), null, Expect.Token).ResidualScale);
    }
}
