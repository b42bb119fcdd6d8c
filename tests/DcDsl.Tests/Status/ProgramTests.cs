using System.Text.Json;
using DcDsl.Control;
using DcDsl.Tests.Constraints;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Status;

/// <summary>Degenerate programs, warm starts and far limits, by the general solver.</summary>
public class ProgramTests
{
    private const double None = double.PositiveInfinity;

    private static readonly AdaptiveSchedule General = new(StepKind.Newton);

    private static readonly DenseMatrix Rules = new(3, 2, [1, 1, 1, 0, 0, -1]), Identity = new(2, 2, [1, 0, 0, 1]);

    [Theory]
    [InlineData("qbore3d")]
    [InlineData("qrecipe")]
    [InlineData("qsc205")]
    [InlineData("standata-small")]
    [InlineData("standata")]
    public void APublicProgramReachesItsOptimum(string name)
    {
        using var file = JsonDocument.Parse(File.ReadAllText(SharedData.PathOf($"programs/{name}.json")));
        JsonElement root = file.RootElement;
        double[] Vector(string key) => root.GetProperty(key).Deserialize<double[]>()!;
        SparseMatrix Matrix(string key) => SparseMatrix.FromTriplets(
            Math.Max(1, root.GetProperty(key).GetProperty("rows").GetInt32()),
            root.GetProperty("n").GetInt32(),
            root.GetProperty(key).GetProperty("i").Deserialize<int[]>()!,
            root.GetProperty(key).GetProperty("j").Deserialize<int[]>()!,
            root.GetProperty(key).GetProperty("v").Deserialize<double[]>()!);
        var program = new SparseProgram(Matrix("F"), Vector("q"), Matrix("E"), Vector("e"), Matrix("G"), Vector("g"));
        program.SetBounds(Vector("lower"), Vector("upper"));

        SolveResult result = Converge(program, new double[program.Unknowns]);

        // The published optima have seven or eight digits.
        double optimum = root.GetProperty("optimum").GetDouble();
        Assert.Equal(optimum, result.Objective, 1e-6 * Math.Abs(optimum));
        Assert.InRange(result.Violation, 0, 1e-9);
        Assert.InRange(result.Iterations, 1, 200);
    }

    [Fact]
    public void AControllerConvergesAtEveryStepAndSoonerFromItsLastAnswer()
    {
        (Controller warm, Controller cold, int saved) = (new(20), new(20), 0);
        warm.Problem.Schedule = cold.Problem.Schedule = General;
        foreach ((double distance, double speed, SolveResult result) in warm.Drive(2000))
        {
            Array.Clear(cold.Plan);
            SolveResult fromZeros = cold.Step(distance, speed);

            Assert.Equal(SolveStatus.Converged, result.Status);
            Assert.Equal(fromZeros.Objective, result.Objective, 2e-8 * result.Objective);
            Assert.InRange(result.Iterations, 0, (2 * fromZeros.Iterations) + 5);
            saved += fromZeros.Iterations - result.Iterations;
        }

        Assert.InRange(saved, 2000, int.MaxValue);
    }

    [Fact]
    public void OnlyAStartAtTheLastAnswerOwesAnythingToIt()
    {
        (Controller used, Controller fresh) = (new(20), new(20));
        used.Problem.Schedule = fresh.Problem.Schedule = General;
        used.Step(2, 0);
        used.Plan.CopyTo(fresh.Plan);
        Assert.InRange(used.Step(2, 0).Iterations, 0, fresh.Step(2, 0).Iterations / 2);

        fresh = new(20);
        (fresh.Problem.Schedule, used.Plan[^1]) = (General, 0.25);
        used.Plan.CopyTo(fresh.Plan);
        Assert.Equal(fresh.Step(1.9, 0.1), used.Step(1.9, 0.1));
        Assert.Equal(fresh.Plan, used.Plan);
        Assert.Equal(0, Allocation.OfRepeated(() => used.Step(1.8, 0.1)));
    }

