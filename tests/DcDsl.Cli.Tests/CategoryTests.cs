namespace DcDsl.Cli.Tests;

/// <summary>Which columns become categories, and which rows are left out.</summary>
public class CategoryTests : Workspace
{
    private const string Cars =
        "day,make,doors,y\n2024-01-01,b,4,5\n2024-01-02,a,2,1\n2024-01-03,b,2,3\n2024-01-04,a,4,3\n" +
        "2024-01-05,a,5,9\n2024-01-06,b,5,11\n";

    [Theory]
    [InlineData("", "doors")]
    [InlineData("--categories", "make=a|doors")]
    [InlineData("--columns make", "make=a")]
    [InlineData("--as-categories doors", "doors=2|doors=5")]
    [InlineData("--categories --as-categories doors", "make=a|doors=2|doors=5", new double[] { -2, -2, 6 })]
    public void LevelsComeInOrderOfFirstAppearance(string options, string columns, params double[] x)
    {
        Write("a.csv", Cars);
        Outcome outcome = Run($"regress ~/a.csv --target y --json {options}");
        Assert.Equal(columns, string.Join('|', outcome.Texts("columns")));
        AssertClose(x, outcome.Numbers("x")[..x.Length], 1e-9);
    }

    [Fact]
    public void AnIdIsRefusedEvenIfAFewRepeat()
    {
        Write("a.csv", "who,t,y\n" + string.Concat(Enumerable.Range(0, 40).Select(i => $"p{i % 37},{i},{i % 7}\n")));
        Run("regress ~/a.csv --target y --categories").AssertRefused("'who'", "nearly every row", "id");
        Run("regress ~/a.csv --target y").AssertSaid("who", "--categories");
    }

    [Fact]
    public void NumbersAmongLevelsSayHowToUseThem()
    {
        Write("a.csv", "t,rooms,y\n1,1,2\n2,3+,3\n3,1,1\n4,3+,7\n");
        Run("regress ~/a.csv --target y").AssertRefused("line 3", "--as-categories");
    }

    [Theory]
    [InlineData("regress ~/a.csv --target y --loss logistic")]
    [InlineData("classify ~/a.csv --target y")]
    [InlineData("pca ~/a.csv --rank 1")]
    [InlineData("trend ~/a.csv --time t --column y --order 1 --penalty l1")]
    public void EveryCommandSaysWhichRowsItLeavesOut(string line)
    {
        Write("a.csv", "t,y\n1,0\nNA,1\n3,1\n4,0\n,0\n6,1\n");
        Run(line).AssertRefused("line 3", "--drop-missing");
        Outcome outcome = Run($"{line} --drop-missing --json");
        outcome.AssertSaid("2 (2, 5)");
        Assert.Equal([2, 5], outcome.Numbers("droppedRowNumbers"));
    }

    [Fact]
    public void HeldOutRowsUseTheLevelsOfTheFit()
    {
        Write("a.csv", "g,y\na,no\nb,yes\na,no\nb,yes\n");
        Write("b.csv", "y,g\nyes,b\nno,a\n");
        Assert.Equal(1, Run("classify ~/a.csv --target y --test ~/b.csv --json").Number("testAccuracy"));
    }
}
