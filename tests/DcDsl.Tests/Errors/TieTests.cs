using DcDsl.Tests.Adaptive;
using static DcDsl.NoErrorReason;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Errors;

/// <summary>Errors under equalities, against those of the fit with the ties substituted.</summary>
public partial class TieTests
{
    [Theory]
    [InlineData(UncertaintyMethod.Classical)]
    [InlineData(UncertaintyMethod.Sandwich)]
    public void TiesActAsASubstitution(UncertaintyMethod method)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            // x = (u, Mu) in units that span decades, and the last tie is stated twice.
            var random = new Simulation(seed);
            (int free, int tied) = (1 + (seed % 3), 1 + (seed % 4));
            double[] units = Fill(free + tied, _ => Math.Pow(10, 2 * random.Normal()));
            double[][] map = random.Rows(tied, free), whole = [.. Fits.Square(free, (j, k) => j == k ? 1 : 0), .. map];
            (double[][] a, double[] y) = random.Plane(30, free + tied);
            double[][] ties = [.. map.Select(
                (row, t) => Fill(free + tied, j => (j < free ? row[j] : j == free + t ? -1 : 0) * units[j]))];
            Tied<Squared> problem = new(
                new DenseMatrix([.. a.Select(row => Fill(row.Length, j => row[j] * units[j]))]), y,
                new DenseMatrix([.. ties, ties[^1]]), new double[tied + 1], new());
            OnAffine<Squared> reduced = new(
                new DenseMatrix([.. a.Select(row => Fill(free, k => row.Select((c, j) => c * whole[j][k]).Sum()))]),
                y, new(), intercept: false);
            double[] u = Fits.Answer(reduced), x = Fill(free + tied, j => Times(whole, u)[j] / units[j]);

            Uncertainty found = Fits.At(problem, x, new() { Method = method });

            Uncertainty expected = Fits.At(reduced, u, new() { Method = method });
            Fits.AssertCovariance(Fits.Square(x.Length, Entry), found, 1e-8);
            Assert.Equal(30 - free, found.DegreesOfFreedom);

            double Entry(int j, int k) => whole[j].SelectMany((left, b) =>
                whole[k].Select((right, c) => left * expected.Covariance[b, c] * right)).Sum() / units[j] / units[k];
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(2500)]
    public void ATieCanSettleWhatTheRowsLeaveFree(int levels)
    {
        // A mean and the effect of each level, which add up to 0. Each level has two rows, 1 from its own mean.
        int[] starts = [.. Enumerable.Range(0, (2 * levels) + 1).Select(i => 2 * i)];
        int[] columns = [.. Enumerable.Range(0, 2 * levels).SelectMany(i => new[] { 0, 1 + (i / 2) })];
        double[] x = Fill(levels + 1, j => j == 0 ? 5 : j - ((levels + 1) / 2.0));
        Tied<Squared> problem = new(
            SparseMatrix.FromCompressedRows(2 * levels, levels + 1, starts, columns, Fill(4 * levels, _ => 1)),
            Fill(2 * levels, i => 5 + x[1 + (i / 2)] + (i % 2 == 0 ? 1 : -1)),
            new DenseMatrix([Fill(levels + 1, j => j == 0 ? 0 : 1)]), [0], new());

        Uncertainty found = Fits.At(problem, x, new() { Unknowns = [0, 2] });

        Assert.Equal([None, NotChosen, None], found.Reasons[..3]);
        Assert.Equal(levels, found.DegreesOfFreedom);
        Expect.Close([1.0 / levels, 1 - (1.0 / levels)], [found.CovarianceOf(0, 0), found.CovarianceOf(2, 2)]);
    }

    [Fact]
    public void TiesThatFixAnUnknownOrLeaveOneFreeSaySo()
    {
        (double[][] a, double[] y) = new Simulation(1).Plane(30, 4);
        Tied<Squared> problem = new(
            new DenseMatrix([.. a.Select(row => row.Append(row[3]).ToArray())]), y,
            new DenseMatrix(2, 5, [1, 1, 0, 0, 0, 1, -1, 0, 0, 0]), [2, 0], new());

        Fits.AssertReasons(Fits.Of(problem), Constrained, Constrained, None, Undetermined, Undetermined);
    }

    [Fact]
    public void TheBootstrapKeepsATieAndAPointOffTheMinimumHasNoErrors()
    {
        (double[][] a, double[] y) = new Simulation(2).Plane(150, 3);
        Tied<Huber> problem = new(new DenseMatrix(a), y, new DenseMatrix(1, 3, [1, 1, 0]), [2], new(2));
        double[] x = Fits.Answer(problem);

        Uncertainty drawn = Fits.At(problem, x, new() { Method = UncertaintyMethod.Bootstrap, Resamples = 100 });

        Fits.AssertRatios(Fits.At(problem, x).StandardErrors, drawn.StandardErrors, 0.25);
        Expect.Close(-drawn.Covariance[0, 0], drawn.Covariance[0, 1], 1e-8);
        Fits.AssertAll(NotAtMinimum, Fits.At(problem, [x[0] + 1, x[1] - 1, x[2]]));
    }

    [Fact]
    public void SharesHaveErrorsAndOneAtZeroIsHeld()
    {
        var random = new Simulation(3);
        double[][] a = random.Rows(50, 3);
        double[] y = Fill(50, i => (0.6 * a[i][0]) + (0.4 * a[i][1]) - a[i][2] + (0.1 * random.Normal()));
        OnAffine<Squared> reduced = new(
            new DenseMatrix(50, 1, Fill(50, i => a[i][0] - a[i][1])), Fill(50, i => y[i] - a[i][1]), new(), false);

        Uncertainty found = Fits.Of(new Shares(new DenseMatrix(a), y));

        Fits.AssertReasons(found, None, None, Constrained);
        Fits.AssertRatios(Fill(2, _ => Fits.Of(reduced).StandardErrors[0]), found.StandardErrors[..2], 1e-6);
    }

    [Fact]
    public void APointOnACircleMovesOnlyAlongIt()
    {
        var problem = new OnCircle([2.9, 3.1, 3.3, 2.7], [4.2, 3.8, 4.1, 3.9]);

        Uncertainty found = Fits.At(problem, [3, 4]);

        // The squares add up to 0.3, on seven degrees of freedom.
        double along = 0.3 / 7 / 4;
        Fits.AssertCovariance([[0.64 * along, -0.48 * along], [-0.48 * along, 0.36 * along]], found, 1e-9);
    }

    [DcProblem]
    private sealed partial class Tied<TLoss>
    {
        [LinearMap, Penalty(nameof(TLoss))]
        private static double Fit(double ax, double y) => ax - y;

        [LinearMap, EqualTo(0)]
        private static double Tie(double cx, double value) => cx - value;
    }

    [DcProblem, AffineMap, Squared]
    private sealed partial class Shares
    {
        [IdentityMap, Simplex]
        private static double Each(double x) => x;
    }

    [DcProblem]
    private sealed partial class OnCircle
    {
        [CurveMap(Parameters = 2), Squared]
        private static (double, double) Fit(ReadOnlySpan<double> p, double u, double v) => (p[0] - u, p[1] - v);

        [CurveMap(Parameters = 2), EqualTo(5)]
        private static (double, double) Radius(ReadOnlySpan<double> p) => (p[0], p[1]);
    }
}
