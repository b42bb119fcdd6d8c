namespace DcDsl.Cli.Tests;

/// <summary>Ordinary files on which a solver is apt to stop early.</summary>
public class HardCaseTests : Workspace
{
    /// <summary>The optima are exact. A tolerance covers one unit in the last place of each product.</summary>
    [Theory]
    [InlineData("quartic5.csv --loss squared", 3.0 / 22, 2e-6)]
    [InlineData("quartic5.csv --loss l1", 0.3, 3e-6)]
    [InlineData("cubic-years-l1.csv --loss l1", 37.0 / 9, 3e-5)]
    public void RegressFitsPowersOfAYear(string arguments, double optimum, double tolerance) =>
        AssertOptimum($"regress data/faults/{arguments} --target y", optimum, tolerance);

    [Fact]
    public void RestoreFlattensAnImageUnderAHugePenalty() => AssertOptimum(
        "restore data/faults/tv-heavy.png --out ~/out.png --penalty isotropic:lambda=1e5", 10.64468, 1e-4 * 10.64468);

    private void AssertOptimum(string line, double optimum, double tolerance)
    {
        Outcome outcome = Run($"{line} --json");
        Assert.Equal(optimum, outcome.Number("objective"), tolerance);
        Assert.Equal("converged", outcome.Status);
    }
}
