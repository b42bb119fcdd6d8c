namespace DcDsl.Tests;

/// <summary>Small inputs whose answers are worked out by hand.</summary>
[EveryWidth]
public class KnownValueTests
{
    [Theory]
    [InlineData(1.2, 0.7)]
    [InlineData(1.8, 1.368182)]
    [InlineData(4, 4)]
    public void ScadProx(double z, double expected)
    {
        Assert.Equal(expected, new Scad(lambda: 1, a: 3.7).Prox(z, 0.5), 6);
        Assert.Equal(-expected, new Scad(lambda: 1, a: 3.7).ProxOf([-z], 0.5)[0], 6);
    }

    [Theory]
    [InlineData(2, 2.0 / 3)]
    [InlineData(5, 3)]
    [InlineData(0, 0)]
    public void HuberProx(double z, double expected) => Assert.Equal(expected, new Huber(1).Prox(z, 2), 14);

    [Fact]
    public void ProxOfTheLargestSharesATie()
    {
        Expect.Close([1, -4, 3], new LargestL1(k: 1).ProxOf([1, -5, 3], 1));
        Expect.Close([1.5, -1.5, 1], new LargestL1(k: 1).ProxOf([2, -2, 1], 1));
    }

    [Fact]
    public void CappedPenaltiesTakeOneNumber()
    {
        Assert.Equal(2, new CappedL1(beta: 2).Value(-7));
        Assert.Equal(-7, new CappedL1(beta: 2).Prox(-7, 1));
        Assert.Equal(0.5, new CappedHinge(beta: 2).Prox(1.5, 1));
    }

    [Fact]
    public void LogisticIsStableFarOut()
    {
        Problem problem = MapCase.Bare(9).Build(new Logistic());
        double[] z = [1000, -1000, 1000, -1000, 1000, -1000, 1000, -1000, -1000], gradient = new double[9];

        Assert.Equal(4000, problem.Gradient(z, 1, gradient));
        Assert.Equal([1, 0, 1, 0, 1, 0, 1, 0, 0], gradient);
        Assert.Equal(1, new Logistic().ValueOf(-50) / Math.Exp(-50), 12);
    }

    [Fact]
    public void ZeroedStructsHaveTheirDefaults()
    {
        Assert.Equal(1, new L1().Lambda);
        Assert.Equal(0, new L1(0).Lambda);
        SameAsDefault(new L1(1));
        SameAsDefault(new Mcp(1, 3));
        SameAsDefault(new Scad(1, 3.7));
        SameAsDefault(new Hinge(1));
        SameAsDefault(new CappedL1(1, 1));
        SameAsDefault(new CappedHinge(1, 1));
        SameAsDefault(new TrimmedL1(0, 1));
        SameAsDefault(new LargestL1(1, 1));
        SameAsDefault(new SortedL1([1], 1));
        SameAsDefault(new GroupNorm(1, 1));
        SameAsDefault(new Squared(1));
        SameAsDefault(new Huber(1, 1));
        SameAsDefault(new Logistic(1));
        SameAsDefault(new Sum(1));
        SameAsDefault(new Difference<L1, LargestL1>(new L1(1), new LargestL1(1, 1)));
    }

    [Theory]
    [InlineData("CappedL1", 1e15)]
    [InlineData("CappedL1", 1e300)]
    [InlineData("CappedHinge", 1e300)]
    [InlineData("TrimmedL1", 1e15)]
    [InlineData("TrimmedL1", 1e300)]
    [InlineData("L1 - LargestL1", 1e15)]
    [InlineData("L1 - SortedL1", 1e15)]
    [InlineData("L1 - SortedL1", 1e300)]
    [InlineData("Mcp", 1e300)]
    [InlineData("Scad", 1e300)]
    public void SizeOfAnIgnoredOutlierChangesNothing(string name, double huge)
    {
        foreach (int n in new[] { 6, 17, 43, 200 })
        {
            Expect.Close(Measure(1e5), Measure(huge), 1e-13, $"{n} rows");

            double[] Measure(double outlier)
            {
                var map = new MapCase("intensity", n);
                (map.Data[1], map.Data[n - 1]) = (outlier, -outlier / 2);
                Problem problem = PenaltyCases.Make(name, n).On(map);
                double[] gradient = new double[map.Unknowns], x = [.. map.Start];
                double surrogate = problem.Gradient(x, 0.3, gradient), objective = problem.Objective(x);
                problem.Schedule = new PowerSchedule();
                problem.Solve(x, new SolveOptions { MaxIterations = 2 });
                return [surrogate, objective, .. gradient, .. x];
            }
        }
    }

    [Fact]
    public void IgnoredRowsAreThoseWithNoPull()
    {
        double[] z = [0.5, -9, 0, 3, 1e15, -1];

        Assert.Equal([1, 3, 4], Ignored(new CappedL1(beta: 2), z));
        Assert.Equal([3, 4], Ignored(new CappedHinge(beta: 2), z));
        Assert.Equal([1, 4], Ignored(new TrimmedL1(k: 2), z));
        Assert.Equal([1, 3, 4], Ignored(new Mcp(1, 2), z));
        Assert.Equal([1, 4], Ignored(new Scad(1, 3.7), z));
        Assert.Equal([1, 4], Ignored(new Difference<L1, LargestL1>(new L1(), new LargestL1(2)), z));
        Assert.Equal([0, 2], Ignored(new TrimmedL1(k: 2), [2, 1, -2, 2]));
        Assert.Empty(Ignored(new TrimmedL1(k: 0), z));
        Assert.Empty(Ignored(new L1(), z));
        Assert.Empty(Ignored(new Huber(), z));
        Assert.Empty(Ignored(new Squared(), [1e200]));
    }

    private static int[] Ignored<T>(T penalty, double[] z)
        where T : struct, IPenalty<T> => MapCase.Bare(z.Length).Build(penalty).Terms[0].IgnoredRows(z);

    private static void SameAsDefault<T>(T stated)
        where T : struct, IPenalty<T> => Assert.Equal(stated.ValueOf(0.5, -2, 7), default(T).ValueOf(0.5, -2, 7));
}
