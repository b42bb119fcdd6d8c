using System.Globalization;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Blocks;

public class BlockMapTests
{
    private static readonly int[] From = [0, 1, 2, 3, 0, 1, 0], To = [1, 2, 3, 0, 2, 3, 1];
    private static readonly double[] Dx = [1, 0, -1, 0, 1, -1, 9], Dy = [0, 1, 0, -1, 1, 1, 7];

    [Fact]
    public void APointIsAnOutlierAsAWhole()
    {
        var problem = new Survey<CappedSquared>(4, From, To, Dx, Dy, new(3));
        double[] x = new double[8];

        SolveResult result = Converge(problem, x);

        Span<Point> points = problem.Blocks<Point>(x);
        Expect.Close([1, 1], [(points[2] - points[0]).X, (points[2] - points[0]).Y], 1e-7);
        Expect.Close(4.5, result.Objective, 1e-8);
        Assert.Equal([6], problem.LegTerm.IgnoredRows(x));
        Assert.Equal(Enumerable.Range(0, 8), problem.UndeterminedUnknowns(x));
    }

    [Fact]
    public void AFixedBlockComesBackExactlyAndCanBeFreed()
    {
        var problem = new Survey<L1>(4, From, To, Dx, Dy, new());
        double[] x = new double[8];
        problem.Fix(1, new Point(0.1, 20));

        Converge(problem, x);
        Assert.Equal(new Point(0.1, 20), problem.Blocks<Point>(x)[1]);
        Expect.Close([-0.9, 20, 0.1, 20, 0.1, 21, -0.9, 21], x, 1e-7);

        problem.ClearBounds();
        problem.Fix(0, default(Point));
        Converge(problem, x);
        Expect.Close([0, 0, 1, 0, 1, 1, 0, 1], x, 1e-7);
    }

    [Fact]
    public void XHoldsTheTypesInTheOrderOfTheirFirstUse()
    {
        var problem = new Gauges<L1>(levelCount: 2, pointCount: 1, gain: [1], place: [0], y: [0], new(), shift: 0);
        double[] x = [1, 2, 3, 4];

        problem.Blocks<Level>(x)[0] = new(7);

        Assert.Equal([7, 2, 3, 4], x);
        Assert.Equal([new Point(3, 4)], problem.Blocks<Point>(x).ToArray());
        Expect.Refused("TBlock", () => problem.Blocks<Half>(x).Length, "Half");
        Expect.Refused("index", () => problem.Fix(2, new Level(0)), "0 to 1");
        Expect.Refused("value", () => problem.Fix(0, new Level(double.NaN)));
    }

    [Fact]
    public void BadIndicesAreRefusedByColumnAndRow()
    {
        Expect.Refused("to", () => Make(4, From, [1, 2, 3, 0, 2, 4, 1]), "to[5] is 4", "pointCount is 4");
        Expect.Refused("from", () => Make(4, [0, -1, 2, 3, 0, 1, 0], To), "from[1] is -1");
        Expect.Refused("to", () => Make(4, From, [1]), "7");
        Expect.Refused("dx", () => Make(4, [0], [1]), "7");
        Expect.Refused("from", () => Make(4, [], []), "empty");
        Expect.Refused("from", () => Make(4, null!, To));
        Expect.Refused("pointCount", () => Make(0, From, To));
        Expect.Refused("pointCount", () => Make(int.MaxValue, From, To), "at most");

        static Survey<L1> Make(int count, int[] from, int[] to) => new(count, from, to, Dx, Dy, new());
    }

    [Fact]
    public void NewDataAreSolvedWithoutAllocating()
    {
        var problem = new Survey<Huber>(4, From, To, Dy, Dx, new());
        double[] x = new double[8], fresh = new double[8];

        long bytes = Allocation.OfRepeated(() =>
        {
            problem.SetData(Dx, Dy);
            Array.Clear(x);
            problem.Solve(x);
        });

        Assert.Equal(0, bytes);
        Converge(new Survey<Huber>(4, From, To, Dx, Dy, new()), fresh);
        Assert.Equal(fresh, x);
    }

