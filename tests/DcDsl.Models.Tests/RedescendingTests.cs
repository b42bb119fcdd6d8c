namespace DcDsl.Models.Tests;

/// <summary>The capped square, Cauchy's loss and Tukey's, against plain reweighted least squares.</summary>
public class RedescendingTests
{
    private const int Rows = 80;
    private const int Seeds = 12;
    private const double Noise = 0.1;

    public static MatrixTheoryData<string, double, double> Cases =>
        new(["capped", "cauchy", "tukey"], [1e-40, 1, 1e40], [0, 30, 1e12]);

    /// <summary>A fifth of the targets are wrong, and every other one of those rows has a wild feature too.</summary>
    [Theory, MemberData(nameof(Cases))]
    public void SearchAndSolveMatchReweightingFromTheTruth(string loss, double unit, double wild)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            (DenseMatrix features, double[] clean) = Data.Linear(seed, Rows, 3, 2, Noise);
            var random = new Random(seed + Seeds);
            int[] bad = random.Choose(Rows / 5, Rows);
            double[] y =
                [.. clean.Select((value, i) => value + (bad.Contains(i) ? 20 + (50 * random.NextDouble()) : 0))];
            DenseMatrix dirty =
                Data.Dense(Rows, 3, (i, j) => features[i, j] + (j == 1 && i % 2 == 0 && bad.Contains(i) ? wild : 0));
            double[] best = Reweight(loss, dirty, y, [2, -2, 0, 1]);
            double[] scaled = [.. y.Select(value => value * unit)];
            double[] start = [2.1 * unit, -1.95 * unit, 0.05 * unit, 0.9 * unit];

            (RegressionFit fit, SolveResult solved) = loss switch
            {
                "capped" => Run(new CappedSquared(ScaleOf(loss) * unit), dirty, scaled, start),
                "cauchy" => Run(new Cauchy(ScaleOf(loss) * unit), dirty, scaled, start),
                _ => Run(new Tukey(ScaleOf(loss) * unit), dirty, scaled, start),
            };

            // Cauchy's loss never levels off, so a wild feature can make a minimum lower than the one near the truth.
            double[] found = [.. fit.Coefficients.Append(fit.Intercept).Select(value => value / unit)];
            double[] settled = Reweight(loss, dirty, y, [.. found]);
            Expect.Optimum(Objective(best), solved);
            Expect.Optimum(Math.Min(Objective(best), Objective(settled)) / Rows, fit.Result);
            Expect.Close(loss == "cauchy" ? settled : best, found, 1e-3);
            IEnumerable<int> flat = Residuals(dirty, y, best).Index()
                .Where(row => Textbook(loss, row.Item).Weight == 0).Select(row => row.Index);
            Assert.Equal(flat, fit.IgnoredRows);
            Assert.Equal(Rows - fit.IgnoredRows.Length, fit.RowsUsed);

            double Objective(double[] x) => Residuals(dirty, y, x).Sum(r => Textbook(loss, r).Value) * unit * unit;
        }
    }

    [Fact]
    public void WideSparseFitLeavesOutTheOutliers()
    {
        (DenseMatrix features, double[] targets) = Data.Linear(3, 100, 120, 4, Noise);
        int[] bad = new Random(4).Choose(10, 100);
        Array.ForEach(bad, row => targets[row] += 40);

        RegressionFit fit = new Regression(features, targets).Fit(new Tukey(2), new L1(0.04), null, Expect.Token);

        Assert.Equal(SolveStatus.Converged, fit.Result.Status);
        Assert.Equal(bad, fit.IgnoredRows);
        Expect.Close([2, -2, 2, -2, .. new double[116]], fit.Coefficients, 0.15);
    }

    private static double ScaleOf(string loss) => (loss == "cauchy" ? 2.4 : 5) * Noise;

    private static (RegressionFit, SolveResult) Run<TLoss>(TLoss loss, DenseMatrix features, double[] y, double[] start)
        where TLoss : struct, IPenalty<TLoss> =>
    (
        new Regression(features, y).Fit(loss, null, Expect.Token),
        new RegressionProblem<TLoss, Squared>(features, y, loss, new Squared(0)).Solve(start, null, Expect.Token));

    private static (double Value, double Weight) Textbook(string loss, double r)
    {
        double c = ScaleOf(loss), u = r * r / (c * c);
        return loss switch
        {
            "capped" => u <= 1 ? (r * r / 2, 1) : (c * c / 2, 0),
            "cauchy" => (c * c / 2 * Math.Log(1 + u), 1 / (1 + u)),
            _ => u < 1 ? (c * c / 6 * (1 - Math.Pow(1 - u, 3)), Math.Pow(1 - u, 2)) : (c * c / 6, 0),
        };
    }

    private static double[] Residuals(DenseMatrix features, double[] y, double[] x) =>
        [.. features.Times(x[..^1]).Zip(y, (fitted, target) => fitted + x[^1] - target)];

    /// <summary>One unknown at a time, with fresh weights for each.</summary>
    private static double[] Reweight(string loss, DenseMatrix features, double[] y, double[] x)
    {
        for (int step = 0; step < 400; step++)
        {
            (int j, double slope, double curvature) = (step % x.Length, 0, 0);
            foreach ((int i, double r) in Residuals(features, y, x).Index())
            {
                double entry = j < features.Columns ? features[i, j] : 1, weight = Textbook(loss, r).Weight;
                (slope, curvature) = (slope + (weight * entry * r), curvature + (weight * entry * entry));
            }

            x[j] -= slope / curvature;
        }

        return x;
    }
}
