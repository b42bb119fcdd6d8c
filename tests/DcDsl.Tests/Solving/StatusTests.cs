namespace DcDsl.Tests;

/// <summary>How a solve ends and what it reports, under both methods.</summary>
public partial class StatusTests
{
    private static readonly MapCase Map = new("intensity", 40);

    public static TheoryData<bool> Published => [true, false];

    [Theory, MemberData(nameof(Published))]
    public void ConvergedComesWithTheTrueObjectiveAndCounts(bool published)
    {
        double[] y = [3, -1, 2], x = new double[3];
        Problem problem = Use(new OnIdentity<Huber>(y, new Huber()), published);
        List<SolveProgress> seen = [];

        SolveResult result = problem.Solve(x, new SolveOptions { Observer = seen.Add });

        Assert.Equal((SolveStatus.Converged, 1), (result.Status, result.Starts));
        Expect.Close(y, x, 1e-3);
        Expect.Close(problem.Objective(x), result.Objective);
        Expect.Close(Math.Sqrt(Plain.Add(x, -1, y).Sum(r => r * r)), result.GradientNorm, 1e-7);
        Assert.Equal(Enumerable.Range(1, result.Iterations), seen.Select(progress => progress.Iteration));
        Assert.InRange(result.Iterations, 1, result.Evaluations);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(true, 3)]
    [InlineData(false, 0)]
    [InlineData(false, 3)]
    public void IterationLimitIsKept(bool published, int limit)
    {
        Problem problem = Use(Map.Build(new CappedL1(2)), published);
        double[] x = [.. Map.Start];

        SolveResult result = problem.Solve(x, new SolveOptions { MaxIterations = limit });

        Assert.Equal((SolveStatus.IterationLimit, limit), (result.Status, result.Iterations));
        Expect.Close(problem.Objective(x), result.Objective);
        Assert.True(limit > 0 || x.SequenceEqual(Map.Start));
    }

    [Theory, MemberData(nameof(Published))]
    public void CancelledBeforehandLeavesTheStart(bool published)
    {
        Problem problem = Use(Map.Build(new CappedL1(2)), published);
        double[] x = [.. Map.Start];

        SolveResult result = problem.Solve(x, cancellationToken: new CancellationToken(canceled: true));

        Assert.Equal((SolveStatus.Cancelled, 0), (result.Status, result.Iterations));
        Assert.Equal(Map.Start, x);
        Expect.Close(problem.Objective(x), result.Objective);
    }

    [Theory, MemberData(nameof(Published))]
    public void CancelledMidwayKeepsTheProgress(bool published)
    {
        Problem problem = Use(Map.Build(new CappedL1(2)), published);
        double[] x = [.. Map.Start];
        using var source = new CancellationTokenSource();

        SolveResult result = problem.Solve(x, new SolveOptions { Observer = CancelAtFive }, source.Token);

        Assert.Equal((SolveStatus.Cancelled, 5), (result.Status, result.Iterations));
        Expect.Close(problem.Objective(x), result.Objective);
        Assert.True(result.Objective < problem.Objective(Map.Start));

        void CancelAtFive(SolveProgress progress)
        {
            if (progress.Iteration == 5)
            {
                source.Cancel();
            }
        }
    }

    [Theory, MemberData(nameof(Published))]
    public void StartOutsideTheDomainIsNotFinite(bool published)
    {
        double[] x = [-1];

        Assert.Equal(SolveStatus.NotFinite, Use(new Root([0.1]), published).Solve(x).Status);
        Assert.Equal([-1], x);
    }

    [Fact]
    public void BacktrackingStepsBackFromNaN()
    {
        var problem = new Root([0.1]) { Schedule = new PowerSchedule(), Backtracking = new(initialStep: 100) };
        double[] x = [1];

        Assert.Equal(SolveStatus.Converged, problem.Solve(x).Status);
        Assert.Equal(0.01, x[0], 4);
    }

