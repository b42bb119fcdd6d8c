namespace DcDsl.Models.Tests;

public class SparseRegressionTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void McpOnProstateMatchesNcvreg(bool sparse)
    {
        (DenseMatrix features, double[] targets) = Data.Table("prostate.csv", columns: 8);
        var model = new Regression(sparse ? Data.Sparse(features) : features, targets) { Standardize = true };

        RegressionFit fit = model.Fit(new Squared(), new Mcp(0.05, 3), null, Token);

        Assert.Equal(SolveStatus.Converged, fit.Result.Status);
        Model(0.350462, [0.531765, 0.603955, -0.015300, 0.088710, 0.672572, 0, 0, 0.001680], fit, 1e-5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void LogisticLassoOnHeartScaleMatchesScikitLearn(bool sparse)
    {
        (DenseMatrix features, double[] labels) = Data.HeartScale();

        RegressionFit fit = new Regression(sparse ? Data.Sparse(features) : features, labels)
            .Fit(new Logistic(), new L1(0.03), null, Token);

        Optimum(0.4959450056, fit.Result);
        double[] slopes = [0, 0.196884, 0.537711, 0, 0, 0, 0.167959, 0, 0.416164, 0, 0.292721, 0.943013, 0.704893];
        Model(0.306854, slopes, fit, 1e-5);
        Assert.False(fit.IsSeparable);
    }

    [Fact]
    public void LogisticRegressionOnSAheartMatchesStatsmodels()
    {
        (DenseMatrix features, double[] labels) = Data.Table("SAheart.csv");

        RegressionFit fit = new Regression(features, labels).Fit(new Logistic(), null, Token);

        Assert.Equal(SolveStatus.Converged, fit.Result.Status);
        double[] slopes = [0.006504, 0.079376, 0.173924, 0.018587, 0.925370, 0.039595, -0.062910, 0.000122, 0.045225];
        Model(-6.150721, slopes, fit, 1e-5);
        Assert.Equal(labels.Average(), fit.Probabilities(features).Average(), 1e-6);
    }

    [Fact]
    public void SeparableClassesAreFlaggedOnlyWhereNoMinimiserExists()
    {
        var model = new Regression(new DenseMatrix(2, 1, [-1, 1]), [0, 1]);

        RegressionFit runaway = model.Fit(new Logistic(), new Mcp(0.01, 3), null, Token);
        RegressionFit held = model.Fit(new Logistic(), new L1(0.01), null, Token);

        Assert.True(runaway.IsSeparable);
        Assert.InRange(runaway.Coefficients[0], 1, double.MaxValue);
        Assert.True(double.IsFinite(runaway.Intercept + runaway.Result.Objective));
        Assert.True(model.Fit(new Logistic(), null, Token).IsSeparable);
        Assert.False(held.IsSeparable);
        Assert.Equal(Math.Log(99), held.Coefficients[0], 1e-5);
    }

    [Fact]
    public void ACategorySeenInOneClassOnlyIsFlaggedButAFarRowIsNot()
    {
        double[] labels = [0, 1, 0, 1, 1, 1];
        var category = new Regression(new DenseMatrix(6, 2, [1, 0, 2, 0, 3, 0, 4, 0, 1, 1, 2, 1]), labels);
        var farRow = new Regression(new DenseMatrix(6, 1, [1, 2, 3, 4, 5, 500]), labels);

        Assert.True(category.Fit(new Logistic(), null, Token).IsSeparable);
        Assert.False(category.Fit(new Logistic(), new Squared(1e-6), null, Token).IsSeparable);
        Assert.False(farRow.Fit(new Logistic(), null, Token).IsSeparable);
    }

    [Theory]
    [InlineData(60, 10, true)]
    [InlineData(60, 10, false)]
    [InlineData(40, 200, true)]
    public void WeightedLassoMeetsItsOptimalityConditions(int rows, int columns, bool intercept)
    {
        const double Lambda = 0.15;
        (DenseMatrix features, double[] targets) = Data.Linear(seed: 3, rows, columns, active: 4, noise: 0.5);
        double[] rowWeights = [.. Enumerable.Range(0, rows).Select(i => i % 4 * 0.5)];
        double[] penaltyWeights = [.. Enumerable.Range(0, columns).Select(j => j == 7 ? 0 : 1.0 + j % 2)];
        var model = new Regression(features, targets)
        {
            Intercept = intercept,
            RowWeights = rowWeights,
            PenaltyWeights = penaltyWeights,
        };

        RegressionFit fit = model.Fit(new Squared(), new L1(Lambda), null, Token);

        double[] pull = [.. targets.Minus(fit.Predict(features)).Zip(rowWeights, (r, w) => r * w / rowWeights.Sum())];
        Assert.Equal(0, intercept ? pull.Sum() : fit.Intercept, 1e-6);
        Assert.InRange(fit.Nonzeros, 5, columns - 1);
        Assert.All(fit.Coefficients, (coefficient, j) =>
        {
            double slope = pull.Select((value, i) => value * features[i, j]).Sum(), bound = Lambda * penaltyWeights[j];
            double allowed = coefficient == 0 ? Math.Clamp(slope, -bound, bound) : Math.Sign(coefficient) * bound;
            Assert.Equal(allowed, slope, 1e-6);
        });
    }

    [Fact]
    public void McpFindsPlantedColumnsAmongMoreColumnsThanRows() => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        (DenseMatrix features, double[] targets) = Data.Linear(seed, rows: 70, columns: 200, active: 8, noise: 0.1);

        RegressionFit fit = new Regression(features, targets).Fit(new Squared(), new Mcp(0.1), null, Token);

        Model(1, [2, -2, 2, -2, 2, -2, 2, -2, .. new double[192]], fit, 0.1);
    });

    [Fact]
    public void WholeWeightsAreRepeatedRows()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(seed: 4, rows: 30, columns: 6, active: 2, noise: 1);
        int[] repeated = [.. Enumerable.Range(0, 30).SelectMany(row => Enumerable.Repeat(row, row % 3))];
        var weighted = new Regression(features, targets)
        {
            Standardize = true,
            RowWeights = [.. Enumerable.Range(0, 30).Select(row => row % 3 * 1.0)],
        };
        var copied = new Regression(features.SelectRows(repeated), [.. repeated.Select(row => targets[row])])
        {
            Standardize = true,
        };

        RegressionFit expected = copied.Fit(new Huber(), new L1(0.1), null, Token);
        RegressionFit fit = weighted.Fit(new Huber(), new L1(0.1), null, Token);

        Optimum(expected.Result.Objective, fit.Result);
        Model(expected.Intercept, expected.Coefficients, fit, 1e-5);
    }

    [Fact]
    public void StandardizingIgnoresUnitsAndConstantColumns()
    {
        (DenseMatrix plain, double[] targets) = Data.Linear(seed: 5, rows: 50, columns: 3, active: 2, noise: 1);
        DenseMatrix odd = Data.Dense(50, 5, (i, j) => j switch
        {
            0 => plain[i, 0] * 1e6,
            1 => plain[i, 1] * 1e-6,
            2 => plain[i, 2] + 1e4,
            3 => 0.1,
            _ => 0,
        });

        RegressionFit expected = new Regression(plain, targets) { Standardize = true }
            .Fit(new Squared(), new Scad(0.05), null, Token);
        RegressionFit fit = new Regression(odd, targets) { Standardize = true }
            .Fit(new Squared(), new Scad(0.05), null, Token);

        Close(expected.Predict(plain), fit.Predict(odd), 1e-5);
        Assert.Equal([0, 0], fit.Coefficients[3..]);
    }
}
