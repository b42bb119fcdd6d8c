using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

/// <summary>Units, degenerate columns and odd starts change nothing.</summary>
public class NoTuningTests
{
    private const int Columns = 6;

    public static TheoryData<StepKind, double> Scalings =>
        new MatrixTheoryData<StepKind, double>(
            [StepKind.Automatic, StepKind.QuasiNewton, StepKind.Newton], [1e-6, 1e6]);

    public static TheoryData<StepKind> Steps => [StepKind.Automatic, StepKind.QuasiNewton, StepKind.Newton];

    [Theory]
    [MemberData(nameof(Scalings))]
    public void RescalingTheDataRescalesTheAnswer(StepKind step, double scale)
    {
        (double[][] rows, double[] y) = new Simulation(1).Regression(60, Columns);
        var a = new DenseMatrix(rows);
        Func<double[], double, Problem>[] makers =
        [
            (data, s) => new LinearFit<L1>(a, data, new L1()),
            (data, s) => new LinearFit<TrimmedL1>(a, data, new TrimmedL1(8)),
            (data, s) => new LinearFit<CappedL1>(a, data, new CappedL1(5 * s)),
            (data, s) => new LinearFit<Mcp>(a, data, new Mcp(s, 20)),
            (data, s) => new LinearFit<Huber>(a, data, new Huber(s)),
            (data, s) => new Penalised<Squared, Scad>(a, data, new Squared(1.0 / 60), new Scad(0.8 * s)),
            (data, s) => new Penalised<L1, L1>(a, data, new L1(), new L1(8)),
            (data, s) => new Trend<Squared, L1>(data, 1, new Squared(), new L1(5 * s)),
        ];
        foreach (Func<double[], double, Problem> make in makers)
        {
            double[] plain = Answer(make(y, 1), step), scaled = Answer(make(Fill(60, i => scale * y[i]), scale), step);
            AssertSame(plain, Fill(plain.Length, j => scaled[j] / scale));
        }
    }

