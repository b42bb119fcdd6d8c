namespace DcDsl.Cli.Output;

/// <summary>
/// The tests and the profile intervals of estimates, as <c>fit</c> and <c>regress</c> both write them.
/// </summary>
internal static class EstimateOutput
{
    public static readonly string[] IntervalHeadings = ["95% from", "to"];

    public static string[] TestHeadings(bool hasKnownScale) => [hasKnownScale ? "z" : "t", "p"];

    public static string[] Test(double statistic, double pValue) =>
        double.IsNaN(pValue) ? ["", ""] : [Words.Number(statistic, digits: 4), Words.Number(pValue, digits: 2)];

    public static string[] Ends(ProfileInterval interval) =>
        [End(interval.Lower, interval.LowerEnd), End(interval.Upper, interval.UpperEnd)];

    public static void AddIntervals(this JsonOutput json, ProfileInterval[] intervals)
    {
        json.AddArrays("intervals", intervals.Select(interval => new[] { interval.Lower, interval.Upper }));
        json.AddObjects("intervalEnds", intervals, interval =>
        {
            json.Add("lower", Words.Name(interval.LowerEnd));
            json.Add("upper", Words.Name(interval.UpperEnd));
        });
    }

    private static string End(double value, IntervalEnd end) => end switch
    {
        IntervalEnd.Likelihood => Words.Number(value),
        IntervalEnd.Bound => $"{Words.Number(value)} (bound)",
        _ => Words.Name(end),
    };
}
