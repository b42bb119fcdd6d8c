namespace DcDsl.Cli.Tests;

public class ExtremeValueTests : Workspace
{
    [Theory]
    [InlineData("huber")]
    [InlineData("squared")]
    public void RegressFitsTheRowsBesideAFillValueAndNamesIt(string loss)
    {
        Write("table.csv", File.ReadAllText(SharedData.PathOf("faults/fill-value.csv")));
        Outcome outcome = Run($"regress ~/table.csv --target y --loss {loss} --json");

        Assert.Equal("converged", outcome.Status);
        Assert.Equal(0.01875, outcome.Number("objective"), 1e-9);
        AssertClose([5, 1, 2], [outcome.Number("intercept"), .. outcome.Numbers("x")], 1e-6);
        Assert.False(outcome.Json.TryGetProperty("optimalityGap", out _));
        AssertWarned(outcome, "row 10: a value of size 9.97e+36 dwarfs the rest of 'a', 'y'");
    }

    [Theory]
    [InlineData("trend ~/table.csv --column y --order 1 --penalty l1", "row 4:")]
    [InlineData("fit ~/table.csv --target y --model a*t+b --drop-missing", "row 4:")]
    [InlineData("regress ~/table.csv --target t --columns u --weights w --drop-missing", "rows 1, 7:")]
    [InlineData("regress ~/table.csv --target t --columns tiny --drop-missing", "the squares of 'tiny'")]
    public void AWarningNamesTheRowOrColumn(string command, string expected)
    {
        Write("table.csv", """
            t,y,u,w,tiny
            1,2,0,1e30,1e-200
            ,3,1,1,2e-200
            3,4,5,1,5e-200
            4,1e20,2,1,3e-200
            5,7,3,1,7e-200
            6,6,8,2,9e-200
            7,9,4,1e30,8e-200
            """);
        AssertWarned(Run(command), expected);
    }

    [Fact]
    public void ValuesThatFallOffByDegreesOrAreMostlyZeroGetNoWarning()
    {
        Write("table.csv", "a,b,y\n1,0,1\n1e-4,0,2\n1e-8,1e12,4\n1e-12,0,3\n1e-16,0,5\n1e-20,0,4\n");
        Assert.DoesNotContain("dwarfs", Run("regress ~/table.csv --target y").Error, StringComparison.Ordinal);
    }

    private static void AssertWarned(Outcome outcome, string expected) =>
        Assert.Contains(expected, outcome.Error, StringComparison.OrdinalIgnoreCase);
}
