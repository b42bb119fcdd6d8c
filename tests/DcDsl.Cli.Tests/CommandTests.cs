using System.Diagnostics;
using System.Text.Json;
using DcDsl.Cli.Images;
using Trace = DcDsl.Cli.Solving.Trace;

namespace DcDsl.Cli.Tests;

public class CommandTests : Workspace
{
    private const string Phase = "phase --matrix samples/phase-matrix.csv --measurements samples/phase-intensities.csv";

    public static TheoryData<string> GalleryCommands { get; } =
    [
        .. File.ReadLines(Path.Join(SharedData.Repository, "docs", "gallery.md"))
            .Where(line => line.StartsWith("dcdsl ", StringComparison.Ordinal))
            .Select(line => line["dcdsl ".Length..]),
    ];

    [Theory]
    [MemberData(nameof(GalleryCommands))]
    public void GalleryCommandsConvergeAndDraw(string command)
    {
        string[] words = command.Split(' ');
        string line = string.Join(' ', words.Select((word, index) =>
            index > 0 && words[index - 1] is "--plot" or "--out" ? $"~/{word}"
            : Path.GetExtension(word) is ".csv" or ".svm" or ".png" or ".npy" or ".tif" ? $"samples/{word}"
            : word));
        Outcome outcome = Run(line);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        Assert.Contains("converged after", outcome.Output, StringComparison.Ordinal);
        Picture plot = Load(words[words.IndexOf("--plot") + 1]);
        Assert.InRange(plot.Channels[0].Average(), 0.3, 0.999);

        // The top line is margin throughout, between the panels too.
        Assert.All(plot.Channels[0][..plot.Width], pixel => Assert.Equal(1, pixel));
    }

    [Theory]
    [InlineData("phase")]
    [InlineData("reproduce")]
    [InlineData("regress")]
    [InlineData("trend")]
    [InlineData("restore")]
    [InlineData("pca")]
    [InlineData("classify")]
    public void HelpHasAnExample(string command)
    {
        Outcome outcome = Run($"{command} --help");
        Assert.Equal(0, outcome.ExitCode);
        Assert.Matches($@"Example:\s+dcdsl {command} ", outcome.Output);
    }

    [Theory]
    [InlineData("", "The commands are: regress")]
    [InlineData("trend x.csv --order 1", "--penalty")]
    [InlineData("trend x.csv --order 1,5 --penalty l1", "--order is '1,5'")]
    [InlineData("trend x.csv --order 1 --penalty l1", "There is no file 'x.csv'")]
    [InlineData("trend x.csv --order 1 --penalty lariat", "l1, mcp:beta=3, scad:a=3.7, capped:beta=1, trimmed:k=K")]
    [InlineData("trend x.csv --order 1 --penalty mcp:gamma=3", "It takes: lambda, beta")]
    [InlineData("trend x.csv --order 1 --penalty l1:lambda=0,5", "decimal point")]
    [InlineData("trend x.csv --order 1 --penalty l1:lambda=nan", "not a finite number")]
    [InlineData("trend x.csv --order 1 --penalty scad:a=2", "--penalty scad:a=2: ")]
    [InlineData("trend x.csv --order 1 --penalty trimmed:k=1.5", "whole number")]
    [InlineData("trend x.csv --order 1 --penalty l1 --schedule fast", "one of: power, adaptive")]
    [InlineData("trend samples/sensor.csv --order 1 --penalty l1", "--column is needed")]
    [InlineData("trend samples/level.csv --order 400 --penalty l1", "400")]
    [InlineData("restore samples/noisy.png --out ~/a.gif --penalty l1", "must end in .png, .jpg, .jpeg, .tif")]
    [InlineData("pca samples/spectra.csv --rank 61", "rank is 61")]
    [InlineData("phase --matrix - --measurements -", "Only one file")]
    [InlineData(Phase + " --start samples/phase-intensities.csv", "has 240 numbers, but the matrix has 48 columns")]
    public void BadOptionsAreRefused(string line, string message) => Run(line).AssertRefused(message);

