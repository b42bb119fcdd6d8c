namespace DcDsl.Models.Tests;

public class CompressedSensingTests
{
    private const int Rows = 64, Columns = 256, Trials = 20;

    [Theory]
    [InlineData(14, 0.8, 1, 0.9)]
    [InlineData(18, 0.2, 0.8, 0.9)]
    [InlineData(22, 0, 0.3, 0.8)]
    [InlineData(26, 0, 0.1, 0.3)]
    public void DcPenaltiesRecoverDenserSignalsThanL1(
        int nonzeros, double leastForL1, double mostForL1, double leastForDc)
    {
        double l1 = Rate(nonzeros, lambda => new L1(lambda));
        double mcp = Rate(nonzeros, lambda => new Mcp(lambda, beta: 3));
        double capped = Rate(nonzeros, lambda => new CappedL1(beta: 2 * lambda, lambda));

        Report($"{nonzeros} nonzeros: L1 {l1:P0}, MCP {mcp:P0}, capped L1 {capped:P0}");
        Assert.InRange(l1, leastForL1, mostForL1);
        Assert.InRange(mcp, leastForDc, 1);
        Assert.InRange(capped, leastForDc, 1);
    }

    private static double Rate<TPenalty>(int nonzeros, Func<double, TPenalty> penalty)
        where TPenalty : struct, IPenalty<TPenalty> => Enumerable.Range(0, Trials).Average(trial =>
    {
        var random = new Random(1000 * nonzeros + trial);
        DenseMatrix matrix = Data.Dense(Rows, Columns, (_, _) => random.Normal() / Math.Sqrt(Rows));
        double[] truth = new double[Columns], x = new double[Columns];
        Array.ForEach(random.Choose(nonzeros, Columns), j => truth[j] = random.Normal());

        new CompressedSensing<TPenalty>(matrix, matrix.Times(truth), penalty(1)).Recover(x, penalty, null, Token);
        return x.ErrorFrom(truth) < 1e-3 ? 1.0 : 0;
    });
}
