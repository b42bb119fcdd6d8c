using DcDsl.Cli.Output;
using DcDsl.Cli.Solving;
using DcDsl.Curves;

namespace DcDsl.Cli.Fit;

/// <summary>One fitted curve as a table and as JSON.</summary>
internal sealed class CurveReport
{
    private const double Level = 0.95;

    // Correlations from this size on are shown, and at most so many.
    private const double StrongCorrelation = 0.95;
    private const int MostCorrelations = 5;

    private readonly CurveTable data;
    private readonly ProfileInterval[]? intervals;

    /// <summary>Does all that takes time, so that it happens while progress is shown.</summary>
    public CurveReport(CurveTable data, CurveFit fit, bool profiles, CancellationToken cancellation)
    {
        (this.data, Fit, Estimates) = (data, fit, [.. fit.Parameters, .. fit.Derived]);
        try
        {
            intervals =
                profiles ? [.. fit.Curve.Parameters.Select(name => fit.Profile(name, Level, cancellation))] : null;
        }
        catch (OperationCanceledException)
        {
            intervals = [.. fit.Parameters.Select(_ => ProfileInterval.Unknown)];
        }
    }

    public CurveFit Fit { get; }

    /// <summary>The parameters, and then the derived quantities.</summary>
    public Estimate[] Estimates { get; }

    public ProfileInterval[]? Intervals => intervals;

    public static string Error(Estimate estimate) =>
        estimate.Reason == NoErrorReason.None ? Words.Number(estimate.StandardError, 5) : "none";

    /// <summary>The figures of a whole problem, which may hold several groups.</summary>
    public static void WriteCriteria(JsonOutput json, FitReport? report)
    {
        json.Add("degreesOfFreedom", report?.DegreesOfFreedom ?? double.NaN);
        json.Add("residualScale", report?.ResidualScale ?? double.NaN);
        json.Add("aic", report?.Aic ?? double.NaN);
        json.Add("bic", report?.Bic ?? double.NaN);
    }

    /// <summary>Says why the formula has no value, where that is the user's to mend.</summary>
    public void RefuseIfNotFinite()
    {
        double[] fitted = Fit.Status == SolveStatus.NotFinite ? Fit.Predict(data.Columns) : [];
        if (Enumerable.Range(0, fitted.Length).FirstOrDefault(IsUnusable, -1) is >= 0 and int bad)
        {
            string cells = SafeText.List(Fit.Curve.Columns.Select((name, k) => Equation(name, data.Columns[k][bad])));
            throw new InputException(
                $"The model is {Words.Number(fitted[bad])} in row {data.Kept.InFile(bad) + 1}, where {cells}, with " +
                $"{SafeText.List(Fit.Curve.Parameters.Zip(Fit.Values, Equation))}. " +
                "Give another --start, or leave out the rows at which the model has no value.");
        }

        bool IsUnusable(int row) => data.Weights?[row] != 0
            && (!double.IsFinite(fitted[row]) || (data.HasCounts && fitted[row] <= 0 && data.Y[row] > 0));

        static string Equation(string name, double value) => $"{name} = {Words.Number(value)}";
    }

    public void WriteTo(JsonOutput json)
    {
        WriteFit(json);
        json.AddDropped(data.Kept);
    }

    /// <summary>What the JSON of a group has too.</summary>
    public void WriteFit(JsonOutput json, bool isJoint = false)
    {
        json.Add("parameters", Fit.Curve.Parameters);
        json.Add("x", Fit.Values);
        json.Add("standardErrors", Fit.Parameters.Select(parameter => parameter.StandardError));
        json.Add("statistics", Fit.Parameters.Select(parameter => parameter.Statistic));
        json.Add("pValues", Fit.Parameters.Select(parameter => parameter.PValue));
        json.Add("chiSquare", Fit.ChiSquare);
        if (data.HasCounts)
        {
            json.Add("deviance", Fit.Deviance);
        }

        if (!isJoint)
        {
            json.Add("reducedChiSquare", Reduced(Fit.ChiSquare));
            WriteCriteria(json, Fit.Report);
            json.AddArrays("correlations", Fit.Parameters.Select((_, j) =>
                Fit.Parameters.Select((_, k) => Fit.Report?.CorrelationOf(j, k) ?? double.NaN).ToArray()));
        }

        if (intervals is not null)
        {
            json.AddIntervals(intervals);
        }

        json.AddObjects("derived", Fit.Derived, quantity =>
        {
            json.Add("name", quantity.Name);
            json.Add("value", quantity.Value);
            json.Add("standardError", quantity.StandardError);
        });
        json.AddObjects("withheldErrors", Withheld(), group =>
        {
            json.Add("reason", group.Key.Code);
            json.Add("explanation", group.Key.Explanation);
            json.Add("terms", group);
        });
        json.AddRows("ignoredRows", data.Kept.InFile(Fit.IgnoredRows));
    }

