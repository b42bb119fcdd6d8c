namespace DcDsl.Tests;

[DcProblem, IntensityMap, TrimmedL1(K = 10), PowerSchedule(Alpha = 3)]
public partial class Recovery;

[DcProblem]
public partial class RobustSparse
{
    [LinearMap, TrimmedL1(K = 4)]
    static double Fit(double ax, double y) => Math.Tanh(ax) - y;

    [IdentityMap, Mcp(Lambda = 0.1, Beta = 3)]
    static double Sparsity(double x) => x;
}

[DcProblem]
public partial class Decay
{
    [CurveMap(Parameters = 2), L1]
    static double Fit(ReadOnlySpan<double> p, double t, double y) => p[0] * Math.Exp(-p[1] * t) - y;
}

/// <summary>The manual's first examples find the truth behind dirty data, and allocate nothing.</summary>
[EveryWidth]
public class ExampleTests
{
    [Fact]
    public void RecoveryFindsTheSignal()
    {
        double[][] table = new Random(1).Table(100, 4);
        double[] truth = [1, -1, 1, 1];
        double[] b = [.. Plain.Apply(table, truth).Select((ax, i) => i % 10 == 0 ? 1000 + i : ax * ax)];
        double[] rowMajor = [.. table.SelectMany(row => row)];

        double[] x = Solve(() => new Recovery(new DenseMatrix(100, 4, rowMajor), b), [1.5, -0.5, 0.5, 1.5]);

        Expect.Close(truth, x, 1e-3);
    }

    [Fact]
    public void RobustSparseFindsTheWeightsWithExactZeros()
    {
        double[][] table = new Random(2).Table(60, 6);
        double[] truth = [0.8, 0, 0, -0.6, 0, 0];
        double[] y = [.. Plain.Apply(table, truth).Select((ax, i) => i % 15 == 0 ? 50 : Math.Tanh(ax))];

        double[] x = Solve(() => new RobustSparse(new DenseMatrix(table), y), new double[6]);

        Expect.Close(truth, x, 1e-7);
        Assert.Equal(4, x.Count(weight => weight == 0));
        Assert.Equal([0, 15, 30, 45], new RobustSparse(new DenseMatrix(table), y).FitTerm.IgnoredRows(x));
    }

    [Fact]
    public void DecayFindsTheCurve()
    {
        double[] t = [.. Enumerable.Range(0, 41).Select(i => i / 10.0)];
        double[] y = [.. t.Select((time, i) => (2.5 * Math.Exp(-1.3 * time)) + (i % 8 == 3 ? 10 : 0))];

        Expect.Close([2.5, 1.3], Solve(() => new Decay(t, y), [1, 1]), 1e-7);
    }

    private static double[] Solve(Func<Problem> make, double[] start)
    {
        make().Solve(start.ToArray());
        Problem problem = make();
        SolveResult result = default;

        Assert.Equal(0, Allocation.Of(() => result = problem.Solve(start)));
        Assert.Equal(SolveStatus.Converged, result.Status);
        return start;
    }
}
