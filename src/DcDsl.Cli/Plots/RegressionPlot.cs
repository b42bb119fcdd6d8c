using DcDsl.Cli.Tables;
using DcDsl.Models;
using ScottPlot;

namespace DcDsl.Cli.Plots;

/// <summary>A regression's fit with its outliers marked, its residuals, and its coefficients.</summary>
internal static class RegressionPlot
{
    private const int MostNames = 20;
    private const int BandSteps = 200;

    public static Figure Draw(Dataset data, RegressionFit fit, Uncertainty? errors)
    {
        Panel rows = data.Labels is null ? DrawFit(data, fit) : DrawProbabilities(data, fit);
        DrawBands(rows, data, fit, errors);
        return data.Names.Count == 1
            ? Figure.Of(rows, DrawResiduals(data, fit))
            : Figure.Of(rows, DrawResiduals(data, fit), DrawCoefficients(data, fit, errors?.Intervals() ?? []));
    }

    private static bool IsCurve(Dataset data) => data is { Names.Count: 1, Offsets: null };

    // Against the one column if the fit depends on nothing else, and else against the fitted value.
    private static Panel DrawFit(Dataset data, RegressionFit fit)
    {
        double[] fitted = data.HasCounts
            ? fit.ExpectedCounts(data.Features, data.Offsets)
            : fit.Predict(data.Features, data.Offsets);
        double[] across = IsCurve(data) ? data.Feature(0) : fitted;
        var panel = new Panel(
            $"Fit of {data.TargetName}", IsCurve(data) ? data.Names[0] : "fitted value", data.TargetName);
        int[] order = [.. Enumerable.Range(0, data.Rows).OrderBy(row => across[row])];
        panel.Dots(order.Except(fit.IgnoredRows).Select(Observed), Panel.Blue.WithAlpha(0.7), "rows");
        panel.Outliers(fit.IgnoredRows.Select(Observed));
        panel.ErrorBars([.. order.Where(_ => data.HasSigmas)
            .Select(row => (across[row], data.Targets[row], 1 / Math.Sqrt(data.Weights![row])))]);
        int[] corners = data.HasCounts ? order : [order[0], order[^1]];
        panel.Line(corners.Select(row => (across[row], fitted[row])), Colors.Black, "fit", width: 1.5f);
        return panel;

        (double, double) Observed(int row) => (across[row], data.Targets[row]);
    }

    private static Panel DrawProbabilities(Dataset data, RegressionFit fit)
    {
        double[] across = IsCurve(data) ? data.Feature(0) : fit.Predict(data.Features, data.Offsets);
        double[] probabilities = fit.Probabilities(data.Features, data.Offsets);
        var panel = new Panel(
            $"Fit of {data.TargetName}",
            IsCurve(data) ? data.Names[0] : "fitted log-odds",
            $"probability of {data.Labels!.Positive}");
        int[] order = [.. Enumerable.Range(0, data.Rows).OrderBy(row => across[row])];
        panel.Dots(
            order.Where(row => data.Targets[row] > 0).Select(row => (across[row], 1.0)),
            Panel.Orange.WithAlpha(0.5),
            data.Labels.Positive);
        panel.Dots(
            order.Where(row => data.Targets[row] < 0).Select(row => (across[row], 0.0)),
            Panel.Blue.WithAlpha(0.5),
            data.Labels.Negative);
        panel.Line(order.Select(row => (across[row], probabilities[row])), Colors.Black, "fit", width: 1.5f);
        return panel;
    }

    /// <summary>A fit to one column has bands, if it has errors.</summary>
    private static void DrawBands(Panel panel, Dataset data, RegressionFit fit, Uncertainty? errors)
    {
        if (IsCurve(data) && errors is not null && fit.Result.Status != SolveStatus.NotFinite
            && new SavedModel(fit, "y", [new("x")], errors) is { HasBands: true } model)
        {
            double[] column = data.Feature(0), grid = Panel.Steps(column.Min(), column.Max(), BandSteps);
            Band.Draw(panel, grid, model.Band(new DenseMatrix(grid.Length, 1, grid)));
        }
    }