    public void WriteTo(Screen screen)
    {
        screen.Table(
            [
                "Parameter", "Value", "Standard error",
                .. EstimateOutput.TestHeadings(Fit.Report?.HasKnownScale == true),
                .. intervals is null ? [] : EstimateOutput.IntervalHeadings,
            ],
            Estimates.Select((one, j) => (string[])
            [
                one.Name, Words.Number(one.Value), Error(one), .. EstimateOutput.Test(one.Statistic, one.PValue),
                .. Ends(j),
            ]));
        foreach (IGrouping<Withheld, string> group in Withheld())
        {
            screen.Fact("No error for", $"{SafeText.List(group)}: {group.Key.Explanation}");
        }

        if (Fit.Report is not { } report)
        {
            return;
        }

        screen.Fact("Rows", $"{data.Y.Length:N0}, with {report.DegreesOfFreedom:N0} degrees of freedom");
        string absolute = $"absolute, from the {(data.HasCounts ? "counts" : "sigmas")}";
        (string Label, string? Text)[] facts =
        [
            ("Ignored rows", Fit.IgnoredRows.Length > 0 ? Words.Rows(data.Kept.InFile(Fit.IgnoredRows)) : null),
            ("Deviance", data.HasCounts ? Words.Number(Fit.Deviance) : null),
            (data.Sigma is null ? "Sum of squares" : "Chi-square", data.HasCounts ? null : Words.Number(Fit.ChiSquare)),
            ("Reduced chi-square", data.Sigma is null ? null : Words.Number(Reduced(Fit.ChiSquare), 4)),
            ("Residual scale", double.IsNaN(report.ResidualScale) ? null : Words.Number(report.ResidualScale, 5)),
            ("Standard errors", report.HasKnownScale ? absolute : Words.Name(report.Uncertainty.Method)),
            ("AIC, BIC", double.IsFinite(report.Aic) ? $"{report.Aic:g7}, {report.Bic:g7}" : null),
            ("Correlated", Correlated(report)),
        ];
        Array.ForEach(Array.FindAll(facts, fact => fact.Text is [_, ..]), fact => screen.Fact(fact.Label, fact.Text!));
    }

    private static string Correlated(FitReport report) => string.Join("; ", report.Correlations
        .TakeWhile(pair => Math.Abs(pair.Value) >= StrongCorrelation).Take(MostCorrelations)
        .Select(pair => $"{pair.First} and {pair.Second}, {pair.Value:0.000}"));

    private static Withheld Explain(NoErrorReason reason)
    {
        Withheld usual = Solving.Withheld.For(reason)!;
        return reason == NoErrorReason.Constrained ? usual with { Explanation = "fixed, or held by a bound" } : usual;
    }

    private double Reduced(double sum) =>
        Fit.Report?.DegreesOfFreedom is > 0 and int freedom ? sum / freedom : double.NaN;

    private string[] Ends(int j) => intervals is null ? []
        : j >= intervals.Length ? ["", ""]
        : EstimateOutput.Ends(intervals[j]);

    private IEnumerable<IGrouping<Withheld, string>> Withheld() => Estimates
        .Where(estimate => estimate.Reason != NoErrorReason.None)
        .GroupBy(estimate => Explain(estimate.Reason), estimate => estimate.Name);
}
