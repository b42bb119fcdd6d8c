using System.Globalization;
using System.Text.Json;

namespace DcDsl.Cli.Tests;

/// <summary>The standard errors of <c>regress</c>.</summary>
public class StandardErrorTests : Workspace
{
    private const string Sensor = "regress samples/sensor.csv --target reading";

    [Theory]
    [InlineData("warpbreaks.csv --target breaks --loss poisson", 0.045411, 0.051571, 0.060266, 0.063959)]
    [InlineData(
        "airquality.csv --target Ozone --columns 2-4 --drop-missing --standardize",
        23.054724, 0.023186, 0.654407, 0.253530)]
    [InlineData(
        "SAheart.csv --target chd --loss logistic",
        1.308260, 0.005730, 0.026603, 0.059662, 0.029289, 0.227894, 0.012320, 0.044248, 0.004483, 0.012130)]
    public void AgreeWithR(string arguments, params double[] expected)
    {
        Outcome outcome = Run($"regress data/{arguments} --json --out ~/a.csv");
        double[] errors = [outcome.Number("interceptStandardError"), .. outcome.Numbers("standardErrors")];
        string[] lines = File.ReadAllLines(PathOf("a.csv"));

        Assert.Equal(expected, errors, (a, b) => Math.Abs((b / a) - 1) < 1e-4);
        Assert.Equal("classical", outcome.Json.GetProperty("errorMethod").GetString());
        Assert.Empty(Reasons(outcome));
        Assert.Equal("term,coefficient,standardError,noErrorReason", lines[0]);
        Assert.Equal(errors, lines[1..].Select(line => double.Parse(line.Split(',')[2], CultureInfo.InvariantCulture)));
    }

    [Fact]
    public void ACoefficientOnABoundHasItsReasonEverywhere()
    {
        const string Command = "regress ~/a.csv --target y --lower 0";
        Write("a.csv", "y,t,=u\n1,1,3\n2.2,2,3\n4,3,1\n4.9,4,2\n7,5,0\n");

        Outcome outcome = Run($"{Command} --json --out ~/b.csv");

        Assert.Equal(
            [JsonValueKind.Number, JsonValueKind.Null],
            outcome.Json.GetProperty("standardErrors").EnumerateArray().Select(item => item.ValueKind));
        Assert.Equal(["constrained"], Reasons(outcome));
        Assert.Equal("=u", outcome.Json.GetProperty("withheldErrors")[0].GetProperty("terms")[0].GetString());
        Assert.Equal("'=u,0,,held by a bound", File.ReadAllLines(PathOf("b.csv"))[3]);
        Assert.Matches(@"(?s)Standard error .* none .*classical\s+No error for +=u: held by", Run(Command).Output);
    }

    [Theory]
    [InlineData("--penalty l1:lambda=0.1", "penalised", "a penalty")]
    [InlineData("--penalty l1 --path-length 3 --cv 2 --loss l1", "penalised", "a penalty")]
    [InlineData("--max-nonzeros 0 --standard-errors bootstrap", "penalised", "--max-nonzeros")]
    [InlineData("--loss l1", "notRequested", "pass --standard-errors bootstrap")]
    [InlineData("--max-iterations 0", "notAtMinimum", "not at a minimum")]
    public void NoNumberComesWithAReason(string options, string reason, string words)
    {
        Assert.Equal([reason], Reasons(Run($"{Sensor} {options} --json")));
        Assert.Matches($"Standard errors +none: .*{words}", Run($"{Sensor} {options}").Output);
    }

    [Theory]
    [InlineData("--loss huber", "sandwich")]
    [InlineData("--loss cauchy", "sandwich")]
    [InlineData("--loss tukey", "sandwich")]
    [InlineData("--standard-errors sandwich", "sandwich")]
    [InlineData("--penalty l1:lambda=0", "classical")]
    [InlineData("--loss trimmed:k=12 --standard-errors bootstrap --resamples 20", "bootstrap")]
    public void TheLossOrTheUserPicksTheMethod(string options, string method)
    {
        Outcome outcome = Run($"{Sensor} {options} --json");

        Assert.Equal(method, outcome.Json.GetProperty("errorMethod").GetString());
        Assert.True(outcome.Numbers("standardErrors")[0] > 0);
    }

    [Fact]
    public void TheSeedChoosesTheResamples()
    {
        Assert.Equal(Error(1), Error(1));
        Assert.NotEqual(Error(1), Error(2));

        double Error(int seed) =>
            Run($"{Sensor} --loss l1 --standard-errors bootstrap --resamples 9 --seed {seed} --json")
                .Number("interceptStandardError");
    }

    [Fact]
    public void AnInterruptedRunStillDeliversItsFit()
    {
        Interrupt = new CancellationToken(canceled: true);

        Assert.Equal(["cancelled"], Reasons(Run($"{Sensor} --standard-errors bootstrap --json")));
    }

    [Fact]
    public void ManyColumnsWaitToBeAskedFor()
    {
        Write("a.svm", string.Concat(Enumerable.Range(0, 1000).Select(row => $"{row % 7} {2 + (row / 2)}:1\n")));

        Assert.Equal(["notRequested"], Reasons(Run("regress ~/a.svm --no-intercept --json")));
        JsonElement errors =
            Run("regress ~/a.svm --no-intercept --standard-errors classical --json").Json.GetProperty("standardErrors");
        Assert.Equal((501, JsonValueKind.Null), (errors.GetArrayLength(), errors[0].ValueKind));
        Assert.True(errors[1].GetDouble() > 0);
    }

    [Fact]
    public void NoneLeavesThemOut()
    {
        Assert.Equal("term,coefficient", Run($"{Sensor} --standard-errors none --out -").Output.Split('\n')[0]);
        Assert.DoesNotContain("Standard", Run($"{Sensor} --standard-errors none").Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--loss huber --standard-errors classical", "Use sandwich")]
    [InlineData("--loss l1 --standard-errors sandwich", "needs a smooth loss. Use bootstrap")]
    [InlineData("--resamples 50", "needs --standard-errors bootstrap")]
    public void AMethodThatCannotApplyIsRefusedBeforeTheFileIsRead(string options, string message) =>
        Run($"regress x.csv --target y {options}").AssertRefused(message);

    private static IEnumerable<string?> Reasons(Outcome outcome) =>
        outcome.Json.GetProperty("withheldErrors").EnumerateArray()
            .Select(item => item.GetProperty("reason").GetString());
}