    /// <summary>Pearson's, for counts and labels: the miss over its standard deviation.</summary>
    private static Panel DrawResiduals(Dataset data, RegressionFit fit)
    {
        double[] scores = fit.Predict(data.Features, data.Offsets);
        string kind = data.Labels is not null || data.HasCounts ? "Pearson residual"
            : data.HasSigmas ? "residual/σ"
            : "residual";
        var panel = new Panel("Residuals", data.Labels is null ? "fitted value" : "fitted log-odds", kind);
        panel.Plot.Add.HorizontalLine(0, width: 1, Colors.Black);
        IEnumerable<int> order = Enumerable.Range(0, data.Rows).OrderBy(row => scores[row]);
        panel.Dots(order.Except(fit.IgnoredRows).Select(Residual), Panel.Blue.WithAlpha(0.7));
        panel.Outliers(fit.IgnoredRows.Select(Residual));
        return panel;

        (double, double) Residual(int row) => (data.Targets[row], scores[row]) switch
        {
            var (sign, score) when data.Labels is not null => (score, sign * Math.Exp(-sign * score / 2)),
            var (y, score) when data.HasCounts => (Math.Exp(score), (y - Math.Exp(score)) / Math.Exp(score / 2)),
            var (y, score) => (score, (y - score) * (data.HasSigmas ? Math.Sqrt(data.Weights![row]) : 1)),
        };
    }

    private static Panel DrawCoefficients(Dataset data, RegressionFit fit, ConfidenceInterval[] intervals)
    {
        (int Index, ConfidenceInterval Item)[] bars =
            [.. intervals.Take(data.Names.Count).Index().Where(pair => Panel.CanDraw(pair.Item.Upper))];
        string title = bars.Length > 0
            ? "Coefficients, with 95% intervals"
            : $"Coefficients: {fit.Nonzeros:N0} of {data.Names.Count:N0} are not 0";
        (int Index, double Item)[] drawable = [.. fit.Coefficients.Index().Where(pair => Panel.CanDraw(pair.Item))];
        if (data.Names.Count <= MostNames)
        {
            var named = new Panel(title, "coefficient");
            named.Plot.Add.Bars((Bar[])[.. drawable.Select(pair => new Bar
            {
                Position = data.Names.Count - 1 - pair.Index,
                Value = pair.Item,
                FillColor = Panel.Blue,
                LineWidth = 0,
                Size = 0.6,
                Orientation = Orientation.Horizontal,
            })]);
            foreach ((int column, (double lower, double upper)) in bars)
            {
                double at = data.Names.Count - 1 - column;
                named.Line([(lower, at), (upper, at)], Colors.Black, width: 1.5f);
                named.Dots([(lower, at), (upper, at)], Colors.Black, shape: MarkerShape.VerticalBar, size: 9);
            }

            named.UseNames(
                named.Plot.Axes.Left,
                Enumerable.Range(0, data.Names.Count).Reverse().Select(column => data.Names[column]));
            return named;
        }

        var panel = new Panel(title, "column", "coefficient");
        (double Place, double Value)[] nonzeros =
            [.. drawable.Where(pair => pair.Item != 0).Select(pair => (PlaceOf(pair.Index), pair.Item))];
        double last = PlaceOf(data.Names.Count - 1);
        panel.Line(
            [(1, 0), .. nonzeros.SelectMany(stem => new[] { (stem.Place, 0), stem, (stem.Place, 0) }), (last, 0)],
            Panel.Grey,
            width: 1);
        foreach ((int column, (double lower, double upper)) in bars)
        {
            panel.Line([(PlaceOf(column), lower), (PlaceOf(column), upper)], Colors.Black, width: 1.5f);
        }

        panel.Dots(nonzeros, Panel.Blue);
        return panel;

        double PlaceOf(int column) => (data.Names as LibSvmFeatures)?.Indices[column] ?? column + 1.0;
    }
}
