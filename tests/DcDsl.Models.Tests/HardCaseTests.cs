namespace DcDsl.Models.Tests;

/// <summary>Ordinary regressions that are slow to converge. The optima are from HiGHS or a barrier method.</summary>
public class HardCaseTests
{
    [Fact]
    public void GroupsOfPowers()
    {
        const int Rows = 100;
        double[][] powers =
        [
            .. Enumerable.Range(1, Rows)
                .Select(i => Enumerable.Range(1, 6).Select(j => Math.Pow(i / 5.0, j)).ToArray()),
        ];
        double[] targets = [.. Enumerable.Range(1, Rows).Select(i => Math.Sin(i / 10.0) + (0.1 * Math.Sin(i * i)))];

        RegressionFit fit =
            new Regression(new DenseMatrix(powers), targets).Fit(new Squared(), new GroupNorm(2, 0.001), null, Token);

        Optimum(0.32700239 / Rows, fit.Result);
    }

    [Fact]
    public void AThousandDummiesBesideAnIncome()
    {
        const int Rows = 3000, Levels = 1000;
        int[] rows = [.. Enumerable.Range(0, Rows)];
        var features = SparseMatrix.FromTriplets(
            Rows,
            Levels + 1,
            [.. rows, .. rows],
            [.. rows.Select(row => row % Levels), .. rows.Select(_ => Levels)],
            [.. rows.Select(_ => 1.0), .. rows.Select(row => 5e4 * (1 + (0.3 * Math.Sin(row + 1))))]);
        double[] targets =
        [
            .. Enumerable.Range(1, Rows)
                .Select(i => Math.Round((3 * Math.Sin((i - 1) % Levels)) + Math.Sin(i) + (2 * Math.Sin(i * i)))),
        ];

        RegressionFit fit = new Regression(features, targets).Fit(new L1(), new L1(1e-4), null, Token);

        Optimum(3126.10947 / Rows, fit.Result);
    }
}
