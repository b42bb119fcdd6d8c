using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

/// <summary>Answers on seeded problems, held against enumeration and optimality conditions.</summary>
public class OptimalityTests
{
    private static readonly StepKind[] GeneralSteps = [StepKind.Automatic, StepKind.QuasiNewton, StepKind.Newton];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void LineFitsMatchEnumeration(int seed)
    {
        (double[][] rows, double[] y) = new Simulation(seed).Regression(25 + seed, 1);
        foreach (StepKind step in GeneralSteps)
        {
            var absolute =
                new LinearFit<L1>(new DenseMatrix(rows), y, new L1()) { Schedule = new AdaptiveSchedule(step) };
            Assert.Equal(1, Converge(absolute, [0, 0]).Objective / Best(0), 1e-7);
        }

        var trimmed = new LinearFit<TrimmedL1>(new DenseMatrix(rows), y, new TrimmedL1(seed));
        Assert.Equal(1, Converge(trimmed, [0, 0], search: true).Objective / Best(seed), 1e-7);

        // An optimal line passes through two of the points.
        double Best(int k) => (
            from p in Enumerable.Range(0, y.Length)
            from q in Enumerable.Range(0, p)
            let slope = (y[p] - y[q]) / (rows[p][0] - rows[q][0])
            select Fill(y.Length, i => Math.Abs(y[p] + (slope * (rows[i][0] - rows[p][0])) - y[i]))
                .Order().SkipLast(k).Sum()).Min();
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void SparseFitsMeetTheirOptimalityConditions(int seed)
    {
        var simulation = new Simulation(seed);
        (int n, int d) = seed % 3 == 0 ? (30, 120) : (80, 5 + seed);
        (double[][] rows, double[] y) = simulation.Regression(n, d);
        double[] weights = Fill(n, _ => seed % 2 == 0 ? 1 : simulation.Random.Next(3));
        double lambda = 8 + (4 * seed);
        Matrix matrix = seed % 4 < 2 ? new DenseMatrix(rows) : SparseMatrix.FromCompressedRows(
            n, d, [.. Enumerable.Range(0, n + 1).Select(i => i * d)],
                [.. Enumerable.Range(0, n * d).Select(k => k % d)], [.. rows.SelectMany(row => row)]);
        foreach (StepKind step in Enum.GetValues<StepKind>())
        {
            Check(new Penalised<Squared, L1>(matrix, y, new(), new(lambda)), step, z => z, _ => lambda);
            Check(new Penalised<Huber, L1>(matrix, y, new(2), new(lambda / 4)), step, z => Math.Clamp(z, -2, 2),
                _ => lambda / 4);
            Check(new Penalised<Squared, Mcp>(matrix, y, new(), new(lambda, 0.1)), step, z => z,
                w => Math.Max(lambda - (10 * w), 0));
            Check(new Penalised<Squared, CappedL1>(matrix, y, new(), new(1.5, lambda)), step, z => z,
                w => w < 1.5 ? lambda : 0);
        }

        void Check(Problem problem, StepKind step, Func<double, double> lossSlope, Func<double, double> penaltySlope)
        {
            problem.Schedule = new AdaptiveSchedule(step);
            problem.Terms[0].SetRowWeights(weights);
            double[] x = new double[d + 1];
            Converge(problem, x);
            double[] pulls = [.. Times(rows, x).Select((u, i) => weights[i] * lossSlope(u + x[d] - y[i]))];
            Assert.Equal(0, pulls.Sum(), 1e-4);
            for (int j = 0; j < d; j++)
            {
                double gradient = pulls.Select((pull, i) => pull * rows[i][j]).Sum(),
                    slope = penaltySlope(Math.Abs(x[j]));
                double violation =
                    x[j] == 0 ? Math.Abs(gradient) - slope : Math.Abs(gradient + (slope * Math.Sign(x[j])));
                Assert.True(violation < 1e-5 * lambda, $"{problem} {step}: x[{j}] = {x[j]} is off by {violation}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TrendsCloseTheirDualityGap(int seed)
    {
        var simulation = new Simulation(seed);
        int order = 1 + (seed % 3);
        double level = 0, lambda = Math.Pow(6, order);
        double[] y = Fill(300, _ => (level += 0.3 * simulation.Normal()) + simulation.Normal()),
            x = seed < 6 ? [.. y] : new double[300];
        double objective = Converge(new Trend<Squared, L1>(y, order, new(), new(lambda)), x).Objective;

        // Dᵀq = y − x gives the dual point by running sums; scaled into |q| ≤ λ, its value is a lower bound.
        double[] pull = Fill(300, i => y[i] - x[i]), q = pull;
        for (int k = 0; k < order; k++)
        {
            double sum = 0;
            q = [.. q.Select(entry => sum += entry)];
        }

        Assert.All(q[^order..], entry => Assert.Equal(0, entry, 1e-5 * lambda));
        double shrink = Math.Min(1, lambda / q.Max(Math.Abs));
        double bound = Fill(300, i => shrink * pull[i] * (y[i] - (shrink * pull[i] / 2))).Sum();
        Assert.Equal(1, bound / objective, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EveryPenaltyEndsAtALocalMinimumAsLossAndAsRegulariser(int seed)
    {
        var simulation = new Simulation(seed);
        (double[][] rows, double[] y) = simulation.Regression(48, 6);
        var a = new DenseMatrix(rows);
        var ranks = new SortedL1([1, 1, 0.7, 0.4, 0.1]);
        Check(new L1(3));
        Check(new Mcp(3, 2));
        Check(new Scad(2));
        Check(new CappedL1(2, 3));
        Check(new TrimmedL1(3, 3));
        Check(new Hinge(3));
        Check(new CappedHinge(2, 3));
        Check(new LargestL1(3, 3));
        Check(ranks);
        Check(new GroupNorm(3, 3));
        Check(new GroupNorm(2, 3, strided: true));
        Check(new Huber(0.5));
        Check(new Difference<L1, SortedL1>(new L1(), ranks));
        Check(new Difference<L1, GroupNorm>(new L1(3), new GroupNorm(6, 2)));
        Check(new Difference<L1, Huber>(new L1(3), new Huber(2)));

        void Check<TPenalty>(TPenalty penalty)
            where TPenalty : struct, IPenalty<TPenalty>
        {
            Problem[] problems =
            [
                new Penalised<TPenalty, Squared>(a, y, penalty, new Squared(), intercept: false),
                new Penalised<Huber, TPenalty>(a, y, new Huber(), penalty),
                new Penalised<L1, TPenalty>(a, y, new L1(), penalty),
            ];
            foreach (Problem problem in problems)
            {
                double[] x = simulation.Normals(problem.Unknowns);
                double start = problem.Objective(x);
                Assert.True(Converge(problem, x).Objective <= start);
                simulation.AssertLocalMinimum(problem, x);
            }
        }
    }

    [Theory]
    [InlineData(1, 60)]
    [InlineData(60, 1)]
    public void AGridOfOneLineIsATrend(int width, int height)
    {
        double[] y = new Simulation(1).Normals(60);
        double trend = Converge(new Trend<Squared, L1>(y, 1, new(), new(0.7)), [.. y]).Objective;
        Assert.Equal(1, Converge(new Picture<L1>(y, width, height, new(0.7)), [.. y]).Objective / trend, 1e-7);
    }

    [Fact]
    public void ALargeGridIsWithinItsToleranceOfTheOptimum()
    {
        var simulation = new Simulation(2);
        double[] y = Fill(40 * 30, i => (i % 40 > 15 ? 1 : 0) + (0.2 * simulation.Normal()));
        var problem = new Picture<GroupNorm>(y, 40, 30, new GroupNorm(2, 0.2, strided: true));
        double tight = Converge(problem, [.. y], options: new() { Tolerance = 2e-6 }).Objective;
        Assert.InRange(Converge(problem, [.. y]).Objective / tight, 1 - 1e-6, 1 + 1e-4);
    }
}
