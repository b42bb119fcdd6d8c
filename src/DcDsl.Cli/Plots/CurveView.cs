using DcDsl.Cli.Fit;
using DcDsl.Curves;
using ScottPlot;

namespace DcDsl.Cli.Plots;

/// <summary>Draws some rows and their fit: against the one column that varies, or else against the fit.</summary>
internal sealed class CurveView
{
    private const int Steps = 800;
    private const int MostNamedComponents = 6;

    // A column that spans so great a ratio, with its median this near its start, is drawn on a logarithmic axis.
    private const double WideRatio = 100;
    private const double CrowdedShare = 0.1;

    private static readonly Color[] PartColours =
        [Panel.Orange, Panel.Green, Color.FromHex("#CC79A7"), Color.FromHex("#56B4E9")];

    private readonly CurveTable data;
    private readonly CurveFit fit;
    private readonly int[] rows;
    private readonly double[] fitted;
    private readonly int? along;
    private readonly double[] places;
    private readonly bool isLogarithmic;

    public CurveView(CurveTable data, CurveFit fit, int[] rows)
    {
        double[][] columns = [.. data.Columns.Select(column => Array.ConvertAll(rows, row => column[row]))];
        (this.data, this.fit, this.rows, fitted) = (data, fit, rows, fit.Predict(columns));
        int[] varying = [.. Enumerable.Range(0, columns.Length).Where(k => columns[k].Distinct().Skip(1).Any())];
        along = varying is [var only] ? only : null;
        double[] across = along is { } index ? columns[index] : fitted, sorted = [.. across.Order()];
        isLogarithmic = along is not null && sorted[0] > 0 && sorted[^1] >= WideRatio * sorted[0]
            && sorted[(sorted.Length - 1) / 2] < CrowdedShare * sorted[^1];
        places = isLogarithmic ? Array.ConvertAll(across, Math.Log10) : across;
    }

    public string Across => along is { } k ? fit.Curve.Columns[k] : "fitted value";

    /// <summary>Only the main panel has a legend.</summary>
    public void DrawFit(Panel panel, bool isMain)
    {
        DrawRows(panel, k => data.Y[rows[k]], isMain);
        DrawErrorBars(panel);
        double[] grid = Grid();
        double[][]? columns = along is null ? null : ColumnsAt(grid);
        DrawComponents(panel, grid, columns, isMain);
        panel.Line(grid.Zip(columns is null ? grid : fit.Predict(columns)), Colors.Black, isMain ? "fit" : "", 1.5f);
        LabelAxis(panel);
        Band.Draw(panel, grid, columns is null ? [] : fit.Band(columns), hasLegend: isMain);
    }

    public void DrawResiduals(Panel panel)
    {
        panel.Plot.Add.HorizontalLine(0, width: 1, Colors.Black);
        DrawRows(panel, k => (data.Y[rows[k]] - fitted[k]) / Noise(k), hasLegend: false);
        LabelAxis(panel);

        double Noise(int k) => data.HasCounts ? Math.Sqrt(fitted[k]) : data.Sigma?[rows[k]] ?? 1;
    }

    /// <summary>Even steps, and the rows' own places, so that no narrow peak is missed.</summary>
    private double[] Grid()
    {
        double[] steps = Panel.Steps(places.Min(), places.Max(), Steps);
        return [.. steps.Concat(places.Length <= 10 * Steps ? places : []).Where(double.IsFinite).Order()];
    }

    private double[][] ColumnsAt(double[] grid)
    {
        double[][] columns = Array.ConvertAll(data.Columns, column => Array.ConvertAll(grid, _ => column[rows[0]]));
        columns[along!.Value] = isLogarithmic ? Array.ConvertAll(grid, power => Math.Pow(10, power)) : grid;
        return columns;
    }

    private void DrawComponents(Panel panel, double[] grid, double[][]? columns, bool hasLegend)
    {
        IReadOnlyList<string> names = fit.Curve.Components;
        double[][] parts = columns is null || names.Count < 2 ? [] : fit.PredictComponents(columns);
        foreach ((int k, double[] values) in parts.Index())
        {
            string name = names.Count <= MostNamedComponents ? names[k] : k == 0 ? "components" : "";
            panel.Line(
                grid.Zip(values), PartColours[k % PartColours.Length], hasLegend ? name : "", 1.5f, dashed: true);
        }
    }

    private void DrawRows(Panel panel, Func<int, double> height, bool hasLegend)
    {
        ILookup<bool, (double, double)> points = Enumerable.Range(0, rows.Length).OrderBy(k => places[k])
            .ToLookup(k => Array.BinarySearch(fit.IgnoredRows, rows[k]) >= 0, k => (places[k], height(k)));
        panel.Dots(points[false], Panel.Blue.WithAlpha(0.7), hasLegend ? "rows" : "");
        panel.Dots(points[true], Panel.Red, hasLegend ? "ignored" : "", MarkerShape.Eks, size: 9);
    }

    private void DrawErrorBars(Panel panel)
    {
        if (data.Sigma is { } sigma)
        {
            panel.ErrorBars([.. rows.Select((row, k) => (places[k], data.Y[row], sigma[row]))]);
        }
    }

    private void LabelAxis(Panel panel)
    {
        if (isLogarithmic)
        {
            panel.UseLogarithms(panel.Plot.Axes.Bottom);
        }
    }
}