    [Theory]
    [MemberData(nameof(Scalings))]
    public void RescalingAColumnRescalesItsCoefficient(StepKind step, double scale)
    {
        for (int column = 0; column < 2; column++)
        {
            (double[][] rows, double[] y) = new Simulation(2).Regression(60, Columns);
            double[] factors = Fill(Columns, j => j == column ? scale : 1);
            Matrix plain = new DenseMatrix(rows), scaled = plain.ScaleColumns(factors);
            Func<Matrix, Problem>[] makers =
            [
                a => new LinearFit<L1>(a, y, new L1()),
                a => new LinearFit<Squared>(a, y, new Squared()),
                a => new LinearFit<TrimmedL1>(a, y, new TrimmedL1(8)),
                a => new Penalised<Squared, L1>(a, y, new Squared(), new L1(60)),
                a => new Penalised<L1, L1>(a, y, new L1(), new L1(8)),
                a => new Penalised<Huber, TrimmedL1>(a, y, new Huber(), new TrimmedL1(3, 20)),
            ];
            foreach (Func<Matrix, Problem> make in makers)
            {
                Problem problem = make(scaled);
                problem.Terms.ElementAtOrDefault(1)?.SetRowWeights(factors);
                double[] x = Answer(problem, step);
                x[column] *= scale;
                AssertSame(Answer(make(plain), step), x);
            }
        }
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void SearchFindsARescaledSignal(double scale)
    {
        (DenseMatrix a, double[] b, double[] truth) = new Simulation(3).Intensities(120, 20, 6);
        double[] x = new double[20];
        Converge(new Intensities<CappedL1>(a, Fill(120, i => b[i] * scale * scale), new(500 * scale * scale)), x,
            search: true);
        AssertSame(truth, Fill(20, j => x[j] / scale * Math.Sign(x[0] * truth[0])));

        Array.Clear(x);
        Converge(new Intensities<L1>(a.ScaleColumns(Fill(20, j => j == 4 ? scale : 1)), b, new()), x, search: true);
        AssertSame(truth, Fill(20, j => x[j] * (j == 4 ? scale : 1) * Math.Sign(x[0] * truth[0])));
    }

    [Theory]
    [MemberData(nameof(Steps))]
    public void ZeroConstantDuplicateAndOffsetColumnsChangeNoObjective(StepKind step)
    {
        (double[][] rows, double[] y) = new Simulation(4).Regression(60, Columns);
        var plain = new DenseMatrix(rows);
        var padded = new DenseMatrix([.. rows.Select(row => (double[])[0, 0.1, .. row, row[0]])]);
        var offset = new DenseMatrix([.. rows.Select(row => (double[])[row[0] + 1e8, .. row[1..]])]);
        Func<Matrix, Problem>[] makers =
        [
            a => new LinearFit<L1>(a, y, new L1()),
            a => new LinearFit<Squared>(a, y, new Squared()),
            a => new LinearFit<TrimmedL1>(a, y, new TrimmedL1(6)),
            a => new Penalised<Squared, L1>(a, y, new Squared(), new L1(40)),
            a => new Penalised<L1, L1>(a, y, new L1(), new L1(8)),
        ];
        foreach (Func<Matrix, Problem> make in makers)
        {
            double expected = Objective(make(plain));
            Assert.Equal(1, Objective(make(padded)) / expected, 1e-7);
            Assert.Equal(1, Objective(make(offset)) / expected, 1e-6);
        }

        double Objective(Problem problem) => problem.Objective(Answer(problem, step));
    }

    [Theory]
    [MemberData(nameof(Steps))]
    public void ExactFitsAreFoundFromNearAndFar(StepKind step)
    {
        var simulation = new Simulation(5);
        double[][] rows = simulation.Rows(50, Columns);
        double[] truth = [.. simulation.Normals(Columns), 0], clean = Times(rows, truth);
        double[] dirty = Fill(50, i => i < 5 ? 1e15 : clean[i]);
        var a = new DenseMatrix(rows);
        Problem[] problems =
        [
            new LinearFit<Squared>(a, clean, new()), new LinearFit<L1>(a, clean, new()),
            new LinearFit<L1>(a, dirty, new()),
            new LinearFit<TrimmedL1>(a, dirty, new(5)), new LinearFit<TrimmedL1>(a, dirty, new(9)),
        ];
        foreach (Problem problem in problems)
        {
            problem.Schedule = new AdaptiveSchedule(step);
            foreach (double distance in new[] { 0, 1e-13, 1, 1e9 })
            {
                double[] x = Fill(Columns + 1, j => truth[j] + (distance * simulation.Normal()));
                Converge(problem, x);
                Assert.All(x.Zip(truth), pair => Assert.Equal(pair.Second, pair.First, 1e-7));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Steps))]
    public void APenaltyOfAnyStrengthGivesTheRightZeros(StepKind step)
    {
        (double[][] rows, double[] y) = new Simulation(6).Regression(60, Columns);
        var a = new DenseMatrix(rows);
        AssertSame(Answer(new LinearFit<Squared>(a, y, new()), step),
            Answer(new Penalised<Squared, L1>(a, y, new(), new(1e-12)), step));
        AssertSame(
            [.. new double[Columns], y.Average()], Answer(new Penalised<Squared, L1>(a, y, new(), new(1e12)), step));
        Assert.Equal(new double[Columns], Answer(new Penalised<L1, L1>(a, y, new(), new(1e6)), step)[..Columns]);
    }

    [Fact]
    public void ALargeOffsetInTheDataMovesOnlyTheLevel()
    {
        (double[][] rows, double[] y) = new Simulation(7).Regression(60, Columns);
        double[] lifted = Fill(60, i => y[i] + 1e7);
        double fit = Converge(new LinearFit<L1>(new DenseMatrix(rows), y, new()), new double[7]).Objective;
        double trend = Converge(new Trend<Squared, L1>(y, 2, new(), new(30)), [.. y]).Objective;
        Assert.Equal(
            1, Converge(new LinearFit<L1>(new DenseMatrix(rows), lifted, new()), new double[7]).Objective / fit, 1e-6);
        Assert.Equal(
            1, Converge(new Trend<Squared, L1>(lifted, 2, new(), new(30)), [.. lifted]).Objective / trend, 1e-6);
    }

    [Fact]
    public void CorrelatedColumnsCostFewMoreSteps()
    {
        (double[][] rows, double[] y) = new Simulation(7).Regression(400, 90);
        double[][] runningSums = [.. rows.Select(row => Fill(90, j => row[..(j + 1)].Sum()))];

        SolveResult plain = Converge(new LinearFit<Huber>(new DenseMatrix(rows), y, new()), new double[91]);
        SolveResult mixed = Converge(new LinearFit<Huber>(new DenseMatrix(runningSums), y, new()), new double[91]);

        Assert.Equal(1, mixed.Objective / plain.Objective, 1e-8);
        Assert.InRange(mixed.Iterations, 1, 2 * plain.Iterations);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void AFlatLossUnderAHeavyPenaltyNeverEndsAboveItsStart(int seed)
    {
        var simulation = new Simulation(seed);
        double[] y = Fill(3000, i => Math.Abs((i / 60.0 % 20) - 10) + simulation.Normal()), x = [.. y];
        Converge(new Trend<L1, L1>(y, 3, new(1e-6), new(1e7)), x);
        var problem = new Trend<CappedL1, L1>(y, 3, new(beta: 1), new(1e7));
        double start = problem.Objective(x);

        Assert.InRange(problem.Solve(x, null, TestContext.Current.CancellationToken).Objective, 0, start * (1 + 1e-5));
    }

    [Fact]
    public void MostlyZeroDataConvergeToAnAnswerOfZero()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var simulation = new Simulation(seed);
            double[] y = Fill(300, i => i % 5 == 2 ? Math.Round(3 * simulation.Normal()) : 0);
            var fit = new Penalised<L1, L1>(new DenseMatrix(simulation.Rows(300, 4)), y, new(), new(100));

            Assert.Equal(y.Sum(Math.Abs), Converge(new Trend<L1, L1>(y, 1, new(), new(3)), [.. y]).Objective, 1e-5);
            Assert.Equal(y.Sum(Math.Abs), Converge(fit, [1, 1, 1, 1, 1]).Objective, 1e-5);
        }
    }

