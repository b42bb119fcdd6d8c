using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

/// <summary>
/// Ordinary inputs on which a solver is apt to stop early, or never. The optima are from QR, HiGHS or a barrier method.
/// Where columns are huge, rounding is one unit in the last place of each product, times the slope of its row.
/// </summary>
public partial class HardCaseTests
{
    [Fact]
    public void PowersOfAYear()
    {
        double[][] rows = Table(25, 4, (i, j) => Math.Pow(2000 + i, j));
        double[] y = Series(25, i => Math.Sin(9 * i / 25) + (0.1 * Math.Sin(i * i)));
        AssertOptimum(0.1907659, new LinearFit<Squared>(new DenseMatrix(rows), y, new()), rounding: 4e-5);
    }

    [Fact]
    public void TwoTimestampsSecondsApartUnderASquaredLoss() =>
        AssertOptimum(2.4705675, TwoTimestamps(new Squared()), rounding: 2e-5);

    [Fact]
    public void TwoTimestampsSecondsApartUnderAnAbsoluteLoss() =>
        AssertOptimum(63.042412, TwoTimestamps(new L1()), rounding: 3e-4);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void MillisecondTimestampsInAnOperatorOrBesideAColumnOfOnes(bool asOperator)
    {
        double[][] rows =
            Table(100, asOperator ? 2 : 3, (i, j) => j == 1 ? 1.7e12 + (60 * i) : j == 2 ? Math.Sin(i) : 1);
        double[] y = Series(100, i => (0.1 * i) + Math.Sin(i) + (0.1 * Math.Sin(i * i)));
        LinearOperator matrix = asOperator ? new TableOperator(rows) : new DenseMatrix(rows);
        AssertOptimum(0.24217002, new LinearFit<Squared>(matrix, y, new(), intercept: asOperator), rounding: 8e-6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TrimmingDropsTheRowWhoseTimestampIsMissing(bool search)
    {
        double[][] rows = Table(100, 2, (i, j) => j == 2 ? Math.Sin(i) : i == 50 ? 0 : 1.7e9 + i);
        double[] y = Series(100, i => (0.1 * i) + Math.Sin(i) + (0.01 * Math.Sin(i * i)));
        var problem = new LinearFit<TrimmedL1>(new DenseMatrix(rows), y, new(k: 1));
        AssertOptimum(0.6106433, problem, search ? null : [0.05, 0, -8.5e7], rounding: 8e-6, search: search);
    }

    [Fact]
    public void ASlightPenaltyRecoversASparseVectorFromFewRows()
    {
        double[][] rows = Table(100, 1100, (i, j) => Math.Sin((i * i * j) + (j * j)));
        double[] truth = Series(1100, j => j % 100 == 0 ? Math.Cos(j) : 0);
        var problem =
            new Penalised<L1, L1>(new DenseMatrix(rows), Times(rows, truth), new(), new(1e-4), intercept: false);
        AssertOptimum(1e-4 * truth.Sum(Math.Abs), problem);
    }

    [Fact]
    public void ASlighterPenaltyDoesSoAmongCoherentColumns()
    {
        double[][] rows = Table(60, 1000, (i, j) => Math.Sin(i * j));
        double[] y = [.. rows.Select(row => row[6] - (2 * row[99]) + (3 * row[499]))];
        AssertOptimum(6e-5, new Penalised<L1, L1>(new DenseMatrix(rows), y, new(), new(1e-5), intercept: false));
    }

    [Fact]
    public void AHeavyPenaltyFlattensAnImageUnderAnAbsoluteLoss()
    {
        double[] y = Fill(48 * 48, pixel =>
        {
            (int i, int j) = Math.DivRem(pixel, 48);
            return 0.2 + (0.05 * Math.Sin(i * j)) + (Math.Abs(i - 24) < 12 && Math.Abs(j - 24) < 12 ? 0.6 : 0);
        });
        AssertOptimum(364.83323, new FlatPicture(y, 48, 48), accuracy: 1e-4);
    }

    [Fact]
    public void AMinimaxPolynomial()
    {
        double[][] rows = Table(100, 6, (i, j) => Math.Pow(i / 100, j));
        double[] y = Series(100, i => Math.Abs((i / 100) - 0.3));
        AssertOptimum(0.022704364, new LinearFit<LargestL1>(new DenseMatrix(rows), y, new(k: 1)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ATrendIsTheSameWithItsDifferencesStoredAsAMatrix(bool stored)
    {
        const int Points = 1024, Bends = Points - 2;
        double[] y = Series(Points, i => (Math.Abs(i - 400) / 200) + Math.Sin(i / 60) + (0.1 * Math.Sin(i * i)));
        int[] entries = [.. Enumerable.Range(0, 3 * Bends)];
        var differences = SparseMatrix.FromTriplets(
            Bends,
            Points,
            [.. entries.Select(k => k / 3)],
            [.. entries.Select(k => (k / 3) + (k % 3))],
            Fill(entries.Length, k => k % 3 == 1 ? -2 : 1));
        AssertOptimum(78.264603, stored ? new StoredTrend(y, differences) : new Trend<L1, L1>(y, 2, new(), new(100)));
    }

    [Fact]
    public void APenaltyThatIsInfiniteBelowZeroActsAsABound()
    {
        var matrix = new DenseMatrix(3, 2, [1, 0, 0, 1, 1, 1]);
        double[] x = [0, 0];
        AssertOptimum(0.75, new Penalised<Squared, NotNegative>(matrix, [2, -1, 1], new(), new(), intercept: false), x);
        Expect.Close([1.5, 0], x, 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-17)]
    public void APeakIsFoundFromAGuessOfTheWrongHeight(double unit)
    {
        double[] heights = [1, 30, 100, 45, 2, 0];
        var problem = new Peak([6, 6.2, 6.4, 6.6, 6.8, 7], [.. heights.Select(height => unit * height)]);
        AssertOptimum(0.277218 * unit * unit, problem, [1, 6.5, 1], accuracy: 2e-6);
    }

    [Fact]
    public void SearchFindsACappedFitWithHundredsOfUnknowns()
    {
        double[][] rows = Table(1040, 260, (i, j) => Math.Sin(i * j));
        double[] clean = Times(rows, Series(260, j => 10 * Math.Cos(j)));
        double[] y = Fill(1040, i => clean[i] + (i % 10 == 9 ? 50 : 0));
        AssertOptimum(104, new LinearFit<CappedL1>(new DenseMatrix(rows), y, new(beta: 1), false), search: true);
    }

    private static LinearFit<TLoss> TwoTimestamps<TLoss>(TLoss loss)
        where TLoss : struct, IPenalty<TLoss>
    {
        double[][] rows = Table(1000, 2, (i, j) => 1.7e9 + (86400 * i) + (j == 2 ? Gap(i) : 0));
        return new(new DenseMatrix(rows), Series(1000, i => (Gap(i) / 3) + (0.1 * Math.Sin(3 * i * i))), loss);

        static double Gap(double i) => Math.Round(3 + (3 * Math.Sin(i * i)));
    }

    /// <summary>Entries counted from 1.</summary>
    private static double[] Series(int length, Func<double, double> entry) => Fill(length, i => entry(i + 1));

    /// <summary>Rows and columns counted from 1.</summary>
    private static double[][] Table(int rows, int columns, Func<double, double, double> entry) =>
        [.. Enumerable.Range(1, rows).Select(i => Series(columns, j => entry(i, j)))];

    private static void AssertOptimum(
        double optimum, Problem problem, double[]? x = null, double accuracy = 1e-6, double rounding = 0,
        bool search = false)
    {
        x ??= new double[problem.Unknowns];
        Assert.Equal(optimum, Converge(problem, x, search).Objective, (accuracy * optimum) + rounding);
    }

    [DcPenalty]
    private readonly partial struct NotNegative : IScalarPenalty<NotNegative>
    {
        public double WeakConvexity => 0;

        public double Value(double z) => z < 0 ? double.PositiveInfinity : 0;

        public double Prox(double z, double smoothing) => Math.Max(z, 0);
    }

    [DcProblem]
    private sealed partial class FlatPicture
    {
        [IdentityMap, L1]
        private static double Fit(double x, double y) => x - y;

        [GridMap, L1(Lambda = 20)]
        private static double Edges(double difference) => difference;
    }

    [DcProblem]
    private sealed partial class StoredTrend
    {
        [IdentityMap, L1]
        private static double Fit(double x, double y) => x - y;

        [LinearMap, L1(Lambda = 100)]
        private static double Bend(double difference) => difference;
    }

    [DcProblem]
    private sealed partial class Peak
    {
        [CurveMap(Parameters = 3), Squared]
        private static double Fit(ReadOnlySpan<double> p, double t, double y) =>
            (p[0] * Math.Exp(-(t - p[1]) * (t - p[1]) / (p[2] * p[2]))) - y;
    }
}
