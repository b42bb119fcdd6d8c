using System.Globalization;
using System.Runtime.CompilerServices;

namespace DcDsl.Models.Tests;

/// <summary>The standard errors of a regression.</summary>
public class RegressionErrorTests
{
    [Theory, InlineData(false), InlineData(true)]
    public void AirqualityAgreesWithLm(bool standardize)
    {
        string[][] rows = [.. Cells("airquality.csv").Where(row => row[..4].All(cell => cell is not ("NA" or "")))];
        DenseMatrix features = Data.Dense(rows.Length, 3, (i, j) => Number(rows[i][j + 1]));
        var model = new Regression(features, [.. rows.Select(row => Number(row[0]))]) { Standardize = standardize };

        Uncertainty found = Errors(model, new Squared());

        Ratios([0.023186, 0.654407, 0.253530, 23.054724], found.StandardErrors, 5e-5);
        Assert.Equal((UncertaintyMethod.Classical, 107), (found.Method, found.DegreesOfFreedom));
    }

    [Theory, InlineData(false), InlineData(true)]
    public void SaHeartAgreesWithGlm(bool standardize)
    {
        (DenseMatrix features, double[] labels) = Data.Table("SAheart.csv");

        Ratios(
            [0.005730, 0.026603, 0.059662, 0.029289, 0.227894, 0.012320, 0.044248, 0.004483, 0.012130, 1.308260],
            Errors(new Regression(features, labels) { Standardize = standardize }, new Logistic()).StandardErrors,
            1e-4);
    }

    [Fact]
    public void WarpbreaksAgreesWithGlm()
    {
        string[][] rows = Cells("warpbreaks.csv");
        DenseMatrix features = Data.Dense(rows.Length, 3, (i, j) => rows[i].Contains($"\"{"BMH"[j]}\"") ? 1 : 0);
        var model = new Regression(features, [.. rows.Select(row => Number(row[0]))]);

        Ratios([0.051571, 0.060266, 0.063959, 0.045411], Errors(model, new Poisson()).StandardErrors, 5e-5);
    }

    /// <summary>The log-mean of a group has the variance 1 over its weighted total count.</summary>
    [Fact]
    public void ZeroCountsAndRowWeightsEnterTheInformation()
    {
        var model = new Regression(new DenseMatrix(7, 1, [0, 0, 0, 1, 1, 1, 1]), [0, 2, 3, 0, 0, 4, 50])
        {
            RowWeights = [2, 1, 3, 1, 5, 2, 0],
            Standardize = true,
        };

        Uncertainty found = Errors(model, new Poisson(3));

        Assert.Equal(UncertaintyMethod.Classical, found.Method);
        Ratios([(1 / 11.0) + (1 / 8.0), -1 / 11.0, -1 / 11.0, 1 / 11.0], [.. found.Covariance.Cast<double>()], 1e-5);
    }

    /// <summary>With most counts 0, most of the noise is in how many are.</summary>
    [Theory, InlineData(UncertaintyMethod.Sandwich, 1e-4), InlineData(UncertaintyMethod.Bootstrap, 0.2)]
    public void RareCountsHaveTheErrorOfTheirMean(UncertaintyMethod method, double tolerance)
    {
        double[] counts = [.. Enumerable.Range(0, 200).Select(i => i % 4 == 0 ? 1.0 : 0)];
        var model = new Regression(Data.Dense(200, 1, (_, _) => 1), counts) { Intercept = false };

        Uncertainty found = Errors(model, new Poisson(), new() { Method = method });

        Ratios([Math.Sqrt(3 / 199.0)], found.StandardErrors, tolerance);
    }

    [Fact]
    public void RowWeightsArePrecisions()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(1, 30, 2, 2, 1);
        double[] roots = [.. Enumerable.Range(0, 30).Select(i => 1.0 + (i % 3))];
        Regression weighted = new(features, targets) { RowWeights = [.. roots.Select(r => r * r)], Standardize = true };
        Regression scaled = new(
            Data.Dense(30, 3, (i, j) => roots[i] * (j < 2 ? features[i, j] : 1)),
            [.. targets.Zip(roots, (y, root) => y * root)])
        { Intercept = false };

