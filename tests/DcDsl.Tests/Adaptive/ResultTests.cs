using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

/// <summary>What a result claims, held against optima and ranks that are known beforehand.</summary>
public class ResultTests
{
    public static MatrixTheoryData<string, bool> ConvexProblems => new(Planted.Penalties, [true, false]);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory, MemberData(nameof(ConvexProblems))]
    public void TheGapOfAConvergedSolveIsSmallAndBoundsTheExcess(string penalty, bool isLoss)
    {
        var planted = Planted.Build(penalty, isLoss);

        SolveResult result = Converge(planted.Problem, new double[planted.X.Length]);

        AssertBounds(planted, result);
        Assert.InRange(result.OptimalityGap!.Value, 0, 2e-8 * planted.Optimum);
    }

    [Theory, MemberData(nameof(ConvexProblems))]
    public void TheGapBoundsTheExcessAtEveryIterationLimit(string penalty, bool isLoss)
    {
        var planted = Planted.Build(penalty, isLoss);
        List<SolveResult> results = [];
        foreach (StepKind step in new[] { StepKind.Automatic, StepKind.QuasiNewton, StepKind.Newton })
        {
            planted.Problem.Schedule = new AdaptiveSchedule(step);
            results.AddRange(Enumerable.Range(0, 25).Select(limit =>
                planted.Problem.Solve(new double[planted.X.Length], new() { MaxIterations = limit }, Token)));
        }

        Assert.All(results, result => AssertBounds(planted, result));

        // The objective itself is a bound that takes no work to find.
        Assert.Contains(results, result =>
            result.Status == SolveStatus.IterationLimit && result.OptimalityGap < result.Objective / 10);
    }

    [Fact]
    public void NoGapIsClaimedWithoutConvexityOrByThePublishedSchedule()
    {
        (double[][] rows, double[] y) = new Simulation(1).Regression(30, 3);
        var matrix = new DenseMatrix(rows);
        var convex = new LinearFit<Huber>(matrix, y, new());
        Assert.NotNull(Converge(convex, new double[4]).OptimalityGap);

        convex.Schedule = new PowerSchedule();

        Assert.Null(convex.Solve(new double[4], new() { MaxIterations = 50 }, Token).OptimalityGap);
        Assert.Null(Converge(new LinearFit<TrimmedL1>(matrix, y, new(3)), new double[4]).OptimalityGap);
        Assert.Null(Converge(new Penalised<Squared, Mcp>(matrix, y, new(), new()), new double[4]).OptimalityGap);
        Assert.Null(Converge(new Growth<Squared>([1, 2, 3], [2, 4, 9], new()), [0.5]).OptimalityGap);
    }

    [Theory]
    [InlineData("independent", 7, new int[0])]
    [InlineData("near copy", 7, new int[0])]
    [InlineData("copy", 6, new[] { 1, 4 })]
    [InlineData("copy in other units", 6, new[] { 1, 4 })]
    [InlineData("zeros", 6, new[] { 2 })]
    [InlineData("dummies", 6, new[] { 0, 2, 3, 6 })]
    [InlineData("dummies and a copy", 5, new[] { 0, 1, 2, 3, 4, 6 })]
    public void DependentColumnsLowerTheRankAndAreNamed(string design, int rank, int[] undetermined)
    {
        var simulation = new Simulation(2);
        (double[][] rows, double[] y) = simulation.Regression(45, 6);
        foreach ((int i, double[] row) in rows.Index())
        {
            row[4] = design switch
            {
                "near copy" => row[1] + (1e-6 * row[4]),
                "copy" or "dummies and a copy" => row[1],
                "copy in other units" => 2.54e6 * row[1],
                _ => row[4],
            };
            row[2] = design == "zeros" ? 0 : row[2];
            if (design.StartsWith("dummies", StringComparison.Ordinal))
            {
                (row[0], row[2], row[3]) = (i % 3 == 0 ? 1 : 0, i % 3 == 1 ? 1 : 0, i % 3 == 2 ? 1 : 0);
            }
        }

        Check(new LinearFit<Squared>(new DenseMatrix(rows), y, new()));
        Check(new LinearFit<L1>(Plain.Sparse(rows), y, new()));

        void Check(Problem problem)
        {
            double[] x = new double[7];
            Assert.Equal(rank, Converge(problem, x).Rank);
            Assert.Equal(undetermined, problem.UndeterminedUnknowns(x));
        }
    }

    [Fact]
    public void ARidgeDeterminesDuplicateColumns()
    {
        (double[][] rows, double[] y) = new Simulation(3).Regression(20, 1);
        var matrix = new DenseMatrix([.. rows.Select(row => new[] { row[0], row[0] })]);
        var problem = new Penalised<Squared, Squared>(matrix, y, new(), new(0.1));
        double[] x = [5, 0, 0];

        Assert.Equal(3, Converge(problem, x).Rank);

        Assert.Empty(problem.UndeterminedUnknowns(x));
        Assert.Equal(x[0], x[1], 1e-6);
    }

    [Theory]
    [InlineData(StepKind.Coordinate)]
    [InlineData(StepKind.QuasiNewton)]
    [InlineData(StepKind.Newton)]
    public void ACancelledSolveIsNeverConverged(StepKind step)
    {
        var planted = Planted.Build("l1", isLoss: false);
        planted.Problem.Schedule = new AdaptiveSchedule(step);
        double[] answer = new double[planted.X.Length];
        int iterations = Converge(planted.Problem, answer).Iterations;

        // Not even at the answer, or in the iteration that would have been the last.
        Assert.Equal(SolveStatus.Cancelled, planted.Problem.Solve(answer, null, new(canceled: true)).Status);
        for (int last = 1; last <= iterations; last++)
        {
            using var source = new CancellationTokenSource();
            var options = new SolveOptions { Observer = progress => CancelIf(progress.Iteration == last, source) };

            SolveResult result = planted.Problem.Solve(new double[answer.Length], options, source.Token);

            Assert.Equal((SolveStatus.Cancelled, last), (result.Status, result.Iterations));
            AssertBounds(planted, result);
        }

        static void CancelIf(bool isDue, CancellationTokenSource source)
        {
            if (isDue)
            {
                source.Cancel();
            }
        }
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-8)]
    [InlineData(1e-11)]
    public void AnOptimumOfZeroOnANearlySingularMapConverges(double difference)
    {
        // No gap is small relative to 0, so only rounding can excuse what is left.
        var simulation = new Simulation(4);
        double[][] rows = simulation.Rows(30, 4);
        Array.ForEach(rows, row => row[3] = row[0] + (difference * row[3]));
        var matrix = new DenseMatrix(rows);
        double[] y = Times(rows, [1, -2, 3, 4]);

        Assert.InRange(Minimum(new LinearFit<L1>(matrix, y, new())), 0, 1e-11);
        Assert.InRange(Minimum(new LinearFit<Squared>(matrix, y, new())), 0, 1e-22);
        Assert.Equal(0, Minimum(new LinearFit<L1>(matrix, new double[30], new())));
        Assert.InRange(Minimum(new LinearFit<Squared>(matrix, new double[30], new())), 0, 1e-22);

        double Minimum(Problem problem) => Converge(problem, simulation.Normals(5)).Objective;
    }

    private static void AssertBounds(Planted planted, SolveResult result) => Assert.True(
        result.Objective - result.OptimalityGap <= (1 + 1e-13) * planted.Optimum,
        $"{result} against an optimum of {planted.Optimum}");
}
