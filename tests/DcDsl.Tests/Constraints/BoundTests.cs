using DcDsl.Tests.Adaptive;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Constraints;

public class BoundTests
{
    private const double Free = double.PositiveInfinity;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(StepKind.Automatic)]
    [InlineData(StepKind.Coordinate)]
    [InlineData(StepKind.QuasiNewton)]
    [InlineData(StepKind.Newton)]
    public void ALassoMeetsItsOptimalityConditions(StepKind step) => Assert.All(Enumerable.Range(0, 40), seed =>
    {
        var simulation = new Simulation(seed);
        int columns = simulation.Random.Next(2, 90);
        (double[][] rows, double[] y) = simulation.Regression(60, columns);
        (double[] lower, double[] upper) = DrawBox(simulation, columns + 1);
        (lower[^1], upper[^1]) = seed % 4 == 0 ? (lower[^1], upper[^1]) : (-Free, Free);
        Matrix matrix = seed % 2 == 0 ? new DenseMatrix(rows) : Plain.Sparse(rows);
        var problem = new Penalised<Squared, L1>(matrix, y, new(), new(3)) { Schedule = new AdaptiveSchedule(step) };
        problem.SetBounds(lower, upper);
        double[] x = simulation.Normals(columns + 1);

        Converge(problem, x);

        double[] fit = Times(rows, x);
        for (int j = 0; j <= columns; j++)
        {
            double slope = Fill(60, i => (fit[i] + x[^1] - y[i]) * (j < columns ? rows[i][j] : 1)).Sum();
            double lambda = j < columns ? 3 : 0;

            // Neither way may lead downhill, unless the unknown is exactly on the bound that bars it.
            Assert.InRange(x[j], lower[j], upper[j]);
            Assert.True(x[j] == upper[j] || slope + (x[j] >= 0 ? lambda : -lambda) > -1e-3);
            Assert.True(x[j] == lower[j] || slope + (x[j] > 0 ? lambda : -lambda) < 1e-3);
        }
    });

    [Theory]
    [InlineData("quasi-Newton", false)]
    [InlineData("Newton", false)]
    [InlineData("Newton", true)]
    [InlineData("published", false)]
    [InlineData("published", true)]
    public void AMapNeverSeesAPointOutside(string method, bool search) => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        var simulation = new Simulation(seed);
        double[][] rows = simulation.Rows(30, 5);
        double[] y =
            [.. Times(rows, simulation.Normals(5)).Select(ax => Math.Tanh(ax / 3) + (simulation.Normal() / 9))];
        (double[] lower, double[] upper) = DrawBox(simulation, 5);
        var map = new WatchedMap(rows, y, lower, upper);
        Problem problem = seed % 2 == 0 ? new Watched<Squared>(map, new()) : new Watched<L1>(map, new());
        problem.SetBounds(lower, upper);
        double[] x = Fill(5, _ => simulation.Normal() / 2);
        if (method == "published")
        {
            problem.Schedule = new PowerSchedule();
            var options = new SolveOptions { MaxIterations = 30, Starts = 3 };
            _ = search ? problem.Search(x, options, Token) : problem.Solve(x, options, Token);
        }
        else
        {
            problem.Schedule = new AdaptiveSchedule(method == "Newton" ? StepKind.Newton : StepKind.QuasiNewton);
            Converge(problem, x, search, new() { Threads = 1 + (seed % 2) });
        }

        Assert.Equal(0, map.Outside);
    });

    [Fact]
    public void ManyPositiveColumnsFitAMixtureOfThemExactly()
    {
        var simulation = new Simulation(5);
        double[][] rows = [.. simulation.Rows(40, 1500).Select(row => Array.ConvertAll(row, Math.Abs))];
        double[] y = Times(rows, Fill(1500, _ => Math.Max(simulation.Normal(), 0))), x = new double[1501];
        var problem = new LinearFit<Squared>(new DenseMatrix(rows), y, new());
        problem.SetBounds(new double[1501], Fill(1501, j => j < 1500 ? Free : 0));

        Assert.InRange(Converge(problem, x).Iterations, 1, 20);

        Expect.Close(y, Times(rows, x), 1e-12);
    }

    [Fact]
    public void ThePublishedMethodProjectsItsSteps()
    {
        var problem = new Shrinkage([5, -5, 0.2, 3]) { Schedule = new PowerSchedule() };
        problem.SetBounds([0, -0.7, 0.1, -Free], [0.3, 0, 1, Free]);
        double[] x = [9, 9, 9, 9];

        Converge(problem, x);

        Assert.Equal([0.3, -0.7], x[..2]);
        Assert.Equal(0.1, x[2], 0.01);
        Assert.Equal(2, x[3], 0.01);
    }

    [Fact]
    public void SearchFindsARobustFitWithinBounds() => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        var simulation = new Simulation(seed);
        double[][] rows = simulation.Rows(60, 4);
        double[] truth = [0, 1.5, 0.25, 2, 0], y = Times(rows, truth);
        Array.Fill(y, 50, 0, 12);
        var problem = new LinearFit<TrimmedL1>(new DenseMatrix(rows), y, new(12));
        problem.SetBounds([0, 0, 0.25, 0, -Free], [9, 9, 0.25, 2, Free]);
        double[] x = new double[5];

        Converge(problem, x, search: true);

        Assert.Equal(truth, x, (a, b) => Math.Abs(a - b) < 1e-7);
    });

    [Fact]
    public void BoundsChooseTheSignThatIntensitiesLeaveOpen() => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        var simulation = new Simulation(seed);
        double[][] rows = simulation.Rows(120, 20);
        double[] truth = Fill(20, _ => simulation.Random.NextDouble()), x = new double[20];
        var problem = new Intensities<L1>(new DenseMatrix(rows), [.. Times(rows, truth).Select(u => u * u)], new());
        problem.SetBounds(new double[20], Fill(20, _ => Free));

        Assert.Equal(1, Converge(problem, x, search: true).Starts);

        Assert.Equal(truth, x, (a, b) => Math.Abs(a - b) < 1e-7);
    });

    [Fact]
    public void BoundsChangeBetweenSolvesWithoutAllocating()
    {
        (double[][] rows, double[] y) = new Simulation(1).Regression(40, 3);
        var problem = new LinearFit<L1>(new DenseMatrix(rows), y, new());
        double[] x = new double[4], lower = [0.1, 0.1, 0.1, 0.1], upper = [0.1, 0.2, 0.3, 0.4];
        double free = Converge(problem, x).Objective;
        problem.SetBounds(lower, lower);
        Converge(problem, x);
        Assert.Equal(lower, x);

        Assert.Equal(0, Allocation.OfRepeated(() =>
        {
            problem.SetBounds(lower, upper);
            problem.Solve(x, null, CancellationToken.None);
        }));

        Assert.True(problem.Objective(x) > free && problem.Objective(x) < problem.Objective(lower));
        problem.ClearBounds();
        Assert.Equal(free, Converge(problem, x).Objective, 1e-7 * free);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(double.NaN, 1)]
    [InlineData(0, double.NaN)]
    [InlineData(Free, Free)]
    [InlineData(-Free, -Free)]
    public void BoundsWithNothingBetweenAreRefusedByIndexAndChangeNothing(double low, double high)
    {
        var problem = new Nearest([5, 5]);
        problem.SetBounds([0, 0], [1, 1]);

        var error = Assert.Throws<ArgumentException>(() => problem.SetBounds([0, low], [3, high]));

        Assert.Contains("lower[1]", error.Message);
        double[] x = [0, 0];
        Converge(problem, x);
        Assert.Equal([1, 1], x);
    }

    private static (double[] Lower, double[] Upper) DrawBox(Simulation simulation, int length)
    {
        (double Low, double High)[] kinds =
            [(0, Free), (-Free, Free), (-0.3, 0.1), (0.1, 0.7), (-Free, -0.1), (0.2, 0.2)];
        (double Low, double High)[] drawn = simulation.Random.GetItems(kinds, length);
        return (Fill(length, j => drawn[j].Low), Fill(length, j => drawn[j].High));
    }
}
