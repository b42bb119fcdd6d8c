namespace DcDsl.Models.Tests;

public class PhaseRetrievalTests
{
    [Fact]
    public void SolvesASmallProblemFromAStart()
    {
        var problem = new PhaseRetrieval<L1>(new DenseMatrix(4, 2, [1, 0, 0, 1, 1, 1, 1, -2]), [1, 4, 9, 9], new L1());
        double[] x = [0.5, 1.5];

        Assert.Equal(SolveStatus.Converged, problem.Solve(x, null, Token).Status);
        Close([1, 2], x, 1e-7);
    }

    [Theory]
    [InlineData(200, 50, 1)]
    [InlineData(200, 50, 1e60)]
    [InlineData(450, 110, 1e-60)]
    public void TheFirstStartFitsExactDataBeforeAnyStep(int rows, int columns, double unit) =>
        Assert.All(Enumerable.Range(0, 10), number =>
        {
            PhaseTrial trial = PhaseTrial.Generate(seed: 5, number, omega: 1000, rows, columns, outliers: 10);
            double[] x = new double[columns], b = Array.ConvertAll(trial.Measurements, value => unit * unit * value);

            new PhaseRetrieval<L1>(trial.Matrix, b, new()).Search(x, new() { Starts = 1, MaxIterations = 0 }, Token);

            Assert.InRange(trial.Error(Array.ConvertAll(x, value => value / unit)), 0, 1e-11);
        });

    [Fact]
    public void AnExactFitOfMostRowsIsLeftIfTheOthersOutweighIt()
    {
        // At x = 1 three rows fit, but the fourth pulls a hundred times as hard as each, to x = 2.
        var problem = new PhaseRetrieval<L1>(new DenseMatrix(4, 1, [1, 1, 1, 10]), [1, 1, 1, 400], new L1());
        double[] x = [1 + 1e-14];

        Optimum(9, problem.Solve(x, null, Token));
    }

    [Fact]
    public void AdaptiveScheduleRecoversThePublishedExperiment()
    {
        const int Trials = 100;
        int successes = 0;
        foreach (ExperimentCell cell in PublishedExperiment.Cells)
        {
            TrialOutcome[] found =
            [
                .. Enumerable.Range(0, Trials)
                    .Select(trial => cell.Run(seed: 1, trial, new AdaptiveSchedule(), null, Token))
                    .Where(outcome => outcome.Succeeded),
            ];

            Assert.True(found.Length >= 0.98 * Trials, $"{cell.Loss} at {cell.Omega}: {found.Length} of {Trials}");
            Assert.All(found, outcome => Assert.InRange(outcome.Error, 0, 1e-6));
            successes += found.Length;
        }

        Report($"{successes} of {30 * Trials}");
        Assert.InRange(successes, 0.99 * 30 * Trials, 30 * Trials);
    }

    [Theory]
    [InlineData(150, 10)]
    [InlineData(200, 50)]
    public void TrimmedLossRecoversFromFewRowsOrManyOutliers(int rows, int outliers)
    {
        int successes = Enumerable.Range(0, 100).Count(number =>
        {
            PhaseTrial trial = PhaseTrial.Generate(seed: 2, number, omega: 1000, rows, columns: 50, outliers);
            double[] x = new double[50];
            new PhaseRetrieval<TrimmedL1>(trial.Matrix, trial.Measurements, new TrimmedL1(outliers))
                .Search(x, null, Token);
            return trial.Error(x) < 1e-3;
        });

        Report($"{successes} of 100");
        Assert.InRange(successes, 95, 100);
    }

    [Fact]
    public void SearchRecoversThePhotograph()
    {
        double[][] rows = SharedData.Rows("photo-phase/matrix.csv");
        double[] truth = SharedData.Values("photo-phase/truth.csv"), x = new double[truth.Length];
        double[] measurements = SharedData.Values("photo-phase/measurements.csv");
        DenseMatrix matrix = Data.Dense(rows.Length, truth.Length, (i, j) => rows[i][j]);

        new PhaseRetrieval<CappedL1>(matrix, measurements, new CappedL1(beta: 1000)).Search(x, null, Token);

        Assert.InRange(Array.ConvertAll(x, value => value * Math.Sign(x.Sum())).ErrorFrom(truth), 0, 1e-3);
    }

    [Fact]
    public void PowerScheduleRunsFromTheTrialsOwnStart()
    {
        var options = new SolveOptions { MaxIterations = 20 };
        ExperimentCell cell = PublishedExperiment.Cells[9];
        PhaseTrial trial = PhaseTrial.Generate(seed: 3, trial: 4, omega: 1000);
        var problem = new PhaseRetrieval<CappedL1>(trial.Matrix, trial.Measurements, new CappedL1(beta: 1000))
        {
            Schedule = new PowerSchedule(),
        };

        SolveResult direct = problem.Solve(trial.Start, options, Token);

        Assert.Equal((1000, "capped:beta=1000", 70), (cell.Omega, cell.Loss, cell.PublishedSuccessPercent));
        Assert.Equal(direct, cell.Run(seed: 3, trial: 4, new PowerSchedule(), options, Token).Result);
    }

    [Fact]
    public void TrialsFollowThePublishedDistribution()
    {
        List<double> outliers = [], corners = [];
        for (int number = 0; number < 400; number++)
        {
            PhaseTrial trial = PhaseTrial.Generate(seed: 0, number, omega: 1000, rows: 40, columns: 5);
            double[] exact = trial.Matrix.Times(trial.Truth);
            double[] replaced = [.. trial.Measurements.Where((value, i) => value != exact[i] * exact[i])];
            Assert.Equal(10, replaced.Length);
            Assert.All(trial.Truth, value => Assert.Equal(1, Math.Abs(value)));
            Assert.Equal(0, trial.Error(Array.ConvertAll(trial.Truth, value => -value)));
            outliers.AddRange(replaced);
            corners.Add(trial.Matrix[0, 0]);
        }

        Assert.InRange(outliers.Order().ElementAt(outliers.Count / 2), 900, 1100);
        Assert.InRange(corners.Average(), -0.15, 0.15);
        Assert.InRange(corners.Average(value => value * value), 0.8, 1.2);
        Assert.InRange(corners.Zip(corners.Skip(1), (a, b) => a * b).Average(), -0.15, 0.15);
    }
}
