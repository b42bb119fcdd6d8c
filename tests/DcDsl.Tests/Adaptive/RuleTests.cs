using System.Numerics.Tensors;
using DcDsl.Testing.Nist;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

/// <summary>Special rules of the default method that no convex case of the differential suite needs.</summary>
public partial class RuleTests
{
    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    public void AnObjectiveThatFallsFasterThanAConstraintRisesIsTakenBack(double start)
    {
        var problem = new Quartic(new DenseMatrix(2, 2, [1, 1, 1, -1]));

        Assert.Equal(-1, Converge(problem, [start, start / 3]).Objective, 1e-7);
    }

    [Fact]
    public void AStepOnAWideBoundedProblemIsSpreadOverManyUnknowns()
    {
        var draw = new Simulation(1);
        double[][] rows = [.. draw.Rows(20, 100).Select(row => Array.ConvertAll(row, Math.Abs))];
        var problem = new ThroughOrigin<Squared>(new DenseMatrix(rows), Times(rows, Fill(100, j => j % 2)), new());
        problem.SetBounds(new double[100], Fill(100, _ => double.PositiveInfinity));
        double[] x = new double[100];

        Converge(problem, x);

        // Undamped, it ends on a vertex with at most one unknown a row, after a factorisation for each exchange.
        Assert.InRange(x.Count(value => value > 0), 40, 100);
    }

    [Fact]
    public void KinksAlongASeriesMoveTogether()
    {
        int iterations = 0;
        for (int seed = 0; seed < 12; seed++)
        {
            var draw = new Simulation(seed);
            double[] y = Fill(300, i => (Math.Abs(i - 100) / 30.0) + (0.2 * draw.Normal()));
            iterations += Converge(new Trend<Squared, TrimmedL1>(y, 2, new(), new(2, 20)), [.. y]).Iterations;
        }

        Assert.InRange(iterations, 1, 600);
    }

    [Fact]
    public void ASolveThatSmoothingCarriesOverARidgeIsRepeatedWithLess() => Assert.All(Enumerable.Range(0, 40), seed =>
    {
        // Three rows fit the start exactly, and the others lie in a loose cloud past the cap.
        var draw = new Simulation(seed);
        double[] y = Fill(12, i => i < 3 ? 1 : 4 + (2 * draw.Normal())), x = [1];
        var problem = new ThroughOrigin<CappedL1>(new DenseMatrix(12, 1, Fill(12, _ => 1)), y, new(0.3));
        double start = problem.Objective(x);

        Assert.InRange(Converge(problem, x).Objective, 0, start + 1e-6);
    });

    [Fact]
    public void UnknownsThatAreLostInRoundingEndAsZeros() => Assert.All(Enumerable.Range(0, 5), seed =>
    {
        double[][] rows = new Simulation(seed).Rows(30, 60);
        double[] y = Times(rows, Fill(60, j => j is 0 or 3 or 9 ? j - 2 : 0)), x = new double[60];

        Converge(new PenalisedThroughOrigin<L1, TrimmedL1>(new DenseMatrix(rows), y, new(), new(6, 0.3)), x);

        Assert.InRange(x.Count(value => value != 0), 3, 6);
    });

    [Fact]
    public void AStartThatFitsMostRowsExactlyIsOnlyTested() => Assert.All(Enumerable.Range(0, 5), seed =>
    {
        (DenseMatrix a, double[] b, double[] truth) = new Simulation(seed).Intensities(200, 30, outliers: 10);

        Assert.Equal(0, Converge(new Intensities<CappedL1>(a, b, new(1)), truth).Iterations);
    });

    [Fact]
    public void ADualPointWithNoFactorTakesFewProducts()
    {
        var draw = new Simulation(0);
        var blur = new CountedBlur(4200);
        var problem = new Deblurring(blur, Fill(blur.Rows, i => (i / 200 % 2) + (0.1 * draw.Normal())), 1);

        SolveResult result = Converge(problem, new double[blur.Columns]);

        // Each step takes two.
        Assert.InRange(blur.Products - (2 * result.Iterations), 0, 250);
    }

    [Fact]
    public void ANormIsExcusedOnlyWhatRoundingCanMakeOfIt()
    {
        Check(new L1(), worst: Fill(36, _ => 1));
        Check(new GroupNorm(4), worst: Fill(36, _ => 1));
        Check(new LargestL1(9), worst: Fill(36, i => i < 9 ? 1 : 0));

        static void Check<TNorm>(TNorm norm, double[] worst)
            where TNorm : struct, IPenalty<TNorm>
        {
            var problem = new Norm<TNorm>(36, norm);
            double Share(double[] z) => problem.Objective(z) / (6 * TensorPrimitives.Norm<double>(z));

            Assert.Equal(Share(worst), problem.Terms[0].Smoother.ShareOfL1(36), 1e-12);
            Assert.All(new Simulation(0).Rows(100, 36), z => Assert.InRange(Share(z), 0, Share(worst)));
        }
    }

    [Fact]
    public void GeodesicAccelerationFollowsACurvedValley()
    {
        var data = NistData.Load(SharedData.PathOf("nist"), "Bennett5");
        Problem problem = data.CreateProblem();
        problem.Schedule = new AdaptiveSchedule(StepKind.Newton);

        Assert.InRange(Converge(problem, data.Starts[0]).Iterations, 1, 150);
    }

    [Theory]
    [InlineData("MGH10")]
    [InlineData("MGH17")]
    public void TheTrustRegionKeepsAFarStartOffThePlateaus(string name)
    {
        var data = NistData.Load(SharedData.PathOf("nist"), name);
        Problem problem = data.CreateProblem();
        problem.Schedule = new AdaptiveSchedule(StepKind.Newton);

        Assert.Equal(1, 2 * Converge(problem, data.Starts[0]).Objective / data.SumOfSquares, 1e-6);
    }

    private sealed class CountedBlur(int length) : LinearOperator(length, length)
    {
        public int Products { get; private set; }

        public override void Apply(ReadOnlySpan<double> x, Span<double> result)
        {
            Products++;
            double mean = TensorPrimitives.Average(x);
            for (int i = 0; i < x.Length; i++)
            {
                result[i] = mean + x[i] + (0.45 * ((i > 0 ? x[i - 1] : 0) + (i + 1 < x.Length ? x[i + 1] : 0)));
            }
        }

        public override void ApplyTranspose(ReadOnlySpan<double> y, Span<double> result) => Apply(y, result);
    }

    [DcProblem]
    private sealed partial class Deblurring
    {
        [LinearMap, L1]
        private static double Fit(double ax, double y) => ax - y;

        [DifferenceMap, L1]
        private static double Step(double difference) => difference;
    }

    [DcProblem]
    private sealed partial class Norm<TNorm>
    {
        [IdentityMap, Penalty(nameof(TNorm))]
        private static double Entries(double x) => x;
    }

    [DcProblem]
    private sealed partial class Quartic
    {
        [IdentityMap, Sum]
        private static double Gain(double x) => -x * x * x * x;

        [LinearMap, Between(-1, 1)]
        private static double Limit(double ax) => ax;
    }
}
