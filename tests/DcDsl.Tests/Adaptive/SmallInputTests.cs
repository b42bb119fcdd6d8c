using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

/// <summary>Small inputs of kinds that have broken other solvers.</summary>
[Trait("Simd", "EveryWidth")]
public class SmallInputTests
{
    private static readonly double[] Times = [0, 1, 2], Exponentials = [1, Math.E, Math.E * Math.E];

    [Theory]
    [InlineData(1, 1, 2)]
    [InlineData(1, 0, 3)]
    [InlineData(2, 1, 2.5)]
    public void ShrinkageHasAnExactZero(double rowWeight, double penaltyWeight, double expected)
    {
        var problem = new Shrinkage([3, 0.5]);
        problem.FitTerm.SetRowWeights([rowWeight, 1]);
        problem.SizeTerm.SetRowWeights([penaltyWeight, 1]);
        double[] x = [0, 7];
        Converge(problem, x);
        Assert.Equal(expected, x[0], 1e-7);
        Assert.Equal(0, x[1]);
    }

    [Fact]
    public void NaNDataIsRefusedByEntry() =>
        Assert.Contains("y[1]", Assert.Throws<ArgumentException>(() => new Shrinkage([3, double.NaN])).Message);

    [Fact]
    public void AStartAtTheAnswerIsUnchanged()
    {
        double[] x = [2, 0], b = [0.1, -7, 1e9], flat = Fill(35, _ => 0.3);
        Converge(new Shrinkage([3, 0.5]), x);
        Converge(new Nearest(b), b);
        Converge(new Picture<L1>(flat, 7, 5, new L1(0.1)), flat);
        Assert.Equal([2, 0], x);
        Assert.Equal([0.1, -7, 1e9], b);
        Assert.All(flat, pixel => Assert.Equal(0.3, pixel));
    }

    public static TheoryData<string, double, double, StepKind> OneUnknown()
    {
        TheoryData<string, double, double, StepKind> data = [];
        foreach (StepKind step in new[] { StepKind.Automatic, StepKind.QuasiNewton, StepKind.Newton })
        {
            data.Add("median", 1000, 2, step);
            data.Add("median", -1e12, 2, step);
            data.Add("root", 1, 0.01, step);
            data.Add("squared growth", -5, 1, step);
            data.Add("squared growth", 100, 1, step);
            data.Add("absolute growth", -5, 1, step);
            data.Add("quartic", 0, 0.8846461771, step);
            data.Add("quartic", 1000, 0.8846461771, step);
            data.Add("absolute bowl", 9, 3, step);
            data.Add("squared bowl", 9, 3, step);
        }

        return data;
    }

    [Theory]
    [MemberData(nameof(OneUnknown))]
    public void OneUnknownIsFound(string name, double start, double expected, StepKind step)
    {
        Problem problem = name switch
        {
            "median" => new Median([1, 2, 3]),
            "root" => new Root(1),
            "squared growth" => new Growth<Squared>(Times, Exponentials, new Squared()),
            "absolute growth" => new Growth<L1>(Times, Exponentials, new L1()),
            "absolute bowl" => new Bowl<L1>([3], new L1()),
            "squared bowl" => new Bowl<Squared>([3], new Squared()),
            _ => new Quartic(1),
        };
        problem.Schedule = new AdaptiveSchedule(step);
        double[] x = [start];
        Converge(problem, x);
        Assert.Equal(expected, x[0], 1e-6 * expected);
    }

    [Fact]
    public void APlainSumFollowsACurvedValley()
    {
        double[] x = [-1.2, 1];
        Converge(new Rosenbrock([100]), x);
        Assert.All(x, entry => Assert.Equal(1, entry, 1e-6));
    }

    [Fact]
    public void AMinimumAtZeroWithNoSlopeIsFound()
    {
        double[] x = [5];
        Converge(new Bowl<Sum>([0], new Sum()), x);
        Assert.Equal(0, x[0], 1e-6);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0)]
    public void SeparableClassesStopFiniteAndUnconverged(double lambda)
    {
        var problem = new Classifier<Logistic, Mcp>(new DenseMatrix(2, 1, [-1, 1]), [-1, 1], new(), new Mcp(lambda, 3));
        double[] x = [0, 0];
        SolveResult result = problem.Solve(x, null, TestContext.Current.CancellationToken);
        Assert.Equal(SolveStatus.Stalled, result.Status);
        Assert.All(x, entry => Assert.True(double.IsFinite(entry)));
        Assert.True(x[0] > 10);
    }

    [Fact]
    public void AnUnboundedObjectiveIsNotConverged()
    {
        double[] x = [1];
        Assert.NotEqual(
            SolveStatus.Converged, new Slope(1).Solve(x, null, TestContext.Current.CancellationToken).Status);
        Assert.True(double.IsFinite(x[0]));
    }

    [Fact]
    public void AStartWhereTheFormulaIsNaNIsReportedAndKept()
    {
        double[] x = [-1];
        Assert.Equal(SolveStatus.NotFinite, new Root(1).Solve(x, null, TestContext.Current.CancellationToken).Status);
        Assert.Equal(-1, x[0]);
    }
}
