using DcDsl.Orleans.Worker;
using static DcDsl.Orleans.Tests.ThreeWorkers;

namespace DcDsl.Orleans.Tests;

/// <summary>Shards give the answers of one process.</summary>
public class AnswerTests(ThreeWorkers workers)
{
    [Theory(Timeout = Limit)]
    [InlineData("l1")]
    [InlineData("lasso")]
    [InlineData("logistic")]
    [InlineData("trimmed")]
    [InlineData("capped")]
    [InlineData("cauchy")]
    [InlineData("sparse")]
    [InlineData("wide")]
    [InlineData("pair")]
    [InlineData("dependent")]
    [InlineData("offset")]
    public async Task TheObjectiveIsThatOfOneProcess(string name)
    {
        Problem whole = Case.Named(name).Whole();
        (whole.Terms[0] as Term<TrimmedL1>)?.Penalty = new(900);
        double[] expected = new double[whole.Unknowns];
        SolveResult single = whole.Solve(expected, null, Token);

        (SolveResult result, double[] x) = await Solve(workers.Cluster, name);

        AssertSame(single, result, whole, x);
        Assert.Equal(expected.Select(value => value == 0), x.Select(value => value == 0));
        Assert.Equal(single.Rank ?? result.Rank, result.Rank ?? single.Rank);
    }

    [Fact(Timeout = Limit)]
    public async Task ACurveTakesItsScalarsAndBoundsFromTheCoordinator()
    {
        (var whole, var form) = ((Decay)Case.Named("curve").Whole(), (Decay)Case.Named("curve").Form());
        await using ShardedProblem problem = await workers.Spread("curve", form);
        foreach (double most in new[] { double.PositiveInfinity, 0.5 })
        {
            double[] x = [1, 0.1];
            foreach (Decay each in new[] { whole, form })
            {
                each.Background = 2;
                each.FitTerm.Weight *= 3;
                each.SetBounds([0, 0], [100, most]);
            }

            AssertSame(whole.Solve([1, 0.1], null, Token), await problem.SolveAsync(x, null, Token), whole, x);
            Assert.Equal(Math.Min(most, 0.7), x[1], 0.02);
        }
    }

    [Fact(Timeout = Limit)]
    public async Task AConstraintStaysWithTheCoordinator()
    {
        (Problem whole, Problem form) = (Case.Named("constrained").Whole(), Case.Named("constrained").Form());
        await using ShardedProblem problem = await workers.Spread("constrained", form);
        double[] x = new double[3];

        AssertSame(whole.Solve(new double[3], null, Token), await problem.SolveAsync(x, null, Token), whole, x);

        Assert.Equal(1, x.Sum(), 1e-8);
        Assert.Equal(1, form.Terms[1].Multipliers()[0] / whole.Terms[1].Multipliers()[0], 1e-3);
        Assert.Equal(whole.Terms[0].FinalValue, form.Terms[0].FinalValue, 1e-8 * form.Terms[0].FinalValue);
    }

    [Theory(Timeout = Limit)]
    [InlineData("l1")]
    [InlineData("capped")]
    [InlineData("trimmed")]
    public async Task ThePublishedMethodTakesTheSameSteps(string name)
    {
        (Problem whole, Problem form) = (Case.Named(name).Whole(), Case.Named(name).Form());
        whole.Schedule = form.Schedule = new PowerSchedule();
        await using ShardedProblem problem = await workers.Spread(name, form);
        (whole.Terms[0] as Term<TrimmedL1>)?.Penalty = new((problem.TrimmedRows = 900).Value);
        (double[] expected, double[] x) = (new double[whole.Unknowns], new double[whole.Unknowns]);
        var options = new SolveOptions { MaxIterations = 5 };

        SolveResult single = whole.Solve(expected, options, Token);
        SolveResult result = await problem.SolveAsync(x, options, Token);

        Assert.Equal((single.Status, single.Evaluations), (result.Status, result.Evaluations));
        Assert.Equal(expected, x, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory(Timeout = Limit)]
    [InlineData("phase")]
    [InlineData("trimmed")]
    public async Task ASearchFindsWhatOneProcessDoes(string name)
    {
        Problem whole = Case.Named(name).Whole();
        await using ShardedProblem problem = await workers.Spread(name);
        (whole.Terms[0] as Term<TrimmedL1>)?.Penalty = new((problem.TrimmedRows = 600).Value);
        double[] x = new double[whole.Unknowns];

        SolveResult result = await problem.SearchAsync(x, null, Token);

        AssertSame(whole.Search(new double[x.Length], null, Token), result, whole, x);
        Assert.Equal(result.Objective, await problem.ObjectiveAsync(x, Token));
        Assert.All(Enumerable.Range(0, 8), j => Assert.Equal(Table.Truth(j), Math.Abs(x[j]), 0.05));
    }

    [Fact(Timeout = Limit)]
    public async Task SolvesAtOnceDoNotDisturbEachOther()
    {
        string[] names = ["l1", "trimmed", "l1"];
        List<double[]> alone = [];
        foreach (string name in names)
        {
            alone.Add((await Solve(workers.Cluster, name)).X);
        }

        await using ShardedProblem shared = await workers.Spread("l1");
        double[][] turns = [new double[9], new double[9]];
        Task both = Task.WhenAll(turns.Select(x => shared.SolveAsync(x, null, Token)));
        var together = await Task.WhenAll(names.Select(name => Solve(workers.Cluster, name)));
        await both;

        Assert.Equal(alone, together.Select(answer => answer.X));
        Assert.All(turns, x => Assert.Equal(alone[0], x));
    }

    [Fact(Timeout = Limit)]
    public async Task CancellingReturnsTheBestPointSoFar()
    {
        await using ShardedProblem problem = await workers.Spread("l1");
        using var cancellation = new CancellationTokenSource();
        double[] x = new double[9];
        double start = await problem.ObjectiveAsync(x, Token);
        int seen = 0;
        var options = new SolveOptions { Observer = _ => (++seen == 2 ? cancellation : null)?.Cancel() };

        SolveResult result = await problem.SolveAsync(x, options, cancellation.Token);

        Assert.Equal((SolveStatus.Cancelled, 2), (result.Status, result.Iterations));
        Assert.InRange(result.Objective, 0, 0.9 * start);
        Assert.Equal(SolveStatus.Converged, (await problem.SolveAsync(x, null, Token)).Status);
    }

    [Fact(Timeout = Limit)]
    public async Task TenTimesTheRowsCostTheCoordinatorNoMore()
    {
        await Cost("l1");
        (double bytes, double memory) = await Cost("l1");
        (double moreBytes, double moreMemory) = await Cost("l1-tenfold");

        Assert.InRange(moreBytes / bytes, 0.6, 1.3);
        Assert.InRange(moreMemory / memory, 0.6, 1.3);

        async Task<(double, double)> Cost(string name)
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            await using ShardedProblem problem = await workers.Spread(name);
            double iterations = (await problem.SolveAsync(new double[9], null, Token)).Iterations;
            return (problem.Traffic.Bytes / iterations, (GC.GetTotalAllocatedBytes(true) - before) / iterations);
        }
    }

    private static void AssertSame(SolveResult single, SolveResult result, Problem whole, double[] x)
    {
        Assert.Equal((SolveStatus.Converged, SolveStatus.Converged), (single.Status, result.Status));
        Assert.Equal(single.Objective, result.Objective, 1e-8 * single.Objective);
        Assert.Equal(whole.Objective(x), result.Objective, 1e-10 * single.Objective);
    }
}
