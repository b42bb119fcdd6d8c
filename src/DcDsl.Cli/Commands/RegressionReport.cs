using DcDsl.Cli.Output;
using DcDsl.Cli.Solving;
using DcDsl.Cli.Tables;
using DcDsl.Models;

namespace DcDsl.Cli.Commands;

/// <summary>A regression as a table, as JSON and as CSV.</summary>
internal sealed class RegressionReport(Dataset data, RegressionOutcome outcome, bool hasIntercept)
{
    public const string InterceptName = "(intercept)";

    // With more columns than this, the table leaves out the zeros.
    private const int MostZerosShown = 30;
    private const int PathRowsShown = 20;

    private readonly ErrorReport? errors = outcome.Errors is { } found ? new(found, data.Names, hasIntercept) : null;

    public IEnumerable<string> DependentColumns => Fit.DependentColumns.Select(column => data.Names[column]);

    private RegressionFit Fit => outcome.Fit;

    /// <summary>The step of least held-out loss, which <c>--one-se</c> passes over.</summary>
    private int? Best => outcome.Validation?.BestIndex;

    /// <summary>A penalised fit is no maximum of the likelihood.</summary>
    private double Aic => outcome.IsPenalised ? double.NaN : Fit.Aic;

    private double Bic => outcome.IsPenalised ? double.NaN : Fit.Bic;

    private double ReducedChiSquare => Fit.ResidualScale * Fit.ResidualScale;

    private int[] IgnoredRows => data.Kept.InFile(Fit.IgnoredRows);

    public void WriteTo(JsonOutput json)
    {
        json.Add("intercept", Fit.Intercept);
        json.Add("x", data.Names.InFileOrder(Fit.Coefficients));
        json.AddColumns(data.Names);
        json.Add("nonzeros", Fit.Nonzeros);
        json.AddRows("ignoredRows", IgnoredRows);
        json.Add("rowsUsed", Fit.RowsUsed);
        json.AddDropped(data.Kept);
        json.Add("deviance", Fit.Deviance);
        json.Add("aic", Aic);
        json.Add("bic", Bic);
        if (data.HasSigmas)
        {
            json.Add("chiSquare", Fit.Deviance);
            json.Add("reducedChiSquare", ReducedChiSquare);
        }

        json.Add("rSquared", Fit.RSquared);
        json.Add("residualScale", Fit.ResidualScale);
        json.Add("dependentColumns", DependentColumns);
        if (Fit.Result.Rank is { } rank)
        {
            json.Add("rank", rank);
        }

        if (data.OffsetName is { } offset)
        {
            json.Add("offset", offset);
        }

        if (data.Labels is { } labels)
        {
            json.Add("positive", labels.Positive);
        }

        if (data.Labels is not null || data.HasCounts)
        {
            json.Add("separable", Fit.IsSeparable);
        }

        errors?.WriteTo(json);
        if (outcome.Path is not { } path)
        {
            return;
        }

        int[] columns = outcome.ColumnsOnPath();
        json.Add("lambda", outcome.Lambdas[outcome.Chosen]);
        if (Best is { } best)
        {
            json.Add("bestLambda", outcome.Lambdas[best]);
        }

        json.Add("pathColumns", columns.Select(column => data.Names[column]));
        json.AddObjects("path", Enumerable.Range(0, path.Length), step =>
        {
            json.Add("status", path[step].Result.Status);
            json.AddRow(PathSummary(), step);
            json.Add("intercept", path[step].Intercept);
            json.Add("coefficients", columns.Select(column => path[step].Coefficients[column]));
        });
    }

