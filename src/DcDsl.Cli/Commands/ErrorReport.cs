using DcDsl.Cli.Output;
using DcDsl.Cli.Solving;
using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Commands;

/// <summary>The standard errors of a regression, by unknown: the columns in order, and then the intercept.</summary>
internal sealed class ErrorReport(ErrorOutcome errors, FeatureNames names, bool hasIntercept)
{
    // The correlations of more columns would be most of the output.
    private const int MostCorrelated = 100;

    public bool HasNumbers => errors.Found?.Reasons.Contains(NoErrorReason.None) == true;

    private int Unknowns => names.Count + (hasIntercept ? 1 : 0);

    public double ErrorOf(int unknown) => errors.Found?.StandardErrors[unknown] ?? double.NaN;

    public Withheld? ReasonOf(int unknown) =>
        errors.Found is { } found ? Withheld.For(found.Reasons[unknown]) : errors.Skipped;

    /// <summary>The columns that it adds to the table of terms.</summary>
    public string[] Headings =>
    [
        .. HasNumbers ? ["Standard error", .. EstimateOutput.TestHeadings(errors.Found!.HasKnownScale)] : (string[])[],
        .. errors.Intervals is null ? [] : EstimateOutput.IntervalHeadings,
    ];

    public string[] Cells(int unknown, double value)
    {
        string error = ReasonOf(unknown) is null ? Words.Number(ErrorOf(unknown), digits: 5) : "none";
        string[] test = HasNumbers
            ? [error, .. EstimateOutput.Test(value / ErrorOf(unknown), errors.Found!.PValues[unknown])]
            : [];
        return [.. test, .. errors.Intervals is { } intervals ? EstimateOutput.Ends(intervals[unknown]) : []];
    }

    public void WriteTo(JsonOutput json)
    {
        if (errors.Found is { } found)
        {
            json.Add("errorMethod", Words.Name(found.Method));
            json.Add("interceptStandardError", hasIntercept ? found.StandardErrors[^1] : double.NaN);
            json.Add("standardErrors", names.InFileOrder(found.StandardErrors[..names.Count], absent: double.NaN));
            json.Add("interceptPValue", hasIntercept ? found.PValues[^1] : double.NaN);
            json.Add("pValues", names.InFileOrder(found.PValues[..names.Count], absent: double.NaN));
            json.Add("degreesOfFreedom", found.DegreesOfFreedom ?? double.NaN);
            if (names.Count <= MostCorrelated)
            {
                IEnumerable<int> all = Enumerable.Range(0, Unknowns);
                json.AddArrays("correlations", all.Select(
                    j => all.Select(k => found.CovarianceOf(j, k) / ErrorOf(j) / ErrorOf(k)).ToArray()));
            }
        }

        if (errors.Intervals is { } intervals)
        {
            json.AddIntervals(intervals);
        }

        json.AddObjects("withheldErrors", Groups(), group =>
        {
            json.Add("reason", group.Reason.Code);
            json.Add("explanation", group.Reason.Explanation);
            if (group.Terms is not null)
            {
                json.Add("terms", group.Terms);
            }
        });
    }

    public void WriteTo(Screen screen)
    {
        if (HasNumbers)
        {
            screen.Fact("Standard errors", Words.Name(errors.Found!.Method));
        }

        foreach ((Withheld reason, string[]? terms) in Groups())
        {
            screen.Fact(
                terms is null ? "Standard errors" : "No error for",
                $"{(terms is null ? "none" : SafeText.List(terms))}: {reason.Explanation}");
        }
    }

    /// <summary>Each reason with its terms, or with null if it holds for all.</summary>
    private IEnumerable<(Withheld Reason, string[]? Terms)> Groups() => errors.Skipped is { } skipped
        ? [(skipped, null)]
        : Enumerable.Range(0, Unknowns).GroupBy(ReasonOf, NameOf).Where(group => group.Key is not null)
            .Select(group => (group.Key!, group.Count() == Unknowns ? null : group.ToArray()));

    private string NameOf(int unknown) => unknown < names.Count ? names[unknown] : RegressionReport.InterceptName;
}
