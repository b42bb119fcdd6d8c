using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

public class SearchTests
{
    public static TheoryData<string> Kinds => ["spectral", "subsets", "sampled", "random"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ASeedGivesOneAnswerOnAnyNumberOfThreads(string kind)
    {
        Problem problem = Create(kind);
        double[] first = new double[problem.Unknowns];
        SolveResult expected = Converge(problem, first, search: true, new() { Seed = 5 });
        Assert.True(expected.Starts > 1);
        foreach (int threads in new[] { 1, 2, 3 })
        {
            double[] x = new double[problem.Unknowns];
            Assert.Equal(expected, Converge(problem, x, search: true, new() { Seed = 5, Threads = threads }));
            Assert.Equal(first, x);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ItIsNeverWorseThanTheGuess(string kind)
    {
        Problem problem = Create(kind);
        double[] x = new double[problem.Unknowns];
        double best = Converge(problem, x, search: true).Objective;
        Assert.InRange(
            Converge(problem, x, search: true, new() { Seed = 9, Starts = 1 }).Objective, 0, best * (1 + 1e-6));
        Assert.InRange(Converge(problem, x).Objective, 0, best * (1 + 1e-6));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void CancellingGivesAFinitePointAndItsObjective(string kind)
    {
        Problem problem = Create(kind);
        foreach (int after in new[] { 0, 3 })
        {
            using var source = new CancellationTokenSource();
            if (after == 0)
            {
                source.Cancel();
            }

            double[] x = new double[problem.Unknowns];
            double start = problem.Objective(x);
            var options = new SolveOptions { Threads = 2, Observer = step => Stop(step.Iteration >= after) };
            SolveResult result = problem.Search(x, options, source.Token);
            Assert.Equal(SolveStatus.Cancelled, result.Status);
            Assert.Equal(problem.Objective(x), result.Objective, 1e-9 * start);
            Assert.InRange(result.Objective, 0, start);

            void Stop(bool now)
            {
                if (now)
                {
                    source.Cancel();
                }
            }
        }
    }

    [Fact]
    public void AnExactFitEndsItAtOnce()
    {
        (DenseMatrix a, double[] b, _) = new Simulation(1).Intensities(160, 20, 8);
        Assert.Equal(1, Converge(new Intensities<TrimmedL1>(a, b, new(8)), new double[20], search: true).Starts);
    }

    [Fact]
    public void ItFindsTheFitBehindManyLeveragePoints()
    {
        var simulation = new Simulation(2);
        double[][] rows = simulation.Rows(5000, 4);
        double[] y = Fill(5000, i => i < 1500 ? -20 : rows[i].Sum() + (0.1 * simulation.Normal())), x = new double[5];
        Array.ForEach(rows[..1500], row => row[0] += 10);
        var problem = new LinearFit<TrimmedL1>(new DenseMatrix(rows), y, new(1500));
        Converge(problem, x, search: true);
        Assert.Equal(Enumerable.Range(0, 1500), problem.Term.IgnoredRows(x));
        Assert.All(x[..4], slope => Assert.Equal(1, slope, 0.02));
    }

    [Fact]
    public void ASecondSearchOnOneThreadAllocatesNothing()
    {
        foreach (Problem problem in new[] { "spectral", "subsets", "random" }.Select(Create))
        {
            double[] x = new double[problem.Unknowns];
            CancellationToken token = TestContext.Current.CancellationToken;
            problem.Search(x, null, token);
            Array.Clear(x);
            long before = GC.GetAllocatedBytesForCurrentThread();
            problem.Search(x, null, token);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }

    private static Problem Create(string kind)
    {
        var simulation = new Simulation(7);
        (DenseMatrix a, double[] b, _) = simulation.Intensities(100, 12, 5, noise: 0.5);
        (double[][] rows, double[] y) = simulation.Regression(kind == "sampled" ? 3000 : 60, 5);
        return kind switch
        {
            "spectral" => new Intensities<TrimmedL1>(a, b, new(8)),
            "random" => new Penalised<Huber, Mcp>(new DenseMatrix(rows), y, new(), new(10, 0.1)),
            _ => new LinearFit<TrimmedL1>(new DenseMatrix(rows), y, new(y.Length / 5)),
        };
    }
}
