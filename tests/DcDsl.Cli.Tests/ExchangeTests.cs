namespace DcDsl.Cli.Tests;

/// <summary>Files on which the first minimum has the wrong knots or columns.</summary>
public class ExchangeTests : Workspace
{
    [Theory]
    [InlineData("trend data/faults/ramp.csv --order 2 --penalty trimmed:k=2,lambda=100", 1.133581, 1e-6)]
    [InlineData("regress data/faults/subset.csv --target y --max-nonzeros 4", 0, 1e-20)]
    public void TheBestOnesAreFound(string line, double optimum, double tolerance)
    {
        Outcome outcome = Run($"{line} --json");

        Assert.Equal(optimum, outcome.Number("objective"), tolerance);
        Assert.Equal("converged", outcome.Status);
    }
}
