namespace DcDsl.Cli.Tests;

/// <summary>The short ways to ask for bounds, a refit and the usual penalties.</summary>
public class RegressFlagTests : Workspace
{
    private const string Yield = "regress samples/yield.csv --target yield --json";

    [Theory]
    [InlineData("--nonnegative", "--lower 0")]
    [InlineData("--bounds -0.5,0.7", "--lower -0.5 --upper 0.7")]
    [InlineData(
        "--nonnegative --bounds ,1 --bounds frost=-inf:-0.2",
        "--lower 0 --upper 1 --lower frost=-inf --upper frost=-0.2")]
    [InlineData("--penalty lasso:lambda=0.1", "--penalty l1:lambda=0.1")]
    [InlineData("--penalty Ridge:lambda=0.1", "--penalty squared:lambda=0.1")]
    public void TheShortFormIsTheLongOne(string brief, string full)
    {
        Assert.Equal(Run($"{Yield} {full}").Numbers("x"), Run($"{Yield} {brief}").Numbers("x"));
        Assert.NotEqual(Run(Yield).Numbers("x"), Run($"{Yield} {brief}").Numbers("x"));
    }

    [Fact]
    public void ARefitIsLeastSquaresWithoutTheOutliers()
    {
        const string Good = "t,y\n1,2.1\n2,3.8\n3,6.2\n4,8.1\n5,9.8\n6,12.1\n7,13.9\n8,16.2\n";
        Write("good.csv", Good);
        Write("all.csv", Good + "4,60\n");

        Outcome refit = Run("regress ~/all.csv --target y --loss l1 --refit --json");
        Outcome plain = Run("regress ~/good.csv --target y --json");

        Assert.Equal([9], refit.Numbers("ignoredRows"));
        AssertClose(plain.Numbers("x"), refit.Numbers("x"), 1e-9);
        AssertClose(plain.Numbers("standardErrors"), refit.Numbers("standardErrors"), 1e-9);
    }

    [Theory]
    [InlineData("--refit", "needs a robust --loss")]
    [InlineData("--refit --loss l1 --penalty l1", "cannot go with --penalty")]
    [InlineData("--bounds 0,5,1,5", "two numbers")]
    [InlineData("--bounds 2,1", "no number lies between")]
    [InlineData("--nonnegative --lower 1", "--lower and --nonnegative give two numbers")]
    public void ContradictionsAreRefused(string options, string fault) =>
        Run($"{Yield} {options}").AssertRefused(fault);
}