        Ratios(Errors(scaled, new Squared()).StandardErrors, Errors(weighted, new Squared()).StandardErrors, 1e-7);
    }

    [Fact]
    public void ARefitHasTheErrorsOfTheRowsThatItKept()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(2, 40, 2, 2, 0.5);
        (targets[3], targets[20]) = (80, -90);
        var model = new Regression(features, targets) { Standardize = true };
        RegressionFit refit = model.Refit(model.Fit(new L1(), null, Token), 2.5, null, Token);
        int[] kept = [.. Enumerable.Range(0, 40).Except(refit.IgnoredRows)];
        var clean = new Regression(features.SelectRows(kept), [.. kept.Select(row => targets[row])]);

        Ratios(
            Errors(clean, new Squared()).StandardErrors,
            model.EstimateUncertainty(refit, null, Token).StandardErrors,
            1e-7);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void ACoefficientOnABoundIsTakenAsKnown(bool standardize)
    {
        (DenseMatrix features, double[] targets) = Data.Linear(3, 20, 2, 2, 0.5);
        var model = new Regression(features, targets) { Upper = [0.3, 9], Standardize = standardize };
        Uncertainty rest =
            Errors(new(features.SelectColumns([1]), targets.Minus(features.Times([0.3, 0]))), new Squared());

        RegressionFit fit = model.Fit(new Squared(), null, Token);
        Uncertainty found = model.EstimateUncertainty(fit, null, Token);

        Assert.Equal([NoErrorReason.Constrained, NoErrorReason.None, NoErrorReason.None], found.Reasons);
        Ratios(rest.StandardErrors, found.StandardErrors[1..], 1e-7);
        Assert.Equal(18, found.DegreesOfFreedom);
        Assert.Equal(rest.ResidualScale, fit.ResidualScale, 1e-7);
    }

    [Fact]
    public void ChosenOrShrunkCoefficientsHaveNone()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(4, 30, 3, 2, 0.5);
        var model = new Regression(features, targets);
        var unweighted = new Regression(features, targets) { PenaltyWeights = [0, 0, 0] };
        RegressionFit[] path = model.Path(new Squared(), lambda => new L1(lambda), [0.1, 0], null, Token);

        Assert.Equal(NoErrorReason.Penalised, Reason(model, path[0]));
        Assert.Equal(NoErrorReason.None, Reason(model, path[1]));
        Assert.Equal(NoErrorReason.Penalised, Reason(model, model.FitAtMost(0, new Squared(), null, Token)));
        Assert.Equal(NoErrorReason.Penalised, Reason(unweighted, unweighted.FitAtMost(2, new Squared(), null, Token)));
        Assert.Equal(NoErrorReason.None, Reason(model, model.FitAtMost(3, new Squared(), null, Token)));

        static NoErrorReason Reason(Regression model, RegressionFit fit) =>
            Assert.Single(model.EstimateUncertainty(fit, null, Token).Reasons.Distinct());
    }

    [Theory, InlineData(UncertaintyMethod.Classical), InlineData(UncertaintyMethod.Bootstrap)]
    public void SeparableClassesHaveNone(UncertaintyMethod method)
    {
        var model = new Regression(new DenseMatrix(4, 1, [-2, -1, 1, 2]), [0, 0, 1, 1]);

        Assert.DoesNotContain(NoErrorReason.None, Errors(model, new Logistic(), new() { Method = method }).Reasons);
    }

    [Fact]
    public void WhatWouldBeInOtherUnitsOrOfOtherDataIsRefused()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(5, 20, 2, 2, 0.5);
        var model = new Regression(features, targets) { Standardize = true };
        RegressionFit fit = model.Fit(new Squared(), new Ball(1), null, Token);

        Refusal("standardised", () => model.EstimateUncertainty(fit, null, Token));
        Refusal("another model", () => new Regression(features, targets).EstimateUncertainty(fit, null, Token));
    }

    [Fact]
    public void AFitDoesNotKeepItsDataAlive()
    {
        (RegressionFit fit, WeakReference features) = FitAndForget();
        GC.Collect();

        Assert.False(features.IsAlive);
        GC.KeepAlive(fit);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (RegressionFit, WeakReference) FitAndForget()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(6, 20, 2, 2, 0.5);
        return (new Regression(features, targets).Fit(new Squared(), null, Token), new WeakReference(features));
    }

    private static Uncertainty Errors<TLoss>(Regression model, TLoss loss, UncertaintyOptions? options = null)
        where TLoss : struct, IPenalty<TLoss> =>
        model.EstimateUncertainty(model.Fit(loss, null, Token), options, Token);

    private static void Ratios(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs((b / a) - 1) <= tolerance);

    private static string[][] Cells(string name) =>
        [.. File.ReadLines(SharedData.PathOf(name)).Skip(1).Select(line => line.Split(','))];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
