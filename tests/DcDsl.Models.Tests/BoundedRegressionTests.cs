namespace DcDsl.Models.Tests;

/// <summary>Bounds on the coefficients, through every kind of fit.</summary>
public class BoundedRegressionTests
{
    private const double None = double.PositiveInfinity;

    [Theory, InlineData(false), InlineData(true)]
    public void NonnegativeProstateAgreesWithNnls(bool standardize)
    {
        (DenseMatrix features, double[] targets) = Data.Table("prostate.csv", 8);
        var model = new Regression(features, targets) { Lower = new double[8], Standardize = standardize };

        RegressionFit fit = model.Fit(new Squared(), null, Token);

        Optimum(0.2332862252, fit.Result);
        Model(-0.529634, [0.510502, 0.551385, 0, 0.071781, 0.652558, 0, 0.017415, 0.002125], fit, 1e-5);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void StacklossInABoxAgreesWithHighs(bool standardize)
    {
        (DenseMatrix features, double[] targets) = Data.Table("stackloss.csv");
        Regression model = new(features, targets)
        {
            Lower = [0, 0, 0],
            Upper = [0.7, 0.7, 0.7],
            Standardize = standardize,
        };

        RegressionFit fit = model.Fit(new L1(), null, Token);

        Optimum(46.77619048 / 21, fit.Result);
        Assert.All(fit.Coefficients, value => Assert.InRange(value, 0, 0.7));
    }

    [Fact]
    public void ActiveBoundsComeBackExactlyFromStandardisedColumns()
    {
        var random = new Random(1);
        for (int seed = 0; seed < 30; seed++)
        {
            (DenseMatrix features, double[] targets) = Data.Linear(seed, 50, 3, 2, 0.1);
            double[] ends = [random.NextDouble(), -random.NextDouble(), random.NextDouble() / 7];
            Regression model = new(features, targets)
            {
                Lower = [-None, ends[1], ends[2]],
                Upper = [ends[0], None, ends[2]],
                Standardize = true,
            };

            Assert.Equal(ends, model.Fit(new Squared(), new L1(0.01), null, Token).Coefficients);
        }
    }

    [Theory]
    [InlineData(0, None, false)]
    [InlineData(0, None, true)]
    [InlineData(-None, 0, true)]
    [InlineData(0.25, None, true)]
    [InlineData(-3, -0.5, false)]
    public void PathBeginsWhereTheFirstCoefficientLeavesItsBound(double lower, double upper, bool standardize)
    {
        (DenseMatrix features, double[] noise) = Data.Linear(2, 80, 4, 0, 0.3);
        double sign = lower >= 0 ? 1 : -1, rest = Math.Clamp(0, lower, upper);
        double[] targets = features.Times([-5 * sign, 2 * sign, sign, 0]).Minus(noise);
        Regression model = new(features, targets)
        {
            Lower = [lower, lower, lower, lower],
            Upper = [upper, upper, upper, upper],
            Standardize = standardize,
        };
        double first = model.Lambdas(new Squared())[0];

        RegressionFit[] path = model.Path(new Squared(), lambda => new L1(lambda), [first, 0.999 * first], null, Token);

        Assert.Equal([0, 1], path.Select(fit => fit.Coefficients.Count(value => value != rest)));
    }

    [Fact]
    public void EveryFoldKeepsTheBounds()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(3, 60, 2, 2, 0.1);
        var held = new Regression(features, targets) { Lower = [0, 0], Upper = [None, 0] };
        var reduced = new Regression(features.SelectColumns([0]), targets);

        Close(Losses(reduced), Losses(held), 1e-6);

        static double[] Losses(Regression model) =>
            model.CrossValidate(new Squared(), lambda => new L1(lambda), [1, 0.1], 4, null, Token).MeanLoss;
    }

    [Fact]
    public void RobustFitAndItsRefitKeepTheBounds()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(4, 60, 2, 2, 0.2);
        targets[7] += 100;
        var model = new Regression(features, targets) { Upper = [1.9, None], Standardize = true };

        RegressionFit robust = model.Fit(new TrimmedL1(3), null, Token), refit = model.Refit(robust, 3, null, Token);

