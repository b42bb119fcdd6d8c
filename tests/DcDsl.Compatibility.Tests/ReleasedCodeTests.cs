namespace DcDsl.Compatibility.Tests;

/// <summary>Code from the release's generator, on the current runtime. Answers are planted or closed forms.</summary>
public class ReleasedCodeTests
{
    [Fact]
    public void PublishedScheduleRecoversASignalPastTwoOutliers()
    {
        double[] angles = [.. Enumerable.Range(0, 19).Select(i => 0.37 * i)];
        DenseMatrix matrix = new(19, 2, [.. angles.SelectMany(angle => new[] { Math.Cos(angle), Math.Sin(angle) })]);
        double[] intensities = [.. angles.Select(angle => Math.Pow(Math.Cos(angle) + (2 * Math.Sin(angle)), 2))];
        (intensities[3], intensities[18]) = (90, 70);
        Recovery problem = new(matrix, intensities);

        Assert.IsType<PowerSchedule>(problem.Schedule);
        double[] x = Solve(problem, start: [1.5, 1.5], expected: [1, 2], tolerance: 1e-3);
        Assert.Equal([3, 18], problem.Term.IgnoredRows(x).Order());
    }

    [Fact]
    public void OwnPenaltyFindsTheQuantileOfEachGroupAndAgainAfterSetData()
    {
        // The 0.7 quantile of five numbers is the fourth. The intercept is the level of the group whose dummy is 0.
        DenseMatrix dummy = new(10, 1, [0, 0, 0, 0, 0, 1, 1, 1, 1, 1]);
        Quantile problem = new(dummy, [5, 1, 4, 2, 3, 10, 50, 30, 20, 40]);
        Solve(problem, start: [0, 0], expected: [36, 4]);

        problem.SetData(new DenseMatrix(10, 1, [2, 2, 2, 2, 2, 0, 0, 0, 0, 0]), [9, 8, 7, 6, 5, 0, 1, 2, 3, -1]);
        Solve(problem, start: [0, 0], expected: [3, 2]);
    }

    [Fact]
    public void TotalVariationMovesEachLevelByTheWeightOverItsLength()
    {
        Signal problem = new(y: Step(4, 0, 5, 10), order: 1);
        double[] x = Solve(problem, start: new double[9], expected: Step(4, 0.5, 5, 9.6));
        Assert.Equal((4 * 0.25 / 2) + (5 * 0.16 / 2) + (2 * 9.1), problem.Objective(x), 1e-5);

        problem.SetData(y: Step(8, 3, 1, -7));
        problem.JumpsTerm.Weight = 4;
        Solve(problem, start: x, expected: Step(8, 2.5, 1, -3));
    }

    [Fact]
    public void GroupedGradientsShrinkAnEdgeInEveryRowAlike()
    {
        // Each row minimises Σ (2x − y)²/2 + |jump|, so a level of n pixels moves from y/2 by 1/(4n).
        double[] identity = [.. Enumerable.Range(0, 15 * 15).Select(i => i % 16 == 0 ? 1.0 : 0)];
        Image problem = new(new DenseMatrix(15, 15, identity), ThreeRows(Step(2, 0, 3, 8)), width: 5, height: 3);
        Solve(problem, new double[15], ThreeRows(Step(2, 1.0 / 8, 3, 4 - (1.0 / 12))), tolerance: 1e-3);

        static double[] ThreeRows(double[] row) => [.. row, .. row, .. row];
    }

    [Fact]
    public void OwnSmoothPenaltyFitsACurve()
    {
        double[] t = [.. Enumerable.Range(0, 19).Select(i => 0.2 * i)];
        Decay problem = new(t, [.. t.Select(time => 3 * Math.Exp(-0.7 * time))]);
        Solve(problem, start: [1, 1], expected: [3, 0.7]);
    }

    [Fact]
    public void OwnMapTakesFusedAndRankingPenalties()
    {
        double[] y = [.. Enumerable.Range(0, 11).Select(row => Math.Tanh(Products.Row(0.5, 0.8, row)))];
        Solve(new Saturated<Huber>(new Products(), y, new Huber(delta: 1)), start: [0.4, 0.6], expected: [0.5, 0.8]);

        y[4] = -9;
        Solve(new Saturated<TrimmedL1>(new Products(), y, new TrimmedL1(k: 1)), [0.4, 0.6], expected: [0.5, 0.8]);
    }

    private static double[] Step(int left, double before, int right, double after) =>
        [.. Enumerable.Repeat(before, left), .. Enumerable.Repeat(after, right)];

    private static double[] Solve(Problem problem, double[] start, double[] expected, double tolerance = 1e-5)
    {
        double[] x = [.. start];
        SolveResult result = problem.Solve(x, cancellationToken: TestContext.Current.CancellationToken);
        Assert.Equal(SolveStatus.Converged, result.Status);
        Assert.Equal(expected, x, (a, b) => Math.Abs(a - b) <= tolerance);
        return x;
    }

    private sealed class Products() : SmoothMap(rows: 11, columns: 2)
    {
        public static double Row(double a, double b, int row) => a + (a * b * Time(row));

        public override void Evaluate(ReadOnlySpan<double> x, Span<double> result)
        {
            for (int row = 0; row < Rows; row++)
            {
                result[row] = Row(x[0], x[1], row);
            }
        }

        public override void JacobianTransposeProduct(
            ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> result)
        {
            result.Clear();
            for (int row = 0; row < Rows; row++)
            {
                result[0] += weights[row] * (1 + (x[1] * Time(row)));
                result[1] += weights[row] * x[0] * Time(row);
            }
        }

        private static double Time(int row) => (row - 5) / 4.0;
    }
}
