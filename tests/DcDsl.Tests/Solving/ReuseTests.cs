namespace DcDsl.Tests;

/// <summary>A problem that has been used, changed or interrupted behaves like a new one.</summary>
public class ReuseTests
{
    private static readonly SolveOptions Short = new() { MaxIterations = 80, Starts = 3 };

    public static TheoryData<string> Maps => MapCase.Names;

    [Theory, MemberData(nameof(Maps))]
    public void EarlierWorkChangesNoBit(string name)
    {
        var map = new MapCase(name, 21);
        foreach (Schedule schedule in new Schedule[] { new PowerSchedule(), new AdaptiveSchedule() })
        {
            Problem fresh = map.Build(new TrimmedL1(2)), used = map.Build(new TrimmedL1(5, 3));
            (fresh.Schedule, used.Schedule) = (schedule, schedule);
            used.Terms[0].SetRowWeights(new Random(1).Weights(map.Rows));
            used.Search(Plain.Scale(-2, map.Start), Short);
            used.Terms[0].ClearRowWeights();
            ((Term<TrimmedL1>)used.Terms[0]).Penalty = new TrimmedL1(2);

            AssertSameAnswers(fresh, used, map.Start);
        }
    }

    [Theory]
    [InlineData(40)]
    [InlineData(5000)]
    public void NewDataReplacesTheOld(int rows)
    {
        var random = new Random(1);
        var matrix = new DenseMatrix(random.Table(rows, 3));
        double[] y = random.Uniform(rows);
        var used = new OnAffine<TrimmedL1>(Plain.Sparse(random.Table(rows, 3)), random.Uniform(rows), new(9));
        used.Search(new double[4], Short);

        used.SetData(matrix, y);
        var fresh = new OnAffine<TrimmedL1>(matrix, y, new(9));
        Array.Fill(y, double.NaN);

        AssertSameAnswers(fresh, used, new double[4]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ObserverThatThrowsLeavesXAndTheProblemIntact(bool published)
    {
        var map = new MapCase("intensity", 70);
        Problem fresh = map.Build(new CappedL1(2)), used = map.Build(new CappedL1(2));
        fresh.Schedule = used.Schedule = published ? new PowerSchedule() : new AdaptiveSchedule();
        double[] x = [.. map.Start];

        Assert.Throws<TimeoutException>(() => used.Solve(x, new() { Observer = _ => throw new TimeoutException() }));

        Assert.Equal(map.Start, x);
        AssertSameAnswers(fresh, used, x);
    }

    [Fact]
    public void PenaltyThatThrowsInATrialLeavesTheProblemIntact()
    {
        bool[] armed = [false];
        var problem = new OnIdentity<Fragile>(new double[200], new Fragile(armed))
        {
            Schedule = new PowerSchedule(),
            Backtracking = new Backtracking(initialStep: 10),
        };
        problem.Solve(new double[200]);

        armed[0] = true;
        Assert.Throws<TimeoutException>(() => problem.Solve(Draw.Repeat(1, 200)));
        armed[0] = false;

        Assert.Equal(200 * 50, problem.Surrogate(Draw.Repeat(10, 200), 1));
    }

    [Fact]
    public void ProblemInUseRefusesEveryCallAndChange()
    {
        var problem = new OnIdentity<L1>([1, 2], new L1());
        double[] other = [0, 0];
        Action[] calls =
        [
            () => problem.Solve(other), () => problem.Objective(other), () => problem.FitTerm.Residuals(other),
            () => problem.SetData(other), () => problem.Schedule = new PowerSchedule(),
            () => problem.Penalty = new L1(2), () => problem.FitTerm.Weight = 2,
            () => problem.FitTerm.SetRowWeights(other), problem.FitTerm.ClearRowWeights,
        ];

        SolveResult result = problem.Solve(new double[2], new SolveOptions
        {
            Observer = _ => Assert.All(calls, call => Assert.Throws<InvalidOperationException>(call)),
        });

        Assert.True(result is { Status: SolveStatus.Converged, Iterations: > 0 });
        Assert.Equal(3, problem.Objective(other));
    }

    private static void AssertSameAnswers(Problem fresh, Problem used, double[] start)
    {
        double[] expected = [.. start], actual = [.. start];
        Assert.Equal(fresh.Solve(expected, Short), used.Solve(actual, Short));
        Assert.Equal(expected, actual);
        Assert.Equal(fresh.Search(expected, Short), used.Search(actual, Short));
        Assert.Equal(expected, actual);
    }

    internal readonly struct Fragile(bool[] armed) : ISmoothPenalty<Fragile>
    {
        public double Value(double z) => armed[0] && z < -5 ? throw new TimeoutException() : z * z / 2;

        public double Derivative(double z) => z;
    }
}
