using DcDsl.Cli.Tables;
using DcDsl.Models;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace DcDsl.Cli.Plots;

/// <summary>A series with its trend, its knots and its outliers.</summary>
internal static class TrendPlot
{
    // More knots than this would hide the trend.
    private const int MostKnots = 300;

    // So many have room for large marks.
    private const int FewKnots = 40;
    private const int NamedTicks = 6;

    public static Figure Draw(string name, double[] series, RowNames? names, TrendFit fit)
    {
        var panel = new Panel($"Trend of {name}", names?.Column.Name ?? "row", name);
        IEnumerable<int> rows = Enumerable.Range(0, series.Length);
        panel.Dots(rows.Except(fit.IgnoredRows).Select(Observed), Panel.Grey.WithAlpha(0.6), "series");
        panel.Outliers(fit.IgnoredRows.Select(Observed));
        panel.Line(rows.Select(Fitted), Panel.Blue, "trend");
        panel.Dots(rows.Where(row => double.IsNaN(series[row])).Select(Fitted), Panel.Green, "filled gap", size: 5);
        panel.Dots(
            fit.Knots.Length <= MostKnots ? fit.Knots.Select(Fitted) : [],
            Panel.Orange,
            "knot",
            MarkerShape.FilledDiamond,
            size: fit.Knots.Length <= FewKnots ? 11 : 5);
        if (names is not null)
        {
            int[] ticks =
            [
                .. Enumerable.Range(0, NamedTicks).Select(tick => (int)((tick + 0.5) * series.Length / NamedTicks))
                    .Distinct(),
            ];
            panel.Plot.Axes.Bottom.TickGenerator = new NumericManual(
                [.. ticks.Select(row => row + 1.0)], [.. ticks.Select(row => panel.Label(names[row]))]);
        }

        return Figure.Of(panel);

        (double, double) Observed(int row) => (row + 1, series[row]);

        (double, double) Fitted(int row) => (row + 1, fit.Trend[row]);
    }
}
