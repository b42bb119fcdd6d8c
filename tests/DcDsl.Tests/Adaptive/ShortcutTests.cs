using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

/// <summary>Pooled rows and the taut string, against Newton steps on the whole problem.</summary>
public class ShortcutTests
{
    // Tall enough to be pooled.
    private const int Rows = 24_000, Columns = 6;

    [Fact]
    public void PooledQuantilesAreThoseOfAllTheRows() => Assert.All(Enumerable.Range(0, 14), seed =>
    {
        var table = new AwkwardTable(seed, Rows, Columns);
        var loss = new Quantile(level: seed % 3 == 0 ? 0.5 : seed % 3 == 1 ? 0.1 : 0.995);
        double[] y = seed % 5 == 4 ? [.. table.Y.Select(value => Math.Round(value))] : table.Y;
        Compare(table.Restrain(new Penalised<Quantile, L1>(table.Matrix, y, loss, new(seed % 2 * 1e-3))));
    });

    [Fact]
    public void PooledHingesAreThoseOfAllTheRows() => Assert.All(Enumerable.Range(0, 7), seed =>
    {
        var table = new AwkwardTable(seed, Rows, Columns);
        Compare(table.Restrain(new Margin(table.Matrix, table.Labels)));
    });

    [Fact]
    public void APooledSolveKeepsToItsLimitsAndAllocatesNothing()
    {
        (double[][] rows, double[] y) = new Simulation(1).Regression(Rows, Columns);
        var problem = new LinearFit<L1>(new DenseMatrix(rows), y, new());
        double[] x = new double[Columns + 1];
        List<int> seen = [];
        CancellationToken token = TestContext.Current.CancellationToken;

        SolveResult result = Converge(problem, x, options: new() { Observer = step => seen.Add(step.Iteration) });

        Assert.Equal(Enumerable.Range(1, result.Iterations), seen);
        Assert.Equal(0, Allocation.OfRepeated(() => problem.Solve(x, null, token)));
        SolveResult cut = problem.Solve(new double[x.Length], new() { MaxIterations = 3 }, token);
        Assert.Equal((SolveStatus.IterationLimit, 3), (cut.Status, cut.Iterations));
        Assert.Equal(SolveStatus.Cancelled, problem.Solve(x, null, new CancellationToken(true)).Status);
    }

    [Fact]
    public void TheTautStringIsTheMinimum() => Assert.All(Enumerable.Range(0, 200), seed =>
    {
        var data = new Simulation(seed);
        int length = 2 + data.Random.Next(seed % 4 == 0 ? 5 : seed % 25 == 0 ? 5000 : 300);
        double[] y = seed % 3 == 0 ? data.Random.Halves(length) : Fill(length, i => (i / 40 % 3) + data.Normal());
        var problem = new Trend<Squared, L1>(y, 1, new(2), new(Math.Pow(10, data.Random.Next(-2, 4))));
        if (seed % 2 == 1)
        {
            problem.FitTerm.SetRowWeights(data.Random.Uniform(length, 0.01, 3));
            problem.BendTerm.SetRowWeights(data.Random.Weights(length - 1));
        }

        Assert.Equal(1, Compare(problem).Iterations);
    });

    [Fact]
    public void ALongChainWithGapsOrBoundsTakesTheUsualWay()
    {
        const int Length = 70_000;
        var data = new Simulation(5);
        var problem = new Trend<Squared, L1>(Fill(Length, i => (i / 900 % 3) + data.Normal()), 1, new(), new(8));
        double[] x = new double[Length];
        double free = Converge(problem, x).Objective;

        problem.SetBounds(Draw.Repeat(0.5, Length), Draw.Repeat(9, Length));
        Assert.True(Converge(problem, x).Objective > free);
        Assert.Equal(0.5, x.Min());

        problem.ClearBounds();
        problem.FitTerm.SetRowWeights(Fill(Length, i => i % 9));
        Assert.NotEqual(1, Compare(problem).Iterations);
    }

    private static SolveResult Compare(Problem problem)
    {
        SolveResult result = Converge(problem, new double[problem.Unknowns]);
        problem.Schedule = new AdaptiveSchedule(StepKind.Newton);
        SolveResult whole = Converge(problem, new double[problem.Unknowns]);

        Assert.Equal(whole.Objective, result.Objective, (2e-8 * whole.Objective) + 1e-14);
        Assert.InRange(result.Objective - result.OptimalityGap ?? double.NaN, -1e-14, whole.Objective * (1 + 1e-13));
        Assert.Equal(whole.Rank ?? result.Rank, result.Rank ?? whole.Rank);
        return result;
    }
}

[DcProblem]
internal sealed partial class Margin
{
    [LinearMap(Intercept = true), Hinge]
    private static double Fit(double score, double label) => 1 - (label * score);

    [IdentityMap, Squared(Lambda = 1e-3)]
    private static double Size(double x) => x;
}
