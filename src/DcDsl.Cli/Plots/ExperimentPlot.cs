using DcDsl.Cli.Solving;

namespace DcDsl.Cli.Plots;

/// <summary>Our success rates beside the published ones, a panel for each loss.</summary>
internal static class ExperimentPlot
{
    public static Figure Draw(CellTally[] cells) =>
        new(420, 300, columns: 3, [.. cells.GroupBy(tally => tally.Cell.Loss).Select(loss => Draw(loss.Key, loss))]);

    private static Panel Draw(string loss, IEnumerable<CellTally> cells)
    {
        var panel = new Panel(loss, "outlier size Ω", "success, %");
        panel.Line(
            cells.Select((tally, place) => ((double)place, tally.Cell.PublishedSuccessPercent)),
            Panel.Grey,
            "published",
            dashed: true);
        panel.Line(cells.Select((tally, place) => ((double)place, tally.SuccessPercent)), Panel.Blue, "ours");
        panel.UseNames(panel.Plot.Axes.Bottom, cells.Select(tally => $"{tally.Cell.Omega}"));
        panel.Plot.Axes.SetLimits(-0.3, cells.Count() - 0.7, 0, 104);
        return panel;
    }
}
