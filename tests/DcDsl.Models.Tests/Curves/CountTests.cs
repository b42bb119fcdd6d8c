using DcDsl.Curves;
using static DcDsl.Models.Tests.Curves.Simulated;

namespace DcDsl.Models.Tests.Curves;

/// <summary>The likelihood of counts in generated problems, and in curves, which share its solver.</summary>
public partial class CountTests
{
    private static readonly double[] Photons = [52, 29, 21, 9, 8, 2, 3, 0];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(10, 1)]
    [InlineData(0, 0)]
    [InlineData(-5, 0.1)]
    public void TheAttributeGivesTheFiguresOfRsGlm(double height, double rate)
    {
        Decay problem = new(Grid(0, 7, 8), Photons);
        double[] x = [height, rate];

        SolveResult result = problem.Solve(x, null, Token);

        FitReport report = new(problem, x);
        Assert.Equal(SolveStatus.Converged, result.Status);
        Digits([52.83772, 0.545946, 6.12323, 0.057486], [.. x, .. problem.StandardErrors(x)], 2e-5);
        Digits(
            [4.934991, 4.934991, 4.934991, 4.934991],
            [report.Deviance, 2 * result.Objective, 2 * problem.Objective(x), 2 * problem.MeanTerm.FinalValue],
            1e-6);
        Digits([38.42588, 3.832024], [report.Aic, report.ChiSquare], 1e-5);
    }

    [Fact]
    public void ALinearMapTakesItsLinkFromTheFormula()
    {
        LogLinear problem = new(new DenseMatrix(8, 1, Grid(0, 7, 8)), Photons);
        double[] x = [0, 0], many = [0, 0, 0, 0];

        problem.Solve(x, null, Token);
        BatchResult fits = problem.SolveMany(many, null, new() { StandardErrors = true }, Token);

        Digits([-0.545946, 0.057486, 6.12323 / 52.83772], [x[0], .. problem.StandardErrors(x)]);
        Digits([-0.545946, 0.057486, 4.934991], [many[2], fits.StandardErrors[2], 2 * fits.Objectives[1]]);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(0.3, false)]
    [InlineData(0.3, true)]
    public void SpotsMeetTheConditionsOfALikeliestFitAloneAndInBatches(double background, bool isBounded)
    {
        const int Fits = 24;
        (Simulated random, double[] t) = (new(5), Grid(-12, 12, 49));
        double[][] frames = [.. Enumerable.Range(0, Fits).Select(
            fit => Array.ConvertAll(t, at => random.Count(((6 + fit) * Math.Exp(-at * at / 2)) + background)))];
        Spot problem = new(t, frames[0]);
        problem.SetBounds([0, -9, 0.1, isBounded ? 0 : -9], [99, 9, 9, 9]);
        double[] many = [.. frames.SelectMany(_ => new[] { 10, 0.3, 1.5, 0.5 })];

        BatchResult fits = problem.SolveMany(
            many, null, [.. frames.SelectMany(frame => frame)], new() { StandardErrors = true }, Token);

        foreach ((int fit, double[] y) in frames.Index())
        {
            double[] x = [10, 0.3, 1.5, 0.5];
            problem.SetData(t, y);
            SolveResult result = problem.Solve(x, null, Token);
            Uncertainty found = problem.EstimateUncertainty(x, null, Token);
            Assert.Equal((SolveStatus.Converged, SolveStatus.Converged), (result.Status, fits.Statuses[fit]));
            Close([result.Objective, result.Objective], [fits.Objectives[fit], HalfDeviance(x)], 1e-6);
            Assert.Equal(x[3] < 1e-6 ? NoErrorReason.Constrained : NoErrorReason.None, found.Reasons[3]);
            Digits(found.StandardErrors[..3], fits.StandardErrors.AsSpan(4 * fit, 3).ToArray(), 2e-3);
            for (int trial = 0; trial < 100; trial++)
            {
                double[] near = Array.ConvertAll(x, value => value + (random.Spanning(1e-6, 1e-2) * random.Normal()));
                near[3] = Math.Abs(near[3]);
                Assert.True(HalfDeviance(near) > result.Objective - 1e-6);
            }

            double HalfDeviance(double[] p) => t.Zip(y, (at, n) =>
                (p[0] * Math.Exp(-Math.Pow((at - p[1]) / p[2], 2) / 2)) + p[3] is var mean && n > 0
                    ? mean - n - (n * Math.Log(mean / n))
                    : mean).Sum();
        }
    }

    [Fact]
    public void ALineOfMeansMayEndAtZero()
    {
        (Simulated random, double[] t) = (new(77), Grid(0, 1, 15));
        for (int trial = 0; trial < 20; trial++)
        {
            double height = random.Spanning(3, 300);
            double[] y = Array.ConvertAll(t, at => random.Count(height * Math.Pow(1 - at, 3)));
            Problem[] problems =
            [
                new Identity(new DenseMatrix(15, 1, t), y),
                new Curve("a*t + b").WithLoss(new Poisson()).ToProblem(t, y),
            ];

            // The means at the two ends are at least 0, which the iteration of Richardson and Lucy keeps.
            (double first, double last) = (1, 1);
            for (int step = 0; step < 2000; step++)
            {
                double[] ratios = [.. t.Zip(y, (at, n) => n > 0 ? n / double.Lerp(first, last, at) : 0)];
                double right = ratios.Zip(t, (ratio, at) => ratio * at).Sum();
                (first, last) = (first * (ratios.Sum() - right) / 7.5, last * right / 7.5);
            }

            Assert.All(y.Sum() > 0 ? problems : [], problem =>
            {
                SolveResult result = problem.Solve([0.0, 1], null, Token);
                Assert.Equal(SolveStatus.Converged, result.Status);
                Close([problem.Objective([last - first, first])], [result.Objective], 1e-5);
            });
        }
    }

    [Fact]
    public void TheIntervalsOfABatchCoverTheTruthAsOftenAsTheySay()
    {
        const int Fits = 4000;
        (Simulated random, double[] t) = (new(11), Grid(0, 5, 30));
        double[] counts =
            [.. Enumerable.Range(0, 30 * Fits).Select(at => random.Count(6 * Math.Exp(-0.3 * t[at % 30])))];
        double[] x = [.. Enumerable.Range(0, 2 * Fits).Select(at => at % 2 == 0 ? 4 : 0.1)];

        BatchResult fits =
            new Decay(t, counts[..30]).SolveMany(x, null, counts, new() { StandardErrors = true }, Token);

        int covered = Enumerable.Range(0, Fits)
            .Count(k => Math.Abs(x[(2 * k) + 1] - 0.3) <= 1.96 * fits.StandardErrors[(2 * k) + 1]);
        Report($"batch of counts: intervals {100.0 * covered / Fits}%");
        Assert.InRange(covered, 0.93 * Fits, 0.97 * Fits);
    }

    [Fact]
    public void AStrayCountFarOutKeepsTheErrorsOfTheMoments()
    {
        double[] t = Grid(-30, 30, 121), y = Array.ConvertAll(t, at => Math.Round(300 * Math.Exp(-at * at / 2)));
        y[^31] = 1;
        Curve curve = new Curve("gaussian(t)").WithLoss(new Poisson());

        CurveFit fit = curve.Fit(t, y, cancellationToken: Token);
        CurveBatch batch = curve.FitMany(t, [.. y, .. y], [250, 0, 1.2], null, new() { StandardErrors = true }, Token);

        double error = fit["width"].Value / Math.Sqrt(y.Sum());
        Digits([error, error], [fit["centre"].StandardError, batch.StandardErrors[4]]);
    }

    [Fact]
    public void ABatchLeavesOutGapsAndRefusesOnlyTheFitWithANegativeCount()
    {
        Decay problem = new(Grid(0, 7, 8), Photons), shorter = new(Grid(0, 6, 7), Photons[..7]);
        (float[] x, double[] expected) = ([40, 1, 40, 1, 40, 1], [40, 1]);
        float[] counts = [.. Enumerable.Range(0, 24).Select(at => (float)Photons[at % 8])];
        (counts[15], counts[23]) = (float.NaN, -1);

        BatchResult fits = problem.SolveMany(x, null, counts, new() { StandardErrors = true }, Token);

        Assert.Equal([SolveStatus.Converged, SolveStatus.Converged, SolveStatus.NotFinite], fits.Statuses);
        Digits([4.934991 / 2, shorter.Solve(expected, null, Token).Objective], fits.Objectives[..2], 1e-3);
        Digits([6.12323, 0.057486, .. shorter.StandardErrors(expected)], fits.StandardErrors[..4], 1e-3);
        Assert.Contains("counts[1] is -2", Assert.Throws<ArgumentException>(() => new Decay([0, 1], [1, -2])).Message);
        Assert.Throws<ArgumentException>(() => shorter.SetData(Grid(0, 6, 7), Grid(5, -1, 7)));
    }

    [Fact]
    public void GroupsWithNoBackgroundShareTheirWidth()
    {
        double[] t = [.. Grid(-10, 10, 41), .. Grid(-10, 10, 41)];
        double[] y = [.. t.Select((at, row) => Math.Round((10 + row) * Math.Exp(-at * at / 2)))];
        string[] groups = [.. t.Select((_, row) => row < 41 ? "a" : "b")];
        Curve plain = new Curve("h*exp(-(t/s)^2/2)").WithLoss(new Poisson());

        CurveFit[] fits = new Curve("h*exp(-(t/s)^2/2) + b").WithLoss(new Poisson())
            .FitGroups(t, y, groups, ["s"], [20, 1.5, 0.5], cancellationToken: Token);

        Estimate expected = plain.FitGroups(t, y, groups, ["s"], [20, 1.5], cancellationToken: Token)[1]["s"];
        Assert.Equal((SolveStatus.Converged, NoErrorReason.Constrained), (fits[1].Status, fits[1]["b"].Reason));
        Digits([expected.Value, expected.StandardError], [fits[1]["s"].Value, fits[1]["s"].StandardError], 1e-3);
    }

    [DcProblem]
    private sealed partial class Decay
    {
        [CurveMap(Parameters = 2), Poisson]
        private static double Mean(ReadOnlySpan<double> p, double t) => p[0] * Math.Exp(-p[1] * t);
    }

    [DcProblem]
    private sealed partial class LogLinear
    {
        [LinearMap(Intercept = true), Poisson]
        private static double Mean(double score) => Math.Exp(score);
    }

    [DcProblem]
    private sealed partial class Identity
    {
        [LinearMap(Intercept = true), Poisson]
        private static double Mean(double score) => score;
    }

    [DcProblem]
    private sealed partial class Spot
    {
        [CurveMap(Parameters = 4), Poisson]
        private static double Mean(ReadOnlySpan<double> p, double t) =>
            (p[0] * Math.Exp(-Math.Pow((t - p[1]) / p[2], 2) / 2)) + p[3];
    }
}
