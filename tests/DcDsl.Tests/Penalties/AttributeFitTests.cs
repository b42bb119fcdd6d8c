namespace DcDsl.Tests;

/// <summary>Each attribute hands its numbers to its penalty, in a fit whose answer is known.</summary>
public partial class AttributeFitTests
{
    private static readonly DenseMatrix Ones = new(5, 1, [1, 1, 1, 1, 1]);
    private static readonly double[] Targets = [1, 2, 3, 4, 1e6];

    [Theory]
    [InlineData("quantile", 4)]
    [InlineData("net", 2.5)]
    [InlineData("capped", 2.5)]
    [InlineData("cauchy", 2.5)]
    [InlineData("tukey", 2.5)]
    [InlineData("capped, published", 2.5)]
    [InlineData("cauchy, published", 2.5)]
    [InlineData("tukey, published", 2.5)]
    public void LocationIsFound(string name, double expected)
    {
        Problem problem = name.Split(',')[0] switch
        {
            "quantile" => new Upper(Ones, Targets),
            "net" => new Net(new DenseMatrix(4, 1, [1, 1, 1, 1]), Targets[..4]),
            "capped" => new Capped(Ones, Targets),
            "cauchy" => new Heavy(Ones, Targets),
            _ => new Biweight(Ones, Targets),
        };
        problem.Schedule = name.Contains(',') ? new PowerSchedule() : problem.Schedule;
        double[] x = [1];

        SolveResult result = problem.Solve(x, null, TestContext.Current.CancellationToken);

        Assert.Equal(SolveStatus.Converged, result.Status);
        Assert.Equal(expected, x[0], 1e-3);
    }

    [DcProblem, AffineMap, Quantile(Level = 0.7)]
    private sealed partial class Upper;

    [DcProblem, AffineMap, ElasticNet(Ratio = 0.3, Lambda = 2)]
    private sealed partial class Net;

    [DcProblem, AffineMap, CappedSquared(Beta = 2.5)]
    private sealed partial class Capped;

    [DcProblem, AffineMap, Cauchy(Scale = 3)]
    private sealed partial class Heavy;

    [DcProblem, AffineMap, Tukey]
    private sealed partial class Biweight;
}