    public void WriteTo(Screen screen)
    {
        if (outcome.Path is { } path)
        {
            int stride = (path.Length + PathRowsShown - 1) / PathRowsShown;
            CsvColumn[] summary = PathSummary();
            screen.Table(
                ["Step", .. summary.Select(column => Words.Heading(column.Name))],
                Enumerable.Range(0, path.Length)
                    .Where(step => step % stride == 0 || step == outcome.Chosen || step == Best)
                    .Select(step => (string[])
                    [
                        $"{step + 1}{(step == outcome.Chosen ? " *" : step == Best ? " best" : "")}",
                        .. summary.Select(column => Words.Number(column.Number!(step), 5)),
                    ]));
        }

        screen.Table(
            ["Term", $"Coefficient for {data.TargetName}", .. errors?.Headings ?? []],
            Terms().Where(term => term.Value != 0 || data.Names.Count <= MostZerosShown).Select(term =>
                (string[])[term.Name, Words.Number(term.Value), .. errors?.Cells(term.Unknown, term.Value) ?? []]));
        errors?.WriteTo(screen);
        string dropped = data.Kept.Dropped is [_, ..] rows ? $", of which {rows.Length:N0} have missing values" : "";
        screen.Fact("Rows", $"{data.Kept.FileRows:N0}{dropped}");
        screen.Fact("Rows used", $"{Fit.RowsUsed:N0}");
        screen.Fact(data.Labels is null && !data.HasCounts ? "R²" : "R² (deviance)", Statistic(Fit.RSquared));
        screen.Fact("Residual scale", Statistic(Fit.ResidualScale));
        if (data.Labels is not null || data.HasCounts)
        {
            screen.Fact("Deviance", Statistic(Fit.Deviance));
        }

        if (data.HasSigmas)
        {
            screen.Fact("Chi-square", Statistic(Fit.Deviance));
            screen.Fact("Reduced chi-square", Statistic(ReducedChiSquare));
        }

        if (double.IsFinite(Aic))
        {
            screen.Fact("AIC", Aic);
            screen.Fact("BIC", Bic);
        }

        screen.Fact("Nonzeros", $"{Fit.Nonzeros:N0} of {data.Names.Count:N0}");
        if (outcome.Path is not null)
        {
            screen.Fact("Lambda (*)", outcome.Lambdas[outcome.Chosen]);
        }

        if (Best is { } best && best != outcome.Chosen)
        {
            screen.Fact("Best lambda", outcome.Lambdas[best]);
        }

        if (data.Labels is { } labels)
        {
            screen.Fact("Positive class", $"{labels.Positive}, against {labels.Negative}");
        }

        if (data.OffsetName is { } offset)
        {
            screen.Fact("Offset", offset);
        }

        if (Fit.IgnoredRows.Length > 0)
        {
            screen.Fact("Ignored rows", Words.Rows(IgnoredRows));
        }
    }

    public void WriteCoefficients(Stream stream)
    {
        (string Name, double Value, int Unknown)[] terms = [.. Terms()];
        CsvColumn[] errorColumns = errors is null
            ? []
            :
            [
                CsvColumn.OfNumbers("standardError", row => errors.ErrorOf(terms[row].Unknown)),
                CsvColumn.OfText("noErrorReason", row => errors.ReasonOf(terms[row].Unknown)?.Explanation ?? ""),
            ];
        CsvOutput.Write(
            stream,
            terms.Length,
            [
                CsvColumn.OfText("term", row => terms[row].Name),
                CsvColumn.OfNumbers("coefficient", row => terms[row].Value),
                .. errorColumns,
            ]);
    }

    public void WritePath(Stream stream)
    {
        RegressionFit[] path = outcome.Path!;
        IEnumerable<int> columns = data.Names is TableFeatures
            ? Enumerable.Range(0, data.Names.Count)
            : outcome.ColumnsOnPath();
        CsvOutput.Write(stream, path.Length, [
            .. PathSummary(),
            CsvColumn.OfNumbers(InterceptName, step => path[step].Intercept),
            .. columns.Select(
                column => CsvColumn.OfNumbers(data.Names[column], step => path[step].Coefficients[column])),
        ]);
    }

    public void WriteFitted(Stream stream)
    {
        double[] fitted = data.Labels is not null ? Fit.Probabilities(data.Features, data.Offsets)
            : data.HasCounts ? Fit.ExpectedCounts(data.Features, data.Offsets)
            : Fit.Predict(data.Features, data.Offsets);
        CsvColumn[] columns = data.Labels is { } labels
            ?
            [
                CsvColumn.OfText(data.TargetName, row => labels.Of(data.Targets[row])),
                CsvColumn.OfNumbers("probability", row => fitted[row]),
            ]
            :
            [
                CsvColumn.OfNumbers(data.TargetName, row => data.Targets[row]),
                CsvColumn.OfNumbers("fitted", row => fitted[row]),
                CsvColumn.OfNumbers("residual", row => data.Targets[row] - fitted[row]),
                CsvColumn.OfFlags("ignored", Fit.IgnoredRows),
            ];
        CsvOutput.Write(stream, data.Rows, [CsvColumn.OfRows(data.RowNames, data.Kept), .. columns]);
    }

    private static string Statistic(double value) => double.IsNaN(value) ? "undefined" : Words.Number(value);

    private IEnumerable<(string Name, double Value, int Unknown)> Terms()
    {
        IEnumerable<(string, double, int)> slopes = Fit.Coefficients.Select((value, j) => (data.Names[j], value, j));
        return hasIntercept ? slopes.Prepend((InterceptName, Fit.Intercept, data.Names.Count)) : slopes;
    }

    private CsvColumn[] PathSummary()
    {
        CsvColumn[] always =
        [
            CsvColumn.OfNumbers("lambda", step => outcome.Lambdas[step]),
            CsvColumn.OfNumbers("nonzeros", step => outcome.Path![step].Nonzeros),
            CsvColumn.OfNumbers("objective", step => outcome.Path![step].Result.Objective),
        ];
        return outcome.Validation is { } validation
            ?
            [
                .. always, CsvColumn.OfNumbers("heldOutLoss", step => validation.MeanLoss[step]),
                CsvColumn.OfNumbers("standardError", step => validation.StandardError[step]),
            ]
            : always;
    }
}
