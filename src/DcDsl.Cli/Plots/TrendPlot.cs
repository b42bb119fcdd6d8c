using DcDsl.Cli.Tables;
using DcDsl.Models;
using ScottPlot;

namespace DcDsl.Cli.Plots;

/// <summary>A series with its trend, its knots and its outliers.</summary>
internal static class TrendPlot
{
    // More knots than this would hide the trend.
    private const int MostKnots = 300;

    // So many have room for large marks.
    private const int FewKnots = 40;
    private const int NamedTicks = 6;

    public static Figure Draw(Series series, TrendFit fit)
    {
        double[] values = series.Values;
        double[] places = series.Times?.Values ?? [.. Enumerable.Range(1, values.Length).Select(row => (double)row)];
        var panel = new Panel($"Trend of {series.Name}", series.RowNames?.Column.Name ?? "row", series.Name);
        int[] rows = [.. Enumerable.Range(0, values.Length).OrderBy(row => places[row])];
        panel.Dots(rows.Except(fit.IgnoredRows).Select(Observed), Panel.Grey.WithAlpha(0.6), "series");
        panel.Outliers(fit.IgnoredRows.Select(Observed));
        panel.Line(rows.Select(Fitted), Panel.Blue, "trend");
        panel.Dots(rows.Where(row => double.IsNaN(values[row])).Select(Fitted), Panel.Green, "filled gap", size: 5);
        panel.Dots(
            fit.Knots.Length <= MostKnots ? fit.Knots.Select(Fitted) : [],
            Panel.Orange,
            "knot",
            MarkerShape.FilledDiamond,
            size: fit.Knots.Length <= FewKnots ? 11 : 5);
        if (Ticks(series) is [_, ..] ticks)
        {
            panel.UseTicks(panel.Plot.Axes.Bottom, ticks);
        }

        return Figure.Of(panel);

        (double, double) Observed(int row) => (places[row], values[row]);

        (double, double) Fitted(int row) => (places[row], fit.Trend[row]);
    }

    /// <summary>None where the places are plain numbers.</summary>
    private static (double Place, string Label)[] Ticks(Series series)
    {
        if (series.Times is not null)
        {
            return series.Times.Dates is { } moments
                ? [.. Calendar(moments).Select(tick => ((tick.Moment - moments[0]).TotalSeconds, tick.Label))]
                : [];
        }

        if (series.Dates is { } dates
            && dates.Zip(dates.Skip(1), (a, b) => b.CompareTo(a)).Distinct().ToArray() is [not 0])
        {
            return [.. Calendar(dates).Select(tick => (RowAt(dates, tick.Moment), tick.Label))];
        }

        return series.RowNames is not { } names ? [] :
        [
            .. Enumerable.Range(0, NamedTicks).Select(tick => (int)((tick + 0.5) * series.Values.Length / NamedTicks))
                .Distinct().Select(row => (row + 1.0, names[row])),
        ];
    }

    private static IEnumerable<(DateTime Moment, string Label)> Calendar(DateTime[] dates) =>
        DateTicks.Between(dates.Min(), dates.Max(), Array.TrueForAll(dates, date => date == date.Date));

    /// <summary>Where a moment falls among rows whose dates rise or fall, counted from 1.</summary>
    private static double RowAt(DateTime[] dates, DateTime moment)
    {
        int row = Enumerable.Range(1, dates.Length - 1)
            .First(next => dates[next - 1].CompareTo(moment) * dates[next].CompareTo(moment) <= 0);
        return row + ((moment - dates[row - 1]) / (dates[row] - dates[row - 1]));
    }
}
