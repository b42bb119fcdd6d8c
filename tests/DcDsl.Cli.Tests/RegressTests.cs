using System.Globalization;
using System.Text;

namespace DcDsl.Cli.Tests;

public class RegressTests : Workspace
{
    [Fact]
    public void CoefficientsAreInTheFilesOrderInAnyLocale()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        StandardInput = Encoding.Unicode.GetBytes("\uFEFFa;y;b\r\n0;1;0\r\n1;3,5;0\r\n0;0,5;1\r\n2;5;2\r\n");
        Outcome outcome = Run("regress - --target Y --columns b,a --penalty l1:lambda=0.0 --json");
        AssertClose([1, 2.5, -0.5], [outcome.Number("intercept"), .. outcome.Numbers("x")], 1e-6);
    }

    [Fact]
    public void AWeightCountsAsRepeatedRows()
    {
        Write("weighted.csv", "x,w,y\n0,1,0\n1,3,2\n2,1,1\n5,0,90\n");
        Write("repeated.csv", "x,y\n0,0\n1,2\n1,2\n1,2\n2,1\n");
        Outcome weighted = Run("regress ~/weighted.csv --target y --weights w --penalty l1:lambda=0.1 --json");
        Outcome repeated = Run("regress ~/repeated.csv --target y --penalty l1:lambda=0.1 --json");
        AssertClose(
            [repeated.Number("objective"), .. repeated.Numbers("x")],
            [weighted.Number("objective"), .. weighted.Numbers("x")],
            1e-6);
    }

    // The odds of the second label are 1:2 at x = 0 and 2:1 at x = 1.
    [Theory]
    [InlineData("0", "1", "", 1)]
    [InlineData("-1", "+1", "", 1)]
    [InlineData("2", "1", "", -1)]
    [InlineData("no", "Yes", "", 1)]
    [InlineData("control", "case", "", 1)]
    [InlineData("cat", "dog", "--positive CAT", -1)]
    public void LabelsMayBeAnyTwoValues(string first, string second, string options, int sign)
    {
        Write(
            "in.csv", $"x,y\n0,{first}\n0,{second}\n0,{first.ToUpperInvariant()}\n1,{second}\n1,{first}\n1,{second}\n");
        AssertClose(
            [sign * Math.Log(4)],
            Run($"regress ~/in.csv --target y --loss logistic --json {options}").Numbers("x"),
            1e-5);
    }

    [Fact]
    public void SeparableClassesGetAWarning()
    {
        Write("in.csv", "x,y\n-1,0\n1,1\n");
        Outcome outcome = Run("regress ~/in.csv --target y --loss logistic --penalty mcp:lambda=0.01,beta=3 --json");
        Assert.True(outcome.Numbers("x")[0] > 0);
        Assert.Contains("separable", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2 1:1\n3 4:1 # note\n7 4:1 1:2\n0\n", new[] { 2.0, 0, 0, 3 })]
    [InlineData("2 0:1\n3 qid:1 2:1\n", new[] { 2.0, 0, 3 })]
    public void LibSvmHasACoefficientForEveryIndex(string text, double[] expected)
    {
        Write("in.svm", text);
        AssertClose(expected, Run("regress ~/in.svm --no-intercept --json").Numbers("x"), 1e-6);
    }

    [Fact]
    public void ALargeLibSvmIndexCostsOneColumn()
    {
        Write("in.svm", $"2 1:1\n3 {Limits.LibSvmIndex}:1\n");
        Assert.Contains("2 of 2", Run("regress ~/in.svm --no-intercept").Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1 1:1\n2 99999999999:1\n", "", "line 2, column 2: '99999999999:1' has an index past the limit")]
    [InlineData("1 99999999999:1\n", "", "past the limit")]
    [InlineData("x,y\n1,no\n2,yes\n", "--target y", "pass --loss logistic")]
    [InlineData("1 2000000000:1\n", "", "past the limit")]
    [InlineData("1 1:1\n2 2:x\n", "", "line 2, column 2")]
    [InlineData("1 1:1\n2 2:1 2:3\n", "", "line 2: the index 2 occurs twice")]
    [InlineData("x,y\n1,2\n", "", "--target is needed. The columns of")]
    [InlineData("x,y\n1,2\n", "--target z", "has no column 'z'. Its columns are: x, y.")]
    [InlineData("x,x,y\n1,2,3\n", "--target x", "has 2 columns named 'x'")]
    [InlineData("x,y\n1,2\n", "--target y --columns x,y", "is the target")]
    [InlineData("x,y\n1,2\n", "--target y --loss trimmed:k=1", "less than the number of rows")]
    [InlineData("x,y\n1,2\n", "--target y --cv 2", "needs a --penalty")]
    [InlineData("x,y\n1,2\n2,3\n", "--target y --cv 5 --penalty l1", "folds")]
    [InlineData("x,w,y\n1,-1,2\n", "--target y --weights w", "line 2, column 2 ('w'): '-1' is negative")]
    [InlineData("x,y\n1,a\n2,b\n3,c\n", "--target y --loss logistic", "line 4, column 2 ('y'): 'c' is a third label")]
    [InlineData("x,y\n1,1\n2,1.0\n", "--target y --loss logistic", "two classes are needed")]
    public void BadInputIsRefused(string text, string options, string message)
    {
        Write("in.csv", text);
        Run($"regress ~/in.csv --out ~/out.csv {options}").AssertRefused(message);
        Assert.Equal(["in.csv"], FileNames);
    }

    [Fact]
    public void APathAgreesWithSingleFits()
    {
        const string Command = "regress samples/yield.csv --target yield --json --penalty l1";
        Outcome path = Run($"{Command} --lambdas 0.5,0.05,0.2 --out ~/path.csv");
        AssertClose(Run($"{Command}:lambda=0.05").Numbers("x"), path.Numbers("x"), 1e-5);
        Assert.Equal(
            Run($"{Command}:lambda=0.2").Number("objective"),
            path.Json.GetProperty("path")[2].GetProperty("objective").GetDouble(),
            1e-8);
        Assert.Equal(
            ["lambda", "0.5", "0.05", "0.2"], File.ReadLines(PathOf("path.csv")).Select(line => line.Split(',')[0]));
    }

    [Fact]
    public void CrossValidationFindsTheSimulatedColumnsOnAnyNumberOfThreads()
    {
        const string Command =
            "regress samples/yield.csv --target yield --penalty mcp --cv 5 --one-se --path-length 30 --json";
        double[] x = Run($"{Command} --threads 1").Numbers("x");
        Assert.Equal([0, 3, 6, 9], Enumerable.Range(0, x.Length).Where(column => x[column] != 0));
        Assert.Equal(x, Run($"{Command} --threads 3").Numbers("x"));
    }
}
