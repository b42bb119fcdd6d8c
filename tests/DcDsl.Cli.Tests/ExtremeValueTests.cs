namespace DcDsl.Cli.Tests;

public class ExtremeValueTests : Workspace
{
    [Fact]
    public void TrendNamesAFillValue()
    {
        Write("level.csv", "level\n1\n2\n9.96921e36\n2\n3\n1\n");
        Assert.Contains("row 3: a value of size 9.97e+36 dwarfs the rest of 'level'",
            Run("trend ~/level.csv --order 1 --penalty l1").Error, StringComparison.OrdinalIgnoreCase);
    }
}
