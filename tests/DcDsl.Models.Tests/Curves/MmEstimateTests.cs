using static DcDsl.Models.Tests.Curves.Simulated;

namespace DcDsl.Models.Tests.Curves;

public partial class MmEstimateTests
{
    // R's lmrob: the scale, the intercept and the slopes.
    [Theory]
    [InlineData("stars", new[] { 0.471458, -4.969388, 2.253161 })]
    [InlineData("hbk", new[] { 0.789173, -0.189616, 0.085274, 0.041013, -0.053713 })]
    [InlineData("stackloss", new[] { 1.912355, -41.524616, 0.938845, 0.579553, -0.112922 })]
    [InlineData("phones", new[] { 2.128950, -52.423502, 1.100957 })]
    public void ItIsTheEstimateOfLmrob(string name, double[] expected)
    {
        double[][] rows = SharedData.Rows($"{name}.csv");

        (MmEstimate estimate, double[] x) = Fit([.. rows.Select(row => row[..^1])], [.. rows.Select(row => row[^1])]);

        Assert.Equal(SolveStatus.Converged, estimate.Result.Status);
        Digits(expected, [estimate.Scale, x[^1], .. x[..^1]]);
        Digits(name == "stars" ? [0.769061, 3.410035] : [], name == "stars" ? estimate.Uncertainty.StandardErrors : []);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void ItScalesWithTheUnitsAndResistsLeverage(double unit)
    {
        Simulated random = new(1);
        double[][] rows =
            [.. Enumerable.Range(0, 100).Select(i => new[] { random.Normal() + (i < 30 ? 9 : 0), i % 7 == 0 ? 1 : 0 })];
        double[] y = [.. rows.Select((row, i) => (i < 30 ? 0 : 1 + (2 * row[0]) - row[1]) + (0.1 * random.Normal()))];

        (MmEstimate plain, double[] x) = Fit(rows, y);
        (MmEstimate scaled, double[] inUnits) = Fit(rows, Array.ConvertAll(y, value => unit * value));

        Close([2, -1, 1], x, 0.1);
        Digits([unit * plain.Scale, .. x.Select(value => unit * value)], [scaled.Scale, .. inUnits]);
    }

    [Fact]
    public void AnExactFitOfMostRowsHasNoScale()
    {
        double[][] rows = [.. Enumerable.Range(0, 20).Select(i => new[] { i / 7.0 })];

        (MmEstimate estimate, double[] x) =
            Fit(rows, [.. rows.Select((row, i) => 0.1 + (0.3 * row[0]) + (i % 3 == 0 ? i + 1 : 0))]);

        Close([0, 0.3, 0.1], [estimate.Scale, .. x], 1e-11);
        Assert.Equal((SolveStatus.Converged, 13), (estimate.Result.Status, estimate.Uncertainty.RowsUsed));
    }

    [Fact]
    public void OfExactFitsItKeepsTheOneThatFitsRareDummiesToo() => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        Simulated random = new(seed);
        double[][] rows = [.. Enumerable.Range(0, 60).Select(i => new[] { random.Normal(), In(i, 0), In(i, 1) })];
        double[] y =
        [
            .. rows.Select((row, i) =>
                1 + (2 * row[0]) + (3 * row[1]) - (4 * row[2]) + (i % 5 < 2 && i < 30 ? random.Between(10, 20) : 0)),
        ];

        Close([2, 3, -4, 1], Fit(rows, y).Item2, 1e-9);

        static double In(int row, int group) => row / 5 == group ? 1 : 0;
    });

    private static (MmEstimate, double[]) Fit(double[][] rows, double[] y)
    {
        double[] x = new double[rows[0].Length + 1];
        return (new MmEstimator(new Linear(new DenseMatrix(rows), y)).Solve(x), x);
    }

    [DcProblem, AffineMap(Intercept = true), Tukey]
    private sealed partial class Linear;
}
