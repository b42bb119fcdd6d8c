using System.Globalization;
using DcDsl.Cli.Plots;
using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Tests;

/// <summary>Dates, and trends by them.</summary>
public class TimeTests : Workspace
{
    private const string Line = "trend ~/a.csv --order 2 --penalty l1:lambda=9 --json";

    [Theory]
    [InlineData("2024/3/14", "2024-03-14")]
    [InlineData("2024. 03. 14.", "2024-03-14")]
    [InlineData("2024年3月14日", "2024-03-14")]
    [InlineData("04.03.24", "2024-03-04")]
    [InlineData("3/14/99 12:05 AM", "1999-03-14 00:05")]
    [InlineData("14-Mar-24", "2024-03-14")]
    [InlineData("Thursday, March 14th, 2024", "2024-03-14")]
    [InlineData("2024-03", "2024-03-01")]
    [InlineData("2024 Q3", "2024-07-01")]
    [InlineData("2024-03-14T01:30:15.25+02:00", "2024-03-13 23:30:15.25")]
    [InlineData("2024-03-14 13:00:00 UTC", "2024-03-14 13:00")]
    [InlineData("25:30", "0001-01-02 01:30")]
    [InlineData("2023-02-29", null)]
    [InlineData("2024-03-14 25:00", null)]
    [InlineData("Marble 2024", null)]
    [InlineData("1.5", null)]
    public void DatesAreReadAsTheyAreWritten(string cell, string? moment) => Assert.Equal(
        moment is null ? null : DateTime.Parse(moment, CultureInfo.InvariantCulture),
        DateSyntax.Parse(cell, DateOrder.MonthFirst));

    // The days are 0, 1, 3 and 12, in another order, and the third is a gap.
    [Theory]
    [InlineData("2024-02-11|2024-01-30|2024-02-02|2024-01-31")]
    [InlineData("11/02/2024|30/01/2024|02/02/2024|31/01/2024")]
    [InlineData("2/11/2024|1/30/2024|2/2/2024|1/31/2024")]
    [InlineData("20240211|20240130|20240202|20240131")]
    [InlineData("1,2|0|0,3|0,1")]
    [InlineData("09:12|09:00|09:03|09:01")]
    public void ALineInTimeIsFoundInAnyUnitAndOrder(string times)
    {
        WriteSeries("t", times, "12|0|NA|1");
        Outcome outcome = Run($"{Line} --time t --plot ~/a.svg");
        AssertClose([12, 0, 3, 1], outcome.Numbers("x"), 1e-6);
        Assert.Empty(outcome.Numbers("knots"));
    }

    [Fact]
    public void AnAmbiguousDateIsNeverGuessed()
    {
        WriteSeries("t", "01/01/2024|01/02/2024|02/01/2024|02/02/2024", "0|1|NA|32");
        Run($"{Line} --time t").AssertRefused("row 2", "01/02/2024", "--date-order");
        Assert.Equal(31, Run($"{Line} --time t --date-order mdy").Numbers("x")[2], 1e-6);
    }

    [Theory]
    [InlineData("2024-01-31|2024-02-29|2024-03-31|2024-04-30", "", false)]
    [InlineData("2021-07-01|2022-07-01|2023-07-01|2024-07-01", "", false)]
    [InlineData("01/01/2024|02/01/2024|03/01/2024|04/01/2024", "", false)]
    [InlineData("2024-01-04|2024-01-03|2024-01-02|2024-01-01", "", false)]
    [InlineData("2024-01-04|2024-01-03|2024-01-02|2024-01-01", "--shape rising", true)]
    [InlineData("2024-01-01|2024-01-01|2024-01-02|2024-01-03", "", true)]
    [InlineData("45301|45302|45305|45306", "", true)]
    public void OnlyDatesThatWouldChangeTheFitGetAWarning(string dates, string options, bool warns)
    {
        WriteSeries("date", dates, "1|2|4|5");
        Outcome outcome = Run($"{Line} {options} --plot ~/a.png");
        outcome.AssertSaid();
        Assert.Equal(warns, outcome.Error.Contains("--time date", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--time t", "row 3", "'soon'", "not a date")]
    [InlineData("--time v --column v", "cannot be --time too")]
    [InlineData("--auto", "leave it out of --penalty")]
    [InlineData("--drop-missing", "needs --time")]
    public void BadTimesAreNamed(string options, params string[] fragments)
    {
        WriteSeries("t", "2024-01-01|2024-01-02|soon|2024-01-04", "1|2|3|4");
        Run($"{Line} {options}").AssertRefused(fragments);
    }

    [Fact]
    public void TheLambdaThatAutoReportsGivesItsTrend()
    {
        const string Crop = "trend fixtures/plots.csv --column crop --time date --json";
        Outcome chosen = Run($"{Crop} --auto");
        Outcome given =
            Run(FormattableString.Invariant($"{Crop} --order 2 --penalty l1:lambda={chosen.Number("lambda")}"));
        Assert.Equal(given.Numbers("x"), chosen.Numbers("x"));
    }

    [Theory]
    [InlineData("2023-01-17", "2023-12-31", "Mar 2023|May 2023|Jul 2023|Sep 2023|Nov 2023")]
    [InlineData("1999-03-25", "2012-03-09", "2000|2002|2004|2006|2008|2010|2012")]
    [InlineData("2024-01-03", "2024-01-25", "8 Jan 2024|15 Jan 2024|22 Jan 2024")]
    [InlineData("2024-01-03 09:10", "2024-01-03 10:40", "09:15|09:30|09:45|10:00|10:15|10:30")]
    public void TicksFallOnRoundDates(string first, string last, string labels) => Assert.Equal(labels, string.Join(
        '|',
        DateTicks.Between(
            DateTime.Parse(first, CultureInfo.InvariantCulture), DateTime.Parse(last, CultureInfo.InvariantCulture),
            areDays: first.Length == 10).Select(tick => tick.Label)));

    private void WriteSeries(string name, string times, string values) => Write(
        "a.csv", $"{name};v\n" + string.Concat(times.Split('|').Zip(values.Split('|'), (t, v) => $"{t};{v}\n")));
}