        Assert.Equal((1.9, 1.9), (robust.Coefficients[0], refit.Coefficients[0]));
        Assert.Contains(7, refit.IgnoredRows);
        Assert.Equal(-2, refit.Coefficients[1], 0.1);
    }

    [Fact]
    public void BestSubsetIsTheBestThatTheBoundsAllow()
    {
        (DenseMatrix features, double[] noise) = Data.Linear(5, 80, 5, 0, 0.1);
        double[] targets = features.Times([-5, 0, 2, 1, 0]).Minus(noise);
        var model = new Regression(features, targets) { Lower = new double[5], Upper = [9, 9, 1.5, 9, 9] };
        var forced = new Regression(features, targets) { Lower = [0, 0, 0, 1, 0] };

        Assert.Equal([0, 0, 1.5, 0, 0], model.FitAtMost(1, new Squared(), null, Token).Coefficients);
        Refusal("Lower[3]", () => forced.FitAtMost(1, new Squared(), null, Token));
    }

    [Theory]
    [InlineData(-None, 2, false)]
    [InlineData(0, None, true)]
    public void OnlyABoundInItsWayStopsASeparation(double lower, double upper, bool runsAway)
    {
        var model = new Regression(new DenseMatrix(4, 1, [-2, -1, 1, 2]), [0, 0, 1, 1])
        {
            Lower = [lower],
            Upper = [upper],
        };

        RegressionFit fit = model.Fit(new Logistic(), null, Token);

        Assert.Equal(runsAway, fit.IsSeparable);
        Assert.Equal(!runsAway, fit is { Coefficients: [2], Result.Status: SolveStatus.Converged });
    }

    [Fact]
    public void ABoundOnOneColumnDoesNotHideThatAnotherSeparates()
    {
        var features = new DenseMatrix(4, 2, [-2, -1, -1, -3, 1, 1, 2, 1]);
        var model = new Regression(features, [0, 0, 1, 1]) { Lower = [0.5, -None], Upper = [0.5, None] };

        Assert.True(model.Fit(new Logistic(), null, Token).IsSeparable);
    }

    [Theory]
    [InlineData(-10, None, false)]
    [InlineData(-None, 0, true)]
    public void OnlyABoundInItsWayHoldsAGroupOfZeroCounts(double lower, double upper, bool runsAway)
    {
        var model = new Regression(new DenseMatrix(5, 1, [0, 0, 0, 1, 1]), [3, 5, 4, 0, 0])
        {
            Lower = [lower],
            Upper = [upper],
        };

        RegressionFit fit = model.Fit(new Poisson(), null, Token);

        Assert.Equal(runsAway, fit.IsSeparable);
        Assert.Equal(!runsAway, fit is { Coefficients: [-10], Result.Status: SolveStatus.Converged });
    }

    [Fact]
    public void FixingOneOfTwoEqualColumnsSettlesTheOther()
    {
        var features = new DenseMatrix(4, 2, [1, 1, 2, 2, 3, 3, 5, 5]);
        var loose = new Regression(features, [3, 6, 9, 15]) { Lower = [-9, -9] };
        var held = new Regression(features, [3, 6, 9, 15]) { Lower = [1, -9], Upper = [1, 9] };

        RegressionFit fit = held.Fit(new Squared(), null, Token);

        Close([1, 2], fit.Coefficients, 1e-7);
        Assert.Empty(fit.DependentColumns);
        Assert.Equal([0, 1], loose.Fit(new Squared(), null, Token).DependentColumns);
    }

    [Theory]
    [InlineData(2, 1, "Lower[1] is 2 and Upper[1] is 1")]
    [InlineData(double.NaN, 1, "Lower[1] is NaN")]
    [InlineData(0, double.NaN, "Upper[1] is NaN")]
    [InlineData(None, None, "Lower[1] is Infinity")]
    public void BadBoundsAreNamedInEitherOrder(double lower, double upper, string words)
    {
        var features = new DenseMatrix(1, 2, [1, 2]);

        Refusal(words, () => new Regression(features, [1]) { Lower = [0, lower], Upper = [1, upper] });
        Refusal(words, () => new Regression(features, [1]) { Upper = [1, upper], Lower = [0, lower] });
        Refusal("Upper has 1 entries but needs 2", () => new Regression(features, [1]) { Upper = [upper] });
    }
}