    [Fact]
    public void AnUnfinishedSolveIsAResultWithAWarning()
    {
        Outcome outcome = Run($"{Phase} --schedule power --max-iterations 3 --starts 1 --json");
        Assert.Equal("iterationLimit", outcome.Status);
        Assert.Contains("warning: not converged", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheOutputOfPhaseServesAsAStart()
    {
        double[] x = Run($"{Phase} --loss capped:beta=100 --out ~/x.csv --json").Numbers("x");
        AssertClose(x, Run($"{Phase} --loss capped:beta=100 --start ~/x.csv --json").Numbers("x"), 1e-5);
    }

    [Theory]
    [InlineData(Phase)]
    [InlineData("regress samples/yield.csv --target yield --penalty l1 --cv 5")]
    [InlineData("trend samples/level.csv --order 2 --penalty l1")]
    [InlineData("pca samples/spectra.csv --rank 2")]
    [InlineData("classify samples/parts-train.csv --target state")]
    [InlineData("restore samples/noisy.png --penalty l1")]
    [InlineData("reproduce")]
    public void AnInterruptedRunStillDelivers(string command)
    {
        Interrupt = new CancellationToken(canceled: true);
        Assert.Equal("cancelled", Run($"{command} --json --out ~/out.png --plot ~/plot.png").Status);
        Assert.Equal(["out.png", "plot.png"], FileNames);
    }

    [Fact]
    public async Task CtrlCReturnsTheBestPointSoFar()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The signal is sent with kill.");
        CancellationToken token = TestContext.Current.CancellationToken;
        string command = "trend level.csv --column level --order 2 --penalty l1:lambda=50 --json " +
            "--schedule power --max-iterations 2000000000 --tolerance 1e-300";
        string[] arguments = [typeof(Tool).Assembly.Location, .. command.Split(' ')];
        using Process tool = Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = Path.Join(SharedData.Repository, "examples", "samples"),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        try
        {
            Assert.Contains(" s  ", await tool.StandardError.ReadLineAsync(token), StringComparison.Ordinal);
            using var kill = Process.Start("sh", ["-c", $"kill -INT {tool.Id}"]);
            Task<string> output = tool.StandardOutput.ReadToEndAsync(token);
            Assert.SkipUnless(
                tool.WaitForExit(20_000) || !IgnoresInterrupts(), "Background jobs of a shell ignore Ctrl-C.");
            Assert.Equal(0, tool.ExitCode);
            Assert.Equal(
                "cancelled", JsonSerializer.Deserialize<JsonElement>(await output).GetProperty("status").GetString());
        }
        finally
        {
            tool.Kill();
        }

        static bool IgnoresInterrupts()
        {
            using var shell = Process.Start("sh", ["-c", "kill -INT $$"]);
            shell.WaitForExit();
            return shell.ExitCode == 0;
        }
    }

    [Fact]
    public void TrendFillsGapsAndKeepsDates()
    {
        Write("in.csv", "day,v\nd1,0\nd2,1\nd3,\nd4,3\nd5,2\nd6,NA\nd7,0\n");
        Outcome outcome = Run("trend ~/in.csv --order 2 --loss l1 --penalty l1:lambda=0.1 --json --out ~/out.csv");
        AssertClose([0, 1, 2, 3, 2, 1, 0], outcome.Numbers("x"), 1e-5);
        Assert.Equal([3, 6], outcome.Numbers("gaps"));
        Assert.Equal([4], outcome.Numbers("knots"));
        Assert.Matches(@"^day,v,trend,knot,ignored\nd1,0,.*\nd2,1,.*\nd3,,", File.ReadAllText(PathOf("out.csv")));
    }

    [Fact]
    public void RestoreKeepsDepthAndTransparency()
    {
        Picture picture = ImageTests.RandomPicture(channels: 3, hasAlpha: true, isDeep: true);
        StandardInput = ImageTests.Encode("in.png", picture);
        Picture restored = ImageTests.Decode(Run("restore - --out - --penalty l1:lambda=0").Bytes);
        Assert.Equal(picture.Channels, restored.Channels);
        Assert.Equal(picture.Alpha, restored.Alpha);
    }

    [Fact]
    public void PcaMendsAnErrorAndFillsAGap()
    {
        double[] truth = [.. Enumerable.Range(0, 64).Select(entry => ((entry / 8) + 3.0) * ((entry % 8) + 2))];
        string[] cells = [.. truth.Select((value, entry) => entry switch { 10 => "500", 29 => "", _ => $"{value}" })];
        Write("in.csv", string.Join('\n', cells.Chunk(8).Select(row => string.Join(',', row))));
        Run("pca ~/in.csv --rank 1").AssertRefused("line 4, column 6");
        Outcome outcome = Run("pca ~/in.csv --rank 1 --gaps --json --out ~/out.csv");
        AssertClose(truth, Reading.All(File.ReadAllText(PathOf("out.csv"))).Values, 1e-4);
        Assert.Equal([11], outcome.Numbers("ignoredEntries"));
    }

    [Fact]
    public void ClassifyMatchesHeldOutColumnsByName()
    {
        Write("test.csv", "STATE,vibration,load\nWorn,10,8\nsound,3.5,8\nsound,9.5,7\nsound,3,5\n");
        Outcome outcome =
            Run("classify samples/parts-train.csv --target state --test ~/test.csv --json --out ~/out.csv");
        Assert.Equal(0.75, outcome.Number("testAccuracy"));
        Assert.Equal(
            ["predicted", "worn", "sound", "worn", "sound"],
            File.ReadLines(PathOf("out.csv")).Select(line => line.Split(',')[2]));
    }

    [Fact]
    public void ReproduceGivesTheCellsInThePublishedOrder()
    {
        Outcome outcome = Run("reproduce --trials 2 --schedule adaptive --json");
        JsonElement[] cells = [.. outcome.Json.GetProperty("cells").EnumerateArray()];
        Assert.Equal(
            new[] { 10, 1000, 3000, 5000, 10000 }.SelectMany(omega => Enumerable.Repeat(omega, 6)),
            cells.Select(cell => cell.GetProperty("omega").GetInt32()));
        Assert.Equal("capped:beta=1000", cells[3].GetProperty("loss").GetString());
        Assert.True(cells.Average(cell => cell.GetProperty("successPercent").GetDouble()) > 90);
        Assert.All(cells, cell => Assert.True(cell.GetProperty("meanSeconds").GetDouble() > 0));
    }

    [Theory]
    [InlineData("x,y\n1,1\n1,1\n1,1\n")]
    [InlineData("x,y\n1,1e300\n2,-1e300\n3,1e300\n")]
    [InlineData("x,y\n1,1e-310\n2,3e-310\n3,0\n")]
    [InlineData("x,y\n1,1e17\n2,100000000000000016\n3,1e17\n")]
    [InlineData("日付,y\n1,0\n2,0\n3,0\n")]
    public void ExtremeValuesBreakNeitherJsonNorPlots(string text)
    {
        Write("in.csv", text);
        string[] commands =
        [
            "regress ~/in.csv --target y", "trend ~/in.csv --column y --order 1 --penalty l1", "pca ~/in.csv --rank 1",
        ];
        Assert.All(commands, command =>
        {
            Assert.NotNull(Run($"{command} --json --plot ~/plot.png").Status);
            Assert.True(Load("plot.png").Width > 0);
        });
    }

    [Theory]
    [InlineData("v\n1\n2\n\n4\n", true)]
    [InlineData("v\n\n1\n2\n4\n\n", false)]
    public void ABlankLineWithinALoneSeriesIsPointedOut(string text, bool isNoted)
    {
        Write("in.csv", text);
        Outcome outcome = Run("trend ~/in.csv --order 1 --penalty l1 --json");
        Assert.Equal(3, outcome.Numbers("x").Length);
        Assert.Equal(isNoted, outcome.Error.Contains("from line 4. Write NA for a gap", StringComparison.Ordinal));
    }

    [Fact]
    public void ASeriesOfGapsIsRefusedByName()
    {
        Write("in.csv", "day,v\nmon,NA\ntue,NA\n");
        Run("trend ~/in.csv --column v --order 1 --penalty l1").AssertRefused("in.csv", "every value of 'v'");
    }

    [Fact]
    public void TheConvergencePlotFollowsTheLowestStartThatCounted()
    {
        var trace = new Trace();
        foreach ((int start, double surrogate) in new[] { (0, 9.0), (1, 8), (0, 5), (1, 3), (2, 1) })
        {
            trace.Add(new SolveProgress { Start = start, Surrogate = surrogate });
        }

        Assert.Equal([8, 3], trace.BestStart(starts: 2).Select(step => step.Surrogate));
    }

    [Theory]
    [InlineData("regress samples/sensor.csv --target reading", "1e-3", true)]
    [InlineData("regress samples/sensor.csv --target reading", "3", false)]
    [InlineData("trend samples/level.csv --order 2 --penalty l1:lambda=500", "1e-3", true)]
    [InlineData("trend samples/level.csv --order 2 --penalty l1:lambda=500", "3", false)]
    public void AFitThatIgnoresMostRowsIsWarnedOf(string command, string beta, bool warns) => Assert.Equal(
        warns, Run($"{command} --loss capped:beta={beta}").Error.Contains("loss ignores", StringComparison.Ordinal));

    private Picture Load(string name) => ImageTests.Decode(File.ReadAllBytes(PathOf(name)));
}
