using DcDsl.Cli.Solving;
using DcDsl.Cli.Tables;
using DcDsl.Models;
using ScottPlot;

namespace DcDsl.Cli.Plots;

/// <summary>The coefficients along a path of λ, and the held-out loss if it was cross-validated.</summary>
internal static class PathPlot
{
    private const int MostLines = 200;

    private static readonly Color[] NamedColours =
        [Panel.Blue, Panel.Orange, Panel.Green, Panel.Red, Color.FromHex("#CC79A7"), Color.FromHex("#56B4E9")];

    public static Figure Draw(Dataset data, RegressionOutcome outcome)
    {
        RegressionFit[] path = outcome.Path!;
        int[] steps = [.. Enumerable.Range(0, path.Length).OrderBy(step => outcome.Lambdas[step])];

        // The columns that enter first are named.
        int[] columns =
        [
            .. outcome.ColumnsOnPath()
                .OrderByDescending(column => Array.FindLastIndex(steps, step => path[step].Coefficients[column] != 0)),
        ];
        var lines = new Panel("Path", "λ", "coefficient");
        foreach (int column in columns.Take(MostLines).Skip(NamedColours.Length))
        {
            lines.Line(Along(step => path[step].Coefficients[column]), Panel.Grey.WithAlpha(0.5), width: 1);
        }

        foreach ((int column, Color colour) in columns.Zip(NamedColours))
        {
            lines.Line(Along(step => path[step].Coefficients[column]), colour, data.Names[column]);
        }

        lines.UseLogarithms(lines.Plot.Axes.Bottom);
        if (outcome.Validation is not { } validation)
        {
            return Figure.Of(lines);
        }

        var loss = new Panel("Cross-validation", "λ", "held-out loss");
        loss.Line(Along(step => validation.MeanLoss[step]), Panel.Blue, "mean");
        loss.Line(
            Along(step => validation.MeanLoss[step] + validation.StandardError[step]),
            Panel.Grey,
            "± standard error",
            width: 1);
        loss.Line(Along(step => validation.MeanLoss[step] - validation.StandardError[step]), Panel.Grey, width: 1);
        loss.UseLogarithms(loss.Plot.Axes.Bottom);
        if (outcome.Chosen != validation.BestIndex)
        {
            Mark(validation.BestIndex, Panel.Green, LinePattern.Solid, "best λ");
        }

        Mark(outcome.Chosen, Colors.Black, LinePattern.DenselyDashed, "chosen λ");
        return Figure.Of(lines, loss);

        void Mark(int step, Color colour, LinePattern pattern, string legend)
        {
            if (Math.Log10(outcome.Lambdas[step]) is var place && double.IsFinite(place))
            {
                lines.Plot.Add.VerticalLine(place, 1.5f, colour, pattern);
                loss.Plot.Add.VerticalLine(place, 1.5f, colour, pattern).LegendText = loss.Label(legend);
            }
        }

        IEnumerable<(double, double)> Along(Func<int, double> value) =>
            steps.Select(step => (Math.Log10(outcome.Lambdas[step]), value(step)));
    }
}
