using System.Diagnostics;
using System.Text;
using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tests;

public class OutputTests : Workspace
{
    private const string Line = "x,y\n0,1\n1,3\n2,5\n";

    [Theory]
    [InlineData("~/in.csv")]
    [InlineData("~/real/../in.csv")]
    [InlineData("~/soft.csv")]
    [InlineData("~/hard.csv")]
    [InlineData("~/real/up/in.csv")]
    public void AnInputIsNeverOverwritten(string output)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges on Windows.");
        string input = Write("in.csv", Line);
        Directory.CreateDirectory(PathOf("real"));
        Directory.CreateSymbolicLink(PathOf("real/up"), "..");
        File.CreateSymbolicLink(PathOf("soft.csv"), "in.csv");
        using var link = Process.Start("ln", [input, PathOf("hard.csv")]);
        link.WaitForExit();

        Run($"regress ~/in.csv --target y --out {output}").AssertRefused("would overwrite the input");
        Assert.Equal(Line, File.ReadAllText(input));
    }

    [Fact]
    public void ACopyOfTheInputMayBeReplacedThroughALink()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges on Windows.");
        Write("in.csv", Line);
        File.CreateSymbolicLink(PathOf("link.csv"), Write("copy.csv", Line));
        Assert.Equal(0, Run("regress ~/in.csv --target y --out ~/link.csv").ExitCode);
        Assert.StartsWith("term,coefficient", File.ReadAllText(PathOf("copy.csv")), StringComparison.Ordinal);
        Assert.Equal(["copy.csv", "in.csv", "link.csv"], FileNames);
    }

    [Theory]
    [InlineData("--out ~/no/out.csv", "does not exist")]
    [InlineData("--out ~/", "needs the name of a file")]
    [InlineData("--plot ~/p.pdf", "must end in .png or .svg")]
    [InlineData("--out ~/p.png --plot ~/p.png", "name the same file")]
    [InlineData("--out - --json", "no file can be written to standard output")]
    public void OutputsAreCheckedBeforeTheInputIsRead(string options, string message)
    {
        Run($"regress ~/absent.csv --target y {options}").AssertRefused(message);
        Assert.Empty(FileNames);
    }

    [Fact]
    public void AFailedWriteLeavesEveryFileAsItWas()
    {
        var files = new OutputFiles(Reading.Quiet, []);
        files.Reserve("--out", Write("old.csv", "old"));
        files.Reserve("--plot", PathOf("new.png"));
        Assert.Throws<IOException>(
            () => files.Write(("--out", stream => stream.WriteByte(1)), ("--plot", _ => throw new IOException())));
        Assert.Equal(["old.csv"], FileNames);
        Assert.Equal("old", File.ReadAllText(PathOf("old.csv")));
    }

    [Fact]
    public void NamesStayText()
    {
        Write("in.csv", "\"=SUM(A1,B1)\",[red]b[/],\u001B[2Jc,@y\n1,0,0,1\n0,1,0,2\n0,0,1,-3\n");
        Outcome outcome = Run("regress ~/in.csv --target @y --no-intercept --out ~/out.csv");
        Assert.Contains("[red]b[/]", outcome.Output, StringComparison.Ordinal);
        Assert.Contains("\\u001B[2Jc", outcome.Output, StringComparison.Ordinal);
        Assert.DoesNotContain('\u001B', outcome.Output + Run("regress ~/in.csv --target z").Error);

        string[] lines = File.ReadAllLines(PathOf("out.csv"));
        Assert.StartsWith("\"'=SUM(A1,B1)\",", lines[1], StringComparison.Ordinal);
        Assert.Contains("c,-", lines[3], StringComparison.Ordinal);
    }

    [Fact]
    public void JsonHasNullForWhatIsNotFinite()
    {
        using var stream = new MemoryStream();
        JsonOutput.Write(stream, json => json.Add("x", [1.5, double.NaN, double.NegativeInfinity, -0.0]));
        Assert.Equal("{\"x\":[1.5,null,null,0]}\n", Encoding.UTF8.GetString(stream.ToArray()));
    }

    [Fact]
    public void ProgressOnAScreenIsDrawnAndThenWiped()
    {
        using var error = new StringWriter();
        using var drawn = new ManualResetEventSlim();
        using (new ProgressLine(Reading.Quiet with { Error = error, ErrorIsScreen = true }, Describe))
        {
            drawn.Wait(TestContext.Current.CancellationToken);
        }

        Assert.Matches(@"\[#{15}\.{15}\]  50%\r +\r$", error.ToString());

        string Describe()
        {
            drawn.Set();
            return ProgressLine.Bar(1, 2);
        }
    }
}
