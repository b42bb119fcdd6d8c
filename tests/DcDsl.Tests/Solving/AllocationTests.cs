namespace DcDsl.Tests;

/// <summary>
/// Not even the first solve of a problem allocates. Another instance runs before it, as the runtime allocates when it
/// loads a type.
/// </summary>
public class AllocationTests
{
    private static readonly Schedule[] Schedules =
    [
        new PowerSchedule(), new RootSchedule(0.5), new AdaptiveSchedule(), new AdaptiveSchedule(StepKind.QuasiNewton),
    ];

    public static TheoryData<string> Maps => MapCase.Names;

    public static TheoryData<string> Penalties => PenaltyCases.Names;

    [Theory, MemberData(nameof(Maps))]
    public void OnEveryMap(string name)
    {
        Check(new MapCase(name, 70), "CappedL1");
        Check(new MapCase(name, 21), "TrimmedL1");
    }

    [Theory, MemberData(nameof(Penalties))]
    public void WithEveryPenalty(string name) => Check(new MapCase("identity", 18), name);

    [Theory]
    [InlineData(StepKind.Automatic)]
    [InlineData(StepKind.QuasiNewton)]
    [InlineData(StepKind.Newton)]
    [InlineData(StepKind.Coordinate)]
    public void WithEveryStepAndNewData(StepKind step)
    {
        var random = new Random(1);
        double[] y = random.Uniform(40), entries = random.Uniform(40 * 9), weights = random.Weights(40);
        var dense = new DenseMatrix(random.Table(40, 9));
        SparseMatrix sparse = Plain.Sparse(random.Table(40, 9, 0.4));
        Twice(() =>
        {
            var problem = new SparseFit(dense, random.Uniform(40)) { Schedule = new AdaptiveSchedule(step) };
            double[] x = new double[10];
            return () =>
            {
                problem.Solve(x);
                problem.SetData(sparse, y);
                problem.SizeTerm.Penalty = new L1(0.1);
                problem.Solve(x);
                dense.CopyFrom(entries);
                problem.SetData(dense, y);
                problem.LossTerm.SetRowWeights(weights);
                problem.Solve(x);
            };
        });
    }

    [Fact]
    public void OnALargeImage()
    {
        double[] y = new Random(2).Uniform(100 * 90);
        var options = new SolveOptions { MaxIterations = 20 };
        Twice(() =>
        {
            var problem = new TotalVariation(y, 100, 90);
            double[] x = [.. y];
            return () => problem.Solve(x, options);
        });
    }

    private static void Check(MapCase map, string name)
    {
        PenaltyCase first = PenaltyCases.Make(name, map.Rows), second = PenaltyCases.Make(name, map.Rows, 0.5);
        double[] weights = new Random(1).Weights(map.Rows), gradient = new double[map.Unknowns];
        int reports = 0;
        var options = new SolveOptions { MaxIterations = 70, Observer = _ => reports++ };
        using var source = new CancellationTokenSource();
        foreach (Schedule schedule in Schedules)
        {
            Twice(() =>
            {
                Problem problem = first.On(map);
                problem.Schedule = schedule;
                Term term = problem.Terms[0];
                double[] x = [.. map.Start], other = [.. map.Start];
                return () =>
                {
                    problem.Solve(x, options, source.Token);
                    second.AssignTo(term);
                    term.Weight = 2;
                    term.SetRowWeights(weights);
                    problem.Solve(other, options);
                    term.ClearRowWeights();
                    problem.Objective(map.Start);
                    problem.Gradient(map.Start, 0.5, gradient);
                };
            });
        }

        Assert.True(reports > 0 || name == "LargestL1, K = 0");
    }

    private static void Twice(Func<Action> prepare)
    {
        prepare()();
        Assert.Equal(0, Allocation.Of(prepare()));
    }
}