    [Fact]
    public void ThePublishedMethodComesNearTheSameAnswer()
    {
        var problem = new Survey<L1>(4, From, To, Dx, Dy, new())
        {
            Schedule = new PowerSchedule(initialSmoothing: 0.1),
        };

        SolveResult result = problem.Solve(new double[8], new SolveOptions { MaxIterations = 20_000 });

        Expect.Close(Math.Sqrt(113), result.Objective, 2e-3);
    }

    [Fact]
    public void BlocksCombineWithATermOnX()
    {
        double[] x = new double[2];

        Converge(new SparseLevels(2, [0, 0, 1, 1], [3, 5, 0.5, -1]), x);

        Expect.Close([3, 0], x, 1e-7);
        Assert.Equal(0, x[1]);
    }

    [Fact]
    public void AConstraintLimitsTheLength()
    {
        Expect.Close([1.2, 1.6, 1.8, 2.4], Tether(new AtMost(1), out double[] pulls), 1e-7);
        Expect.Close([1.2, 1.6], pulls.Select(Math.Abs).ToArray(), 1e-6);
        Expect.Close([1.5, 2, 1.5, 2], Tether(new EqualTo(0), out _), 1e-7);
        Expect.Close([-0.6, -0.8, 3.6, 4.8], Tether(new AtLeast(7), out _), 1e-7);
        Expect.Close([0.9, 1.2, 2.1, 2.8], Tether(new EqualTo(2), out _), 1e-7);
        Expect.Close([0, 0, 3, 4], Tether(new Between(1, 6), out _), 1e-7);
        Expect.Close([1.2, 1.6, 1.8, 2.4], Tether(new Ball(1), out _), 1e-7);

        static double[] Tether<T>(T rope, out double[] multipliers)
            where T : struct, IPenalty<T>
        {
            var problem = new Tethers<T>(2, [0, 1], [0, 3], [0, 4], [0], [1], rope);
            double[] x = [0, 0.5, 1, 1];
            Converge(problem, x);
            multipliers = problem.RopeTerm.Multipliers();
            return x;
        }
    }

    [Fact]
    public void ASearchOfFewBlocksNeedsNoGuess() => Assert.All(Enumerable.Range(0, 5), seed =>
    {
        var random = new Random(seed);
        double[] truth = [.. random.Uniform(3, 100, 300), 0.05], conc = random.Uniform(60, 0.01, 1), x = [1, 1, 1, 1];
        double[] rates = Fill(60, i => random.NextDouble() < 0.3
            ? 500 * random.NextDouble()
            : (truth[i % 3] * conc[i] / (0.05 + conc[i])) + random.NextDouble() - 0.5);
        int[] series = [.. Enumerable.Range(0, 60).Select(i => i % 3)];
        var problem = new Enzyme<CappedSquared>(3, 1, series, new int[60], conc, rates, new(2));

        Assert.InRange(Converge(problem, x, search: true).Objective, 0, problem.Objective(truth));
    });

    [Fact]
    public void PuromycinSharesOneConstantBetweenItsStates()
    {
        string[][] rows = [.. File.ReadLines(SharedData.PathOf("puromycin.csv")).Skip(1).Select(l => l.Split(','))];
        int[] states = [.. rows.Select(row => row[2] == "\"treated\"" ? 0 : 1)];
        var problem = new Enzyme<Squared>(2, 1, states, new int[rows.Length], Numbers(0), Numbers(1), new());
        double[] x = [100, 100, 1];

        Converge(problem, x);

        Expect.Close([1, 1, 1], [.. x.Zip([208.63007, 166.60410, 0.0579718], (a, b) => a / b)], 1e-6);
        double[] errors = problem.StandardErrors(x);
        Expect.Close([1, 1, 1], [.. errors.Zip([5.80399, 5.80743, 0.0059102], (a, b) => a / b)], 1e-5);

        double[] Numbers(int k) => [.. rows.Select(row => double.Parse(row[k], CultureInfo.InvariantCulture))];
    }
}
