namespace DcDsl.Models.Tests;

public class SubsetTests
{
    [Theory]
    [InlineData(1, 58.91478405)]
    [InlineData(2, 51.74217602)]
    [InlineData(3, 46.56843644)]
    [InlineData(4, 45.59547217)]
    [InlineData(5, 44.4366818)]
    public void FindsTheBestSubsetsOfProstate(int size, double sumOfSquares)
    {
        (DenseMatrix features, double[] targets) = Data.Table("prostate.csv", columns: 8);

        RegressionFit fit = new Regression(features, targets).FitAtMost(size, new Squared(), null, Token);

        Assert.Equal(size, fit.Nonzeros);
        Optimum(sumOfSquares / (2 * 97), fit.Result);
        Assert.Equal(sumOfSquares, fit.Predict(features).Minus(targets).SumOfSquares(), 1e-6 * sumOfSquares);
    }

    [Fact]
    public void MatchesEnumerationOnCorrelatedColumns()
    {
        int matches = Enumerable.Range(0, 40).Count(seed =>
        {
            var random = new Random(seed);
            double[] common = random.Normals(40);
            DenseMatrix features = Data.Dense(40, 10, (i, _) => common[i] + random.Normal());
            double[] targets = [.. features.Times(random.Normals(10)).Select(y => y + random.Normal())];
            double best = (
                from a in Enumerable.Range(0, 10)
                from b in Enumerable.Range(0, a)
                from c in Enumerable.Range(0, b)
                select new Regression(features.SelectColumns([c, b, a]), targets).Fit(new Squared(), null, Token))
                .Min(fit => fit.Result.Objective);

            RegressionFit found = new Regression(features, targets).FitAtMost(3, new Squared(), null, Token);
            return found.Result.Objective <= best * (1 + 1e-6);
        });

        Report($"{matches} of 40");
        Assert.Equal(40, matches);
    }

    [Fact]
    public void FindsAPlantedSubsetAmongMoreColumnsThanRows()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(seed: 9, rows: 80, columns: 400, active: 6, noise: 0.1);

        RegressionFit fit = new Regression(features, targets).FitAtMost(6, new Squared(), null, Token);

        Model(1, [2, -2, 2, -2, 2, -2, .. new double[394]], fit, 0.1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(9)]
    public void NeverExceedsTheBound(int size)
    {
        (DenseMatrix plain, double[] targets) = Data.Linear(seed: 10, rows: 40, columns: 3, active: 3, noise: 1);
        DenseMatrix twins = Data.Dense(40, 6, (i, j) => plain[i, j / 2]);
        var model = new Regression(twins, targets) { PenaltyWeights = [0, 0, 0, 0, 1, 1] };
        var published = new Regression(twins, targets) { Schedule = new PowerSchedule() };

        RegressionFit[] fits =
        [
            model.FitAtMost(size, new Squared(), null, Token),
            model.FitAtMost(size, new L1(), new L1(0.01), null, Token),
            model.FitAtMost(size, new Squared(), new SolveOptions { MaxIterations = 1 }, Token),
            published.FitAtMost(size, new Squared(), new SolveOptions { MaxIterations = 200 }, Token),
            new Regression(twins, [.. targets.Select(y => y > 1 ? 1.0 : 0)])
                .FitAtMost(size, new Logistic(), null, Token),
        ];

        Assert.All(fits, fit => Assert.InRange(fit.Nonzeros, Math.Min(size, 1), size));
    }
}
