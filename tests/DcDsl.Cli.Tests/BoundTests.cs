namespace DcDsl.Cli.Tests;

/// <summary>Bounds on coefficients and pixels, and the shapes of trends.</summary>
public class BoundTests : Workspace
{
    // y = 2·(a=1) + 3·(b,c) + 4·(g is v) + 5·(g is w), exactly.
    private const string OddNames =
        "y,a=1,\"b,c\",g\n2,1,0,u\n3,0,1,u\n7,2,1,u\n4,0,0,v\n9,1,1,v\n5,0,0,w\n13,1,2,w\n";

    [Theory]
    [InlineData("prostate.csv --target lpsa --columns 1-8 --lower 0", 0.2332862252)]
    [InlineData("prostate.csv --target lpsa --columns 1-8 --lower AGE=0 --lower 6=0 --standardize", 0.2332862252)]
    [InlineData("stackloss.csv --target stack.loss --loss l1 --lower 0 --upper 0.7", 46.77619048 / 21)]
    public void ReachesThePublishedOptimum(string arguments, double objective)
    {
        Outcome outcome = Run($"regress data/{arguments} --json");
        Assert.Equal(objective, outcome.Number("objective"), 1e-6 * objective);
        Assert.Equal("converged", outcome.Status);
    }

    [Theory]
    [InlineData("--upper a=1=0.5", 0.5, 0)]
    [InlineData("--upper b,c=-1e-1", -0.1, 1)]
    [InlineData("--lower g=w=6", 6, 3)]
    [InlineData("--lower G=7", 7, 2, 3)]
    [InlineData("--upper 2-3=1", 1, 0, 1)]
    [InlineData("--upper g=inf --upper -1 --lower -1", -1, 0, 1)]
    public void ABoundReachesJustTheColumnsThatItNames(string options, double end, params int[] held)
    {
        Write("a.csv", OddNames);

        double[] x = Run($"regress ~/a.csv --target y --columns 2-4 {options} --json").Numbers("x");

        Assert.Equal(held, Enumerable.Range(0, 4).Where(j => x[j] == end));
    }

    [Fact]
    public void ALibSvmColumnIsBoundedByItsIndex()
    {
        Write("a.svm", "2 2:1\n3 5:1\n5 2:1 5:1\n");

        AssertClose([0, 3, 0, 0, 1], Run("regress ~/a.svm --no-intercept --upper 5=1 --json").Numbers("x"), 1e-7);
    }

    [Theory]
    [InlineData("--lower 0,5", "--lower is '0,5'", "decimal point")]
    [InlineData("--lower g=0,5", "decimal point")]
    [InlineData("--upper nan", "--upper is 'nan'")]
    [InlineData("--lower inf", "--lower is 'inf'")]
    [InlineData("--lower 1e999", "--lower is '1e999'")]
    [InlineData("--lower g=v", "--lower is 'g=v'")]
    [InlineData("--lower 2=0,3=0", "no coefficient '2=0,3'", "Repeat --lower")]
    [InlineData("--lower y=0", "no coefficient 'y'", "g=v, g=w")]
    [InlineData("--lower 0 --lower 1", "two numbers")]
    [InlineData("--lower g=0 --lower g=v=1", "names 'g=v' twice")]
    [InlineData("--lower 1 --upper g=w=0", "'g=w' has --lower 1 and --upper 0")]
    [InlineData("--lower g=1 --max-nonzeros 2", "allow 0", "'g=v'")]
    public void BadBoundsAreNamed(string options, params string[] fragments)
    {
        Write("a.csv", OddNames);
        Run($"regress ~/a.csv --target y --columns 2-4 {options}").AssertRefused(fragments);
    }

    [Fact]
    public void TwoColumnsOfOneNameNeedTheirNumbers()
    {
        Write("a.csv", "y,t,t\n1,2,3\n2,3,1\n4,1,1\n");
        Run("regress ~/a.csv --target y --lower t=0").AssertRefused("Give its number: 2, 3");
    }

    [Fact]
    public void AShapeNeedsNoOrderOrPenalty() =>
        Assert.Equal(13.57760849, Run("trend data/snp500.txt --shape falling --json").Number("objective"), 1e-5);

    [Theory]
    [InlineData("--shape rising", new[] { 0, 3.5, 3.5, 3.5, 3.5 })]
    [InlineData("--shape concave", new[] { 0.0, 4, 4, 4, 2 })]
    [InlineData("--shape falling --shape convex", new[] { 2.8, 2.8, 2.8, 2.8, 2.8 })]
    [InlineData("--shape Convex,concave", new[] { 2, 2.4, 2.8, 3.2, 3.6 })]
    [InlineData("--shape rising --penalty l1:lambda=1", new[] { 1, 3.25, 3.25, 3.25, 3.25 })]
    public void ShapesCombine(string options, double[] expected)
    {
        Write("a.csv", "v\n0\n4\n4\n4\n2\n");

        Outcome outcome = Run($"trend ~/a.csv {options} --json");

        AssertClose(expected, outcome.Numbers("x"), 1e-5);
        Assert.Equal("converged", outcome.Status);
        Assert.InRange(outcome.Number("violation"), 0, 1e-6);
    }

    [Theory]
    [InlineData("--shape up", "--shape is 'up'")]
    [InlineData("--shape none", "--shape is 'none'")]
    [InlineData("--shape rising --schedule power", "--schedule adaptive")]
    [InlineData("--penalty l1", "--order is needed")]
    [InlineData("", "or a --shape")]
    public void BadShapesAreRefusedBeforeTheFileIsRead(string options, string message) =>
        Run($"trend x.csv {options}").AssertRefused(message);

    /// <summary>Undoing a blur that is not there overshoots at an edge, which the bounds forbid.</summary>
    [Fact]
    public void BoundedPixelsCannotOvershoot()
    {
        double[] edge = [.. Enumerable.Range(0, 64).Select(pixel => pixel % 8 < 4 ? 0.0 : 1)];
        var picture = new Images.Picture(8, 8, [edge]);
        using (FileStream file = File.Create(PathOf("a.png")))
        {
            Images.ImageWriter.For("--out", "a.png", picture)(file, picture);
        }

        const string Restore = "restore ~/a.png --out ~/b.png --blur 1 --penalty l1:lambda=0.001 --json";
        Outcome bounded = Run($"{Restore} --bounded");

        Assert.Equal("converged", bounded.Status);
        Assert.True(bounded.Number("objective") > 1.5 * Run(Restore).Number("objective"));
    }
}
