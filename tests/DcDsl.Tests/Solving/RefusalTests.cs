namespace DcDsl.Tests;

/// <summary>Bad input is refused by name and index, and changes nothing.</summary>
public class RefusalTests
{
    private static readonly DenseMatrix Table = new(3, 2, [1, 0, 0, 1, 1, 1]);

    private readonly OnAffine<L1> _problem = new(Table, [1, 2, 4], new L1(), intercept: false);

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    public void EntriesMustBeFinite(double bad)
    {
        double[] x = [1, bad];

        Expect.Refused("measurements", () => new OnAffine<L1>(Table, [1, 2, bad], default), "measurements[2]");
        Expect.Refused("y", () => new OnIdentity<L1>(Plain.With(new double[1000], 999, bad), default), "y[999]");
        Expect.Refused("t", () => new Decay([bad, 1], [1, 2]), "t[0]");
        Expect.Refused("x", () => _problem.Solve(x), "x[1]");
        Expect.Refused("x", () => _problem.Search(x), "x[1]");
        Expect.Refused("x", () => _problem.Objective(x), "x[1]");
        Expect.Refused("x", () => _problem.Term.Residuals(x), "x[1]");
        Expect.Refused("x", () => _problem.Term.IgnoredRows(x), "x[1]");
        Expect.Refused("weights", () => _problem.Term.SetRowWeights([1, bad, 1]), "weights[1]");
        Expect.Refused("weights", () => _problem.JacobianTransposeProduct([0, 0], [bad, 1, 1], x), "weights[0]");
        Expect.Refused("z", () => _problem.Term.Prox([1, 1, bad], 1, new double[3]), "z[2]");
        Expect.Refused("Weight", () => _problem.Term.Weight = bad);
        Expect.Refused("smoothing", () => _problem.Gradient([0, 0], bad, x));

        Assert.Equal([1, bad], x);
        Assert.Equal(7, _problem.Objective(new double[2]));
    }

    [Fact]
    public void ShapesMustFit()
    {
        Expect.Refused("measurements", () => new OnAffine<L1>(Table, [1, 2], default), "2 entries", "3 are needed");
        Expect.Refused("y", () => new Decay([1, 2], [1, 2, 3]));
        Expect.Refused("y", () => new Decay([1], []), "empty");
        Expect.Refused("y", () => new TotalVariation(new double[5], 2, 3));
        Expect.Refused("width", () => new TotalVariation(new double[5], 0, 3));
        Expect.Refused("width × height", () => new TotalVariation(new double[5], 1 << 16, 1 << 16));
        Expect.Refused("order", () => new OnDifferences<L1>(0, [1], default));
        Expect.Refused("order", () => new OnDifferences<L1>(17, [1], default));
        Expect.Refused("order", () => new Fused(Table, [1, 2, 3]), "below the number of unknowns, 2");
        Expect.Refused("x", () => _problem.Solve(new double[3]), "3 entries", "2 are needed");
        Expect.Refused("gradient", () => _problem.Gradient([0, 0], 1, new double[1]));
        Expect.Refused("result", () => _problem.JacobianTransposeProduct([0, 0], [1, 1, 1], new double[3]));
        Expect.Refused("destination", () => _problem.Term.Residuals([0, 0], new double[2]));
        Expect.Refused("weights", () => _problem.Term.SetRowWeights(new double[2]));
        Expect.Refused("weights", () => _problem.Term.SetRowWeights(new double[] { 1, 1, -1 }), "weights[2]");
    }

    [Fact]
    public void NullIsNamed()
    {
        double[] none = null!;
        (string Name, Action Call)[] calls =
        [
            ("matrix", () => _ = new OnAffine<L1>(null!, [1], default)),
            ("map", () => _ = new OnCustom<L1>(null!, [1], default)),
            ("measurements", () => _ = new OnAffine<L1>(Table, none, default)),
            ("matrix", () => _problem.SetData(null!, [1, 2, 3])),
            ("measurements", () => _problem.SetData(Table, none)),
            ("x", () => _problem.Solve(none)),
            ("x", () => _problem.Objective(none)),
            ("x", () => _problem.Term.Residuals(none)),
            ("x", () => _problem.Term.IgnoredRows(none)),
            ("weights", () => _problem.Term.SetRowWeights(none)),
            ("value", () => _problem.Schedule = null!),
            ("value", () => _problem.Backtracking = null!),
        ];

        Assert.All(calls, call => Assert.Throws<ArgumentNullException>(call.Name, call.Call));
    }

    [Fact]
    public void SettingsMustBeInRange()
    {
        Expect.Refused("alpha", () => new PowerSchedule(0.99), "at least 1");
        Expect.Refused("initialSmoothing", () => new PowerSchedule(initialSmoothing: 0));
        Expect.Refused("step", () => new AdaptiveSchedule((StepKind)99));
        Expect.Refused("initialStep", () => new Backtracking(initialStep: double.PositiveInfinity));
        Expect.Refused("shrink", () => new Backtracking(shrink: 1));
        Expect.Refused("sufficientDecrease", () => new Backtracking(sufficientDecrease: double.NaN));
        Expect.Refused("MaxIterations", () => new SolveOptions { MaxIterations = -1 });
        Expect.Refused("Tolerance", () => new SolveOptions { Tolerance = double.NaN });
        Expect.Refused("Starts", () => new SolveOptions { Starts = 0 });
        Expect.Refused("Threads", () => new SolveOptions { Threads = 0 });
    }

    [Theory]
    [InlineData(1.6)]
    [InlineData(0)]
    [InlineData(double.NaN)]
    public void ScheduleMayNotLeaveTheRangeOfTheTheory(double first)
    {
        var problem = new OnIdentity<Mcp>([1, 2], new Mcp(1, 3)) { Schedule = new RootSchedule(first) };
        double[] x = [0, 0];

        Expect.Refused("smoothing", () => problem.Solve(x), "1/(2η) = 1.5");
        Assert.Equal([0, 0], x);
    }

    [Fact]
    public void RefusedDataLeavesAllTheOldData()
    {
        var doubled = new DenseMatrix(3, 2, [2, 0, 0, 2, 2, 2]);

        Expect.Refused("measurements", () => _problem.SetData(doubled, [0, double.NaN, 0]), "measurements[1]");
        Expect.Refused("matrix", () => _problem.SetData(new DenseMatrix(2, 3, new double[6]), [0, 0, 0]), "2×3");

        Assert.Equal([0, -1, -2], _problem.Term.Residuals([1, 1]));
    }
}