    [Fact]
    public void RobustTrendsEndOnTheSameObjectiveFromAnyStart()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var simulation = new Simulation(seed);
            double level = 0;
            double[] y = Fill(1500, i => (level += 0.2 * simulation.Normal()) + (i % 20 == 7 ? 30 : 0));
            var problem = new Trend<L1, L1>(y, 2 + (seed % 2), new(), new(5 + (100 * seed)));

            Assert.Equal(1, Converge(problem, [.. y]).Objective / Converge(problem, new double[1500]).Objective, 2e-7);
        }
    }

    [Fact]
    public void NearlyEqualColumnsEndOnTheSameObjectiveByEveryRoute()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var simulation = new Simulation(seed);
            (int count, int columns) = seed % 2 == 0 ? (3, 6) : (90, 80);
            (double[][] rows, double[] y) = simulation.Regression(count, columns);
            var a =
                new DenseMatrix([.. rows.Select(row => Fill(columns, j => row[0] + (0.04 * row[1..(j + 1)].Sum())))]);
            var problem = new Penalised<L1, L1>(a, y, new(), new(seed % 4 == 1 ? 0 : 0.03));

            double first = Converge(problem, new double[columns + 1]).Objective;
            problem.Schedule = new AdaptiveSchedule(StepKind.Newton);
            Assert.Equal(1, Converge(problem, simulation.Normals(columns + 1)).Objective / first, 3e-7);
        }
    }

    private static double[] Answer(Problem problem, StepKind step)
    {
        problem.Schedule = new AdaptiveSchedule(step);
        double[] x = new double[problem.Unknowns];
        Converge(problem, x);
        return x;
    }

    private static void AssertSame(double[] expected, double[] actual)
    {
        Assert.Equal(expected.Select(entry => entry == 0), actual.Select(entry => entry == 0));
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-5));
    }
}