    [Theory]
    [InlineData(1e10)]
    [InlineData(1e20)]
    [InlineData(double.MaxValue)]
    [InlineData(None)]
    public void AFarLimitIsNoLimit(double far) => Assert.All([new AdaptiveSchedule(), General], schedule =>
    {
        var problem = new Restricted<Squared, AtMost>(Identity, [1, 2], Rules, [1, far, far], new(), new(0))
        {
            Schedule = schedule,
        };
        double[] x = [0, 0];

        Assert.InRange(Converge(problem, x).OptimalityGap!.Value, 0, 1e-8);
        Assert.Equal([0, 1], x, (a, b) => Math.Abs(a - b) < 1e-8);
        Assert.Equal([1, 0, 0], problem.Terms[1].Multipliers(), (a, b) => Math.Abs(a - b) < 1e-7);

        problem.SetData(Identity, [1, 2], Rules, [far, 0.5, far]);
        Assert.Equal(0.125, Converge(problem, x).Objective, 1e-8);
    });

    [Fact]
    public void AWholeTermMayHaveNoLimit()
    {
        var under = new Projection<AtMost>([1, 2], new(None)) { Schedule = General };

        Assert.Equal(0, Converge(under, [0, 0]).Objective, 1e-20);
        Assert.Equal(0, Converge(new Projection<AtLeast>([1, 2], new(-None)), [0, 0]).Objective, 1e-20);
    }

    [Fact]
    public void AnInfinityThatLeavesNoPointOrIsNoLimitIsNotTakenForOne()
    {
        static Problem State(double y, double limit) =>
            new Restricted<Squared, AtMost>(Identity, [1, y], Rules, [1, limit, 1], new(), new(0));

        Assert.Equal(
            SolveStatus.NotFinite, State(2, -None).Solve([0, 0], null, TestContext.Current.CancellationToken).Status);
        Assert.Throws<ArgumentException>(() => State(2, double.NaN));
        Assert.Throws<ArgumentException>(() => State(None, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => new AtMost(-None));
        Assert.Throws<ArgumentOutOfRangeException>(() => new AtLeast(double.NaN));
    }

    [Fact]
    public void AProgramWithNoMinimumHasNoGap()
    {
        var program = new LinearProgram([-1, 0], new DenseMatrix(2, 2, [1, -1, 0, -1]), [0, 0]);

        SolveResult result = program.Solve([0, 0], null, TestContext.Current.CancellationToken);

        Assert.NotEqual(SolveStatus.Converged, result.Status);
        Assert.Null(result.OptimalityGap);
    }

    [Fact]
    public void AProgramWhoseAnswerIsTheApexOfAConeConverges() => Assert.All(Enumerable.Range(0, 60), seed =>
    {
        // Prices that are minus a positive sum of the rows rise in every direction that the rows allow.
        (Adaptive.Simulation draw, int unknowns) = (new(seed), 2 + (seed % 8));
        double[][] rows = draw.Rows(unknowns + (seed % 5), unknowns);
        double[] prices = Fill(unknowns, j => -rows.Select((row, i) => (1 + (0.3 * i)) * row[j]).Sum());
        var program = new LinearProgram(prices, new DenseMatrix(rows), new double[rows.Length]);

        Assert.Equal(0, Converge(program, draw.Normals(unknowns)).Objective, 1e-12);
    });

    [Fact]
    public void AFarStartExcusesNoOtherVertex() => Assert.All(Enumerable.Range(0, 24), decade =>
    {
        var program = new LinearProgram([-3, -5], new DenseMatrix(3, 2, [1, 0, 0, 2, 3, 2]), [4, 12, 18]);
        double[] x = [Math.Pow(10, decade), Math.Pow(10, decade + 1)];

        SolveResult result = program.Solve(x, null, TestContext.Current.CancellationToken);

        Assert.True(result.Status == SolveStatus.Converged ? Math.Abs(result.Objective + 36) < 1e-6 : decade > 9);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(1e6)]
    [InlineData(-1e13)]
    public void AFeeDoesNotMoveTheVertexOfALinearProgram(double fee)
    {
        var program = new PricedWithFees([-3, -5], [fee, fee], new DenseMatrix(3, 2, [1, 0, 0, 2, 3, 2]), [4, 12, 18]);
        double[] x = [0, 0];

        Converge(program, x);

        Assert.Equal([2, 6], x, (a, b) => Math.Abs(a - b) < 1e-7);
    }
}
