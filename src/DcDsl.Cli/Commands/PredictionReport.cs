using DcDsl.Cli.Output;
using DcDsl.Cli.Tables;
using DcDsl.Models;

namespace DcDsl.Cli.Commands;

/// <summary>The predictions of a saved model as a table, as JSON and as CSV.</summary>
internal sealed class PredictionReport(SavedModel model, Dataset data, bool wantsBands)
{
    private const int RowsShown = 20;

    private readonly double[] values = model.Predict(data.Features, data.Offsets);
    private readonly BandPoint[]? band =
        wantsBands || model.Kind == ModelKind.Curve ? model.Band(data.Features, data.Offsets) : null;
    private readonly int[] known = [.. Enumerable.Range(0, data.Rows).Where(row => !double.IsNaN(data.Targets[row]))];

    /// <summary>The rows of the file whose prediction is not finite.</summary>
    public int[] Overflows =>
        data.Kept.InFile([.. Enumerable.Range(0, data.Rows).Where(row => !double.IsFinite(values[row]))]);

    public void WriteRows(Stream stream) => CsvOutput.Write(stream, data.Rows, Columns());

    public void WriteTo(JsonOutput json)
    {
        json.Add("kind", Words.Name(model.Kind));
        json.Add("target", model.Target);
        if (model.Kind == ModelKind.TwinSvm)
        {
            json.Add("predictions", values.Select(model.LabelOf));
            json.Add("scores", values);
        }
        else
        {
            json.Add("predictions", values);
        }

        if (band is not null)
        {
            json.Add("confidenceHalfWidths", band.Select(point => point.Confidence));
            json.Add("predictionHalfWidths", band.Select(point => point.Prediction));
        }

        if (model.HasClasses)
        {
            json.Add("labels", values.Select(model.LabelOf));
            json.Add("positive", model.PositiveLabel);
        }

        json.AddDropped(data.Kept);
        json.Add("rowsWithTarget", known.Length);
        foreach ((string key, _, double value) in Errors())
        {
            json.Add(key, value);
        }
    }

    public void WriteTo(Screen screen)
    {
        CsvColumn[] columns = Columns();
        screen.Table(
            [.. columns.Select((column, place) =>
                place == 0 || column.Name == data.TargetName ? column.Name : Words.Heading(column.Name))],
            Enumerable.Range(0, Math.Min(RowsShown, data.Rows)).Select(row => Array.ConvertAll(columns, column =>
                column.Text?.Invoke(row)
                ?? (column.Number!(row) is var number && double.IsNaN(number) ? "" : Words.Number(number)))));
        screen.Fact("Rows", $"{data.Rows:N0}{(data.Rows > RowsShown ? "; --out and --json give all" : "")}");
        if (model.HasClasses)
        {
            screen.Fact("Positive class", $"{model.PositiveLabel}, against {model.NegativeLabel}");
        }

        if (known.Length > 0 && known.Length < data.Rows)
        {
            screen.Fact("Rows with target", $"{known.Length:N0}");
        }

        foreach ((string key, string label, double value) in Errors())
        {
            screen.Fact(label, key == "accuracy" ? Words.Percent(value) : Words.Number(value));
        }
    }

    private CsvColumn[] Columns()
    {
        bool hasTarget = known.Length > 0;
        CsvColumn?[] columns = data.Labels is { } labels
            ?
            [
                hasTarget ? CsvColumn.OfText(data.TargetName, row => labels.Of(data.Targets[row])) : null,
                CsvColumn.OfText("predicted", row => model.LabelOf(values[row])),
                CsvColumn.OfNumbers(model.Kind == ModelKind.Logistic ? "probability" : "score", row => values[row]),
                band is null ? null : Fit.FitColumns.Bands(band)[0],
            ]
            :
            [
                hasTarget ? CsvColumn.OfNumbers(data.TargetName, row => data.Targets[row]) : null,
                CsvColumn.OfNumbers("predicted", row => values[row]),
                hasTarget ? CsvColumn.OfNumbers("residual", Residual) : null,
                .. band is null ? [] : Fit.FitColumns.Bands(band),
            ];
        return [CsvColumn.OfRows(data.RowNames, data.Kept), .. columns.OfType<CsvColumn>()];
    }

    private double Residual(int row) => data.Targets[row] - values[row];

    private IEnumerable<(string Key, string Label, double Value)> Errors()
    {
        if (known.Length > 0 && data.Labels is { } labels)
        {
            yield return (
                "accuracy", "Accuracy",
                known.Average(row => model.LabelOf(values[row]) == labels.Of(data.Targets[row]) ? 1.0 : 0));
            if (model.Kind == ModelKind.Logistic)
            {
                yield return (
                    "logLoss", "Log loss",
                    known.Average(row => -Math.Log(data.Targets[row] > 0 ? values[row] : 1 - values[row])));
            }
        }
        else if (known.Length > 0)
        {
            yield return (
                "rootMeanSquaredError", "RMS error", Math.Sqrt(known.Average(row => Residual(row) * Residual(row))));
            yield return ("meanAbsoluteError", "Mean |error|", known.Average(row => Math.Abs(Residual(row))));
        }
    }
}
