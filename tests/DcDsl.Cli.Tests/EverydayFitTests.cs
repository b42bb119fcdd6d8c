namespace DcDsl.Cli.Tests;

/// <summary>Counts, categories, gaps and the further losses, through <c>regress</c>.</summary>
public class EverydayFitTests : Workspace
{
    private const string Air = "regress data/airquality.csv --target Ozone --columns Solar.R,Wind,Temp";

    [Theory]
    [InlineData("prostate.csv --target lpsa --columns 1-8 --penalty elasticnet:lambda=0.2,ratio=0.5", 0.3670964062)]
    [InlineData("engel.csv --target foodexp --loss quantile:level=0.1", 3869.932161 / 235)]
    [InlineData("engel.csv --target foodexp --loss quantile:level=0.9", 3391.983711 / 235)]
    public void ReachesThePublishedOptimum(string arguments, double objective)
    {
        Outcome outcome = Run($"regress data/{arguments} --json");
        Assert.Equal(objective, outcome.Number("objective"), 1e-6 * objective);
        Assert.Equal("converged", outcome.Status);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--columns wool,tension")]
    public void WarpbreaksAgreesWithGlm(string columns)
    {
        Outcome outcome = Run(
            $"regress data/warpbreaks.csv --target breaks --loss poisson {columns} " +
            "--json --plot ~/a.png --fitted ~/a.csv");

        AssertClose([3.691963, -0.205988, -0.321320, -0.518488], Terms(outcome), 1e-6);
        Assert.Equal("converged", outcome.Status);
        Assert.Equal(
            ["wool=B", "tension=M", "tension=H"],
            outcome.Json.GetProperty("columns").EnumerateArray().Select(name => name.GetString()));
        Assert.Contains("compared with 'L'", outcome.Error, StringComparison.Ordinal);

        // The residual and null deviances that glm prints.
        Assert.Equal(1 - (210.39 / 297.37), outcome.Number("rSquared"), 1e-4);
        Assert.StartsWith("1,26,40.123", File.ReadAllLines(PathOf("a.csv"))[1], StringComparison.Ordinal);
    }

    [Fact]
    public void AirqualityAgreesWithLmOnItsWholeRows()
    {
        Run(Air).AssertRefused("line 6", "--drop-missing");
        Outcome outcome = Run($"{Air} --drop-missing --json");

        AssertClose([-64.342079, 0.059821, -3.333591, 1.652093], Terms(outcome), 1e-5);
        Assert.Equal(0.605895, outcome.Number("rSquared"), 1e-6);
        Assert.Equal(21.18, outcome.Number("residualScale"), 0.005);
        Assert.Equal((111, 42), (outcome.Number("rowsUsed"), outcome.Number("droppedRows")));
        Assert.Matches(
            @"Rows +153, of which 42 .*\s+Rows used +111\s+R² +0\.60589\d*\s+Residual scale +21\.18",
            Run($"{Air} --drop-missing").Output);
    }

    [Theory]
    [InlineData("cappedsquared:beta=3")]
    [InlineData("tukey:scale=4.685")]
    public void RowsKeepTheFilesNumbersAfterADrop(string loss)
    {
        Write("a.csv", "t,y\n1,2\nNA,4\n3,\n4,8\n5,90\n6,12\n7,14\n8,16\n9,18\n");

        Outcome outcome = Run($"regress ~/a.csv --target y --loss {loss} --drop-missing --json --fitted ~/f.csv");

        AssertClose([0, 2], Terms(outcome), 1e-6);
        Assert.Equal([5], outcome.Numbers("ignoredRows"));
        Assert.Equal(6, outcome.Number("rowsUsed"));
        Assert.Equal("r1456789", string.Concat(File.ReadLines(PathOf("f.csv")).Select(line => line[0])));
    }

    [Fact]
    public void CategoriesOfDroppedRowsGetNoColumn()
    {
        Write("a.csv", "g,t,y\nlost,1,NA\na,1,1\nB,1,4\nA,2,2\nb,3,6\nNA,3,9\na,5,5\n");

        Outcome outcome = Run("regress ~/a.csv --target y --columns g,t --drop-missing --json");

        AssertClose([0, 3, 1], Terms(outcome), 1e-7);
        Assert.Contains(
            "name it in --columns", Run("regress ~/a.csv --target y --drop-missing").Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ｃｌａｙ", 1, false)]
    [InlineData("clay.", 2, true)]
    [InlineData("cl ay", 2, true)]
    [InlineData("clay+", 2, false)]
    public void CategoriesThatLookAlikeAreJoinedOrWarnedOf(string spelling, int columns, bool warns)
    {
        Write("a.csv", $"g,y\nclay,1\nsand,4\n{spelling},2\nsand,5\nclay,1\n");

        Outcome outcome = Run("regress ~/a.csv --target y --json");

        Assert.Equal(columns, outcome.Numbers("x").Length);
        Assert.Equal(warns, outcome.Error.Contains("look alike", StringComparison.Ordinal));
    }

    [Fact]
    public void ElasticNetPathStartsWhereAColumnIsAboutToEnter()
    {
        const string Net = "regress samples/sensor.csv --target reading --json --penalty elasticnet:ratio=0.2";
        Outcome first = Run($"{Net} --path-length 1");

        Assert.Equal(0, first.Number("nonzeros"));
        Assert.Equal(1, Run(FormattableString.Invariant($"{Net},lambda={0.99 * first.Number("lambda")}"))
            .Number("nonzeros"));
    }

    /// <summary>Beside its kink an elastic net curves too little to keep a Newton step in bounds.</summary>
    [Theory]
    [InlineData(0.5)]
    [InlineData(0.99)]
    public void TrendUnderAnElasticNetConverges(double ratio) => Assert.Equal(
        "converged",
        Run(FormattableString.Invariant(
            $"trend samples/level.csv --order 2 --json --penalty elasticnet:lambda=50,ratio={ratio}")).Status);

    [Theory]
    [InlineData("t,y\n1,2\n2,-1\n", "--loss poisson", "line 3", "a count must be 0 or more")]
    [InlineData("2 1:1\n-1 1:2\n", "--loss poisson", "row 2", "count")]
    [InlineData("t,y\n1,0\n2,0\n", "--loss poisson", "Every count is 0")]
    [InlineData("t,y\n1,2\n2,3\n", "--penalty poisson", "not one of")]
    [InlineData("t,y\n1,2\n2,3\n", "--loss quantile:level=90", "level must be between 0 and 1")]
    [InlineData("t,y\n1,2\n2,3\n", "--loss cauchy:scale=0", "scale must be above 0")]
    [InlineData("t,y\n1,NA\nNA,3\n", "--drop-missing", "every row has a missing value")]
    [InlineData("t,u,y\n1,NA,2\n2,NA,3\n", "--drop-missing --columns t,u", "every value of 'u' is missing")]
    [InlineData("name,y\nAda,2\nBo,3\nCy,5\n", "", "'name'", "every row")]
    [InlineData("g,y\na,2\na,3\na,5\n", "", "single category")]
    public void BadInputIsNamed(string text, string options, params string[] fragments)
    {
        Write("a.csv", text);
        Run($"regress ~/a.csv --target y {options}").AssertRefused(fragments);
    }

    private static double[] Terms(Outcome outcome) => [outcome.Number("intercept"), .. outcome.Numbers("x")];
}