    [Theory]
    [InlineData(0.8, 0)]
    [InlineData(0.8, 1)]
    [InlineData(1 - 1e-15, 1)]
    public void BacktrackingEndsWhenEveryTrialIsNaN(double shrink, double start)
    {
        var problem = new OnCustom<CappedL1>(new Island(start), [0.5], new CappedL1(10))
        {
            Schedule = new PowerSchedule(),
            Backtracking = new Backtracking(shrink: shrink),
        };
        double[] x = [start];

        Assert.Equal(SolveStatus.Stalled, problem.Solve(x).Status);
        Assert.Equal([start], x);
    }

    [Fact]
    public void AdaptiveSearchEndsWhenEveryTrialIsNaN()
    {
        double[] x = [1];

        Assert.Equal(SolveStatus.Stalled, new OnCustom<CappedL1>(new Island(1), [0.5], new(10)).Solve(x).Status);
        Assert.Equal([1], x);
    }

    [Theory, MemberData(nameof(Published))]
    public void UnboundedObjectiveNeverConverges(bool published)
    {
        double[] x = [0, 0];

        SolveResult result = Use(MapCase.Bare(2).Build(new Sum()), published).Solve(x);

        Assert.NotEqual(SolveStatus.Converged, result.Status);
        Assert.All(x, value => Assert.InRange(value, double.MinValue, -1));
    }

    [Fact]
    public void ToleranceDecidesWhenThePublishedMethodStops()
    {
        var problem = new SparseFit(new DenseMatrix(new Random(1).Table(30, 3)), new Random(2).Uniform(30))
        {
            Schedule = new PowerSchedule(),
        };
        problem.SizeTerm.Weight = 0;

        SolveResult loose = problem.Solve(new double[4]);
        SolveResult tight = problem.Solve(new double[4], new SolveOptions { Tolerance = 1e-6 });

        Assert.Equal((SolveStatus.Converged, SolveStatus.Converged), (loose.Status, tight.Status));
        Assert.InRange(loose.GradientNorm, 1e-6, 1e-3);
        Assert.InRange(tight.GradientNorm, 0, 1e-6);
    }

    [Fact]
    public void SchedulesGiveTheSmoothings()
    {
        Expect.Close([1, 1 / Math.Cbrt(2), 1 / Math.Cbrt(3)], Smoothings(new PowerSchedule(), beta: 10));
        Expect.Close([0.3, 0.15, 0.1], Smoothings(new PowerSchedule(alpha: 1), beta: 0.6));
        Expect.Close([5, 2.5, 5.0 / 3], Smoothings(new PowerSchedule(1, initialSmoothing: 5), beta: 10));
        Expect.Close([2, Math.Sqrt(2), 2 / Math.Sqrt(3)], Smoothings(new RootSchedule(2), beta: 10));

        static double[] Smoothings(Schedule schedule, double beta)
        {
            Problem problem = Map.Build(new Mcp(3, beta));
            problem.Schedule = schedule;
            List<double> seen = [];
            problem.Solve([.. Map.Start], new() { MaxIterations = 3, Observer = step => seen.Add(step.Smoothing) });
            return [.. seen];
        }
    }

    private static Problem Use(Problem problem, bool published)
    {
        problem.Schedule = published ? new PowerSchedule() : new AdaptiveSchedule();
        return problem;
    }

    [DcProblem]
    private sealed partial class Root
    {
        [IdentityMap, L1]
        private static double Fit(double x, double y) => Math.Sqrt(x) - y;
    }

    /// <summary>Defined at one point only.</summary>
    private sealed class Island(double point) : SmoothMap(1, 1)
    {
        public override void Evaluate(ReadOnlySpan<double> x, Span<double> result) =>
            result[0] = x[0] == point ? 2 : double.NaN;

        public override void JacobianTransposeProduct(
            ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> result) => result[0] = weights[0];
    }
}
