namespace DcDsl.Cli.Tests;

/// <summary>Tests, criteria and bands of regressions, against R; and saved groups.</summary>
public class BandTests : Workspace
{
    private const string Rows = "x,u,y,s\n1,3,2,1\n2,1,3,1\n3,4,7,2\n4,1,6,1\n5,5,12,2\n6,9,19,3\n7,2,14,1\n";
    private const string Regress = "regress ~/a.csv --target y --columns x,u --json --save ~/m.json";
    private const string Predict = "predict ~/m.json ~/new.csv --json";

    public BandTests() => _ = (Write("a.csv", Rows), Write("new.csv", "u,x\n4,8\n"));

    [Fact]
    public void LeastSquaresHasTheTestsAndBandsOfLm()
    {
        (Outcome fit, Outcome applied) = (Run(Regress), Run($"{Predict} --bands"));

        AssertClose([4.5023308e-3], [fit.Number("interceptPValue")], 1e-10);
        AssertClose([6.2844949e-5, 4.2287722e-4], fit.Numbers("pValues"), 1e-10);
        AssertClose(
            [16.341239, -0.38302296, 1.441683, 2.1818656],
            [
                fit.Number("bic"), fit.Json.GetProperty("correlations")[0][1].GetDouble(),
                .. applied.Numbers("confidenceHalfWidths"), .. applied.Numbers("predictionHalfWidths"),
            ],
            1e-6);
        Assert.False(Run(Predict).Json.TryGetProperty("confidenceHalfWidths", out _));
    }

    [Fact]
    public void CountsHaveThoseOfGlm()
    {
        (Outcome fit, Outcome applied) = (Run($"{Regress} --loss poisson"), Run($"{Predict} --bands"));

        AssertClose([0.00028374857, 0.04860909034], fit.Numbers("pValues"), 1e-5);
        AssertClose([33.427327, 11.742597], [fit.Number("bic"), .. applied.Numbers("confidenceHalfWidths")], 1e-3);
        AssertClose(
            [0.130144, 0.433192],
            [.. Run($"{Regress} --loss poisson --profile").Json.GetProperty("intervals")[0].EnumerateArray()
                .Select(end => end.GetDouble())],
            1e-4);
        Run($"{Regress} --loss l1 --profile").AssertRefused("--profile needs");
    }

    [Fact]
    public void KnownSigmasGiveAbsoluteErrors()
    {
        Outcome fit = Run("regress ~/a.csv --target y --sigma s --json");

        AssertClose(
            [1.07909778, 0.21255888, 0.29616829, 0.90180357, 0.90180357 / 4, 24.736756],
            [
                fit.Number("interceptStandardError"), .. fit.Numbers("standardErrors"), fit.Number("chiSquare"),
                fit.Number("reducedChiSquare"), fit.Number("aic"),
            ],
            1e-6);
        Run($"{Regress} --sigma s --loss l1").AssertRefused("--sigma is for plain least squares");
        Run($"regress {Write("b.csv", Rows + "8,1,1,0\n")} --target y --sigma s").AssertRefused("sigma of row 8 is 0");
    }

    [Fact]
    public void AFitWithNoErrorsHasNoBands()
    {
        Run($"{Regress} --penalty l1").AssertSaid();

        Run($"{Predict} --bands").AssertRefused("--bands", "standard errors");
    }

    [Theory]
    [InlineData("regress ~/a.csv --target y --columns x", "95% confidence", "95% prediction", "Residuals")]
    [InlineData("regress ~/a.csv --target y --loss poisson", "with 95% intervals", "Pearson residual")]
    [InlineData("fit ~/a.csv --target y --model a*exp(k*x)", "95% confidence", "95% prediction")]
    public void PicturesShowThem(string command, params string[] labels)
    {
        Run($"{command} --plot ~/p.svg").AssertSaid();

        string picture = File.ReadAllText(PathOf("p.svg"));
        Assert.All(labels, label => Assert.Contains(label, picture, StringComparison.Ordinal));
    }

    [Fact]
    public void EachSavedGroupPredictsAsItsOwnFitDoes()
    {
        Write("g.csv", "g,t,y\n1,1,2\n1,2,4.5\n1,3,6\nb,1,1\nb,2,1.5\nb,4,4\nb,5,4\nfew,1,1\n");
        Write("b.csv", "t,y\n1,1\n2,1.5\n4,4\n5,4\n");
        Write("new.csv", "t,g\n7,b\n2,1\n");
        Run("fit ~/b.csv --target y --model line(t) --save ~/b.json").AssertSaid();
        Run("fit ~/g.csv --target y --model line(t) --by g --save ~/m.json").AssertSaid();

        (Outcome all, Outcome one) = (Run(Predict), Run("predict ~/b.json ~/new.csv --json"));

        AssertClose([one.Numbers("predictions")[0], 12.5 / 3], all.Numbers("predictions"), 1e-9);
        AssertClose(one.Numbers("predictionHalfWidths")[..1], all.Numbers("predictionHalfWidths")[..1], 1e-9);
        Run($"predict ~/m.json {Write("few.csv", "t,g\n1,few\n")}").AssertRefused("few", "has not seen");
    }

    [Fact]
    public void AModelThatWouldReadNoColumnTakesOneInAnotherCase()
    {
        Outcome fit = Run("fit ~/a.csv --target y --model Y*X --json --save ~/m.json");

        Assert.Equal(["Y"], fit.Texts("parameters"));
        AssertClose([8 * fit.Numbers("x")[0]], Run(Predict).Numbers("predictions"), 1e-9);
        Assert.Equal(["X"], Run("fit ~/a.csv --target y --model X*x --json").Texts("parameters"));
        Run("fit ~/a.csv --target y --model U*X").AssertRefused("names no column", "If the column 'x' is meant");
    }
}
