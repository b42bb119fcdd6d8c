namespace DcDsl.Models.Tests;

public class PoissonTests
{
    [Theory]
    [InlineData(0.05, 1, 0)]
    [InlineData(2, 1, 0)]
    [InlineData(2, 1e-9, 0)]
    [InlineData(2, 1e12, 0)]
    [InlineData(2, 1, 1.7e9)]
    [InlineData(200, 1, 0)]
    [InlineData(200, 1e6, 2000)]
    public void FitIsCertifiedAndSolvesTheScoreEquations(double mean, double unit, double offset)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            (DenseMatrix centred, double[] counts) = Simulate(seed, 400, 4, mean);
            DenseMatrix features = Data.Dense(400, 4, (i, j) => centred[i, j] + (j == 0 ? offset : 0));
            double[] y = [.. counts.Select(count => count * unit)];

            RegressionFit fit = new Regression(features, y).Fit(new Poisson(), null, Expect.Token);

            double[] means = fit.ExpectedCounts(features);
            Expect.Optimum(means.Zip(y, (mu, count) => mu - (count * Math.Log(mu))).Average(), fit.Result);
            Assert.NotNull(fit.Result.OptimalityGap);
            Assert.False(fit.IsSeparable);
            Assert.Equal(1, means.Sum() / y.Sum(), 1e-4);
            Assert.All(Score(centred, means, y), slope => Assert.Equal(0, slope / y.Average(), 1e-4));
        }
    }

    [Theory]
    [InlineData(120, 12, 1.5)]
    [InlineData(120, 12, 100)]
    [InlineData(40, 150, 1.5)]
    public void PathMeetsTheLassoConditions(int rows, int columns, double mean)
    {
        (DenseMatrix features, double[] counts) = Simulate(1, rows, columns, mean);
        var model = new Regression(features, counts);
        double[] lambdas = model.Lambdas(new Poisson(), 12);

        RegressionFit[] path = model.Path(new Poisson(), lambda => new L1(lambda), lambdas, null, Expect.Token);

        Expect.Close(new double[columns], path[0].Coefficients, 1e-6);
        Assert.NotEqual(0, model.Fit(new Poisson(), new L1(0.99 * lambdas[0]), null, Expect.Token).Nonzeros);
        foreach ((RegressionFit fit, double lambda) in path.Zip(lambdas))
        {
            Assert.Equal((SolveStatus.Converged, false), (fit.Result.Status, fit.IsSeparable));
            double[] slopes = Score(features, fit.ExpectedCounts(features), counts);
            foreach ((double w, double slope) in fit.Coefficients.Zip(slopes))
            {
                double allowed = w == 0 ? Math.Clamp(slope, -lambda, lambda) : -lambda * Math.Sign(w);
                Assert.Equal(allowed, slope, 1e-4 * lambdas[0]);
            }
        }
    }

    [Fact]
    public void LeavingOneOutScoresHalfTheDeviance()
    {
        // With λ this large, a row is predicted by the mean of the others.
        double[] counts = [0, 3, 1, 0, 7, 2];
        var model = new Regression(Data.Dense(6, 1, (i, _) => i), counts);

        CrossValidation scores =
            model.CrossValidate(new Poisson(), lambda => new L1(lambda), [100], 6, null, Expect.Token);

        double expected = counts.Average(y =>
            (13 - y) / 5 is var mu && y > 0 ? (y * Math.Log(y / mu)) - y + mu : mu);
        Assert.Equal(expected, scores.MeanLoss[0], 1e-5);
        Assert.Equal(SolveStatus.Converged, scores.Status);
    }

    [Fact]
    public void SubsetsAndNonconvexPenaltiesFindTheTrueColumns()
    {
        (DenseMatrix features, double[] counts) = Simulate(2, 500, 8, 2);
        var model = new Regression(features, counts);
        bool[] expected = [true, true, false, false, false, false, false, false];

        RegressionFit subset = model.FitAtMost(2, new Poisson(), null, Expect.Token);
        RegressionFit mcp = model.Fit(new Poisson(), new Mcp(0.3, 1), null, Expect.Token);

        Assert.Equal(expected, subset.Coefficients.Select(w => w != 0));
        Expect.Model(subset.Intercept, subset.Coefficients, mcp, 1e-3);
    }

    [Fact]
    public void WeightsActAsRepeatedRowsAndZeroHidesARow()
    {
        var weighted = new Regression(new DenseMatrix(5, 1, [0, 1, 2, 3, 1e9]), [0, 2, 0, 9, 4])
        {
            RowWeights = [2, 1, 1, 2, 0],
        };
        var repeated = new Regression(new DenseMatrix(6, 1, [0, 0, 1, 2, 3, 3]), [0, 0, 2, 0, 9, 9]);

        RegressionFit fit = weighted.Fit(new Poisson(3), null, Expect.Token);
        RegressionFit expected = repeated.Fit(new Poisson(), null, Expect.Token);

        Expect.Optimum(3 * expected.Result.Objective, fit.Result);
        Expect.Model(expected.Intercept, expected.Coefficients, fit, 1e-4);
        Assert.Equal(expected.RSquared, fit.RSquared, 1e-6);
        Assert.Equal(4, fit.RowsUsed);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void GroupOfZerosHasNoBestFitUntilItIsPenalised(int group)
    {
        DenseMatrix features = Data.Dense(8, 1, (i, _) => i < 4 ? group : 1 - group);
        var model = new Regression(features, [0, 0, 0, 0, 3, 0, 5, 2]);

        Assert.True(model.Fit(new Poisson(), null, Expect.Token).IsSeparable);
        Assert.False(model.Fit(new Poisson(), new L1(1e-4), null, Expect.Token).IsSeparable);
    }

    [Fact]
    public void BadCountsAreRefused()
    {
        var features = new DenseMatrix(3, 1, [1, 2, 3]);
        Expect.Refusal("targets[1] is -2", () => new Regression(features, [1, -2, 3]).Fit(new Poisson()));
        Expect.Refusal("Every count is 0", () => new Regression(features, [0, 0, 0]).Lambdas(new Poisson()));
        Expect.Refusal(
            "two counts above 0",
            () => new Regression(features, [0, 0, 4]).CrossValidate(new Poisson(), l => new L1(l), [1], 2));
    }

    /// <summary>The gradient of the mean loss.</summary>
    private static double[] Score(DenseMatrix features, double[] means, double[] counts) =>
    [
        .. Enumerable.Range(0, features.Columns)
            .Select(j => Enumerable.Range(0, features.Rows).Average(i => features[i, j] * (means[i] - counts[i]))),
    ];

    /// <summary>Counts of arrivals, whose mean the first two columns set.</summary>
    private static (DenseMatrix Features, double[] Counts) Simulate(int seed, int rows, int columns, double mean)
    {
        var random = new Random(seed);
        DenseMatrix features = Data.Dense(rows, columns, (_, _) => random.Normal());
        double[] counts = new double[rows];
        for (int i = 0; i < rows; i++)
        {
            double time = mean * Math.Exp((0.6 * features[i, 0]) - (0.5 * features[i, 1]));
            while ((time += Math.Log(1 - random.NextDouble())) > 0)
            {
                counts[i]++;
            }
        }

        return (features, counts);
    }
}
