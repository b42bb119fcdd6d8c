using DcDsl.Cli.Tables;
using DcDsl.Models;
using ScottPlot;

namespace DcDsl.Cli.Plots;

/// <summary>The rows of two classes with their planes; in more than two columns, each row's score.</summary>
internal static class ClassifierPlot
{
    public static Figure Draw(Dataset data, TwinSvmFit fit)
    {
        bool isFlat = data.Names.Count == 2;
        ClassLabels labels = data.Labels!;
        Panel panel = isFlat
            ? new($"Planes for {data.TargetName}", data.Names[0], data.Names[1])
            : new($"Scores for {data.TargetName}", "row", $"score: above 0 predicts {labels.Positive}");
        double[] xs = isFlat
            ? data.Feature(0)
            : [.. Enumerable.Range(0, data.Rows).Select(row => data.Kept.InFile(row) + 1.0)];
        double[] ys = isFlat ? data.Feature(1) : fit.Scores(data.Features);
        IEnumerable<int> rows = Enumerable.Range(0, data.Rows);
        panel.Dots(rows.Where(row => data.Targets[row] > 0).Select(Point), Panel.Orange, labels.Positive);
        panel.Dots(rows.Where(row => data.Targets[row] < 0).Select(Point), Panel.Blue, labels.Negative);
        panel.Dots(fit.IgnoredRows.Select(Point), Colors.Black, "ignored", MarkerShape.OpenCircle, size: 11);

        panel.Plot.Axes.AutoScale();
        AxisLimits view = panel.Plot.Axes.GetLimits();
        if (isFlat)
        {
            panel.Line(Crossing(fit.Positive, view), Panel.Orange, $"plane of {labels.Positive}");
            panel.Line(Crossing(fit.Negative, view), Panel.Blue, $"plane of {labels.Negative}");
        }
        else
        {
            panel.Line([(view.Left, 0), (view.Right, 0)], Colors.Black, width: 1);
        }

        return Figure.Of(panel);

        (double, double) Point(int row) => (xs[row], ys[row]);
    }

    // From side to side, or from bottom to top if the line is steep in the view.
    private static IEnumerable<(double, double)> Crossing(TwinPlane plane, AxisLimits view)
    {
        (double a, double b, double c) = (plane.Coefficients[0], plane.Coefficients[1], plane.Intercept);
        return Math.Abs(a * view.HorizontalSpan) < Math.Abs(b * view.VerticalSpan)
            ? new[] { view.Left, view.Right }.Select(x => (x, -((a * x) + c) / b))
            : new[] { view.Bottom, view.Top }.Select(y => (-((b * y) + c) / a, y));
    }
}
