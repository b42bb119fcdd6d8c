using DcDsl.Cli.Output;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace DcDsl.Cli.Plots;

/// <summary>
/// One plot in the tool's style. It leaves out what cannot be drawn, and thins what is too dense to see.
/// </summary>
internal sealed class Panel
{
    // These stay apart for colour-blind readers (Okabe and Ito).
    public static readonly Color Blue = Color.FromHex("#0072B2");
    public static readonly Color Orange = Color.FromHex("#E69F00");
    public static readonly Color Red = Color.FromHex("#D55E00");
    public static readonly Color Green = Color.FromHex("#009E73");
    public static readonly Color Grey = Color.FromHex("#8C8C8C");

    private const int MostPoints = 20_000;
    private const int MostErrorBars = 300;

    // ScottPlot's axes overflow well before a double does.
    private const double Largest = 1e100;

    private readonly List<string> texts = [];

    public Panel(string title, string horizontal = "", string vertical = "")
    {
        Plot.Title(Label(title), size: 16);
        Plot.XLabel(Label(horizontal), size: 14);
        Plot.YLabel(Label(vertical), size: 14);
        Plot.Grid.MajorLineColor = Color.FromHex("#EEEEEE");
        Plot.Axes.Bottom.TickGenerator = Ticks(value => Words.Number(value, 10));
        Plot.Axes.Left.TickGenerator = Ticks(value => Words.Number(value, 10));
    }

    public Plot Plot { get; } = new();

    public static bool CanDraw(double value) => Math.Abs(value) < Largest;

    /// <summary>The ends of so many even steps.</summary>
    public static double[] Steps(double first, double last, int steps) =>
        [.. Enumerable.Range(0, steps + 1).Select(k => double.Lerp(first, last, (double)k / steps))];

    /// <summary>Text from a user's file, made fit to draw.</summary>
    public string Label(string text)
    {
        texts.Add(SafeText.ForTerminal(SafeText.Shorten(text)));
        return texts[^1];
    }

    public void Dots(
        IEnumerable<(double X, double Y)> points,
        Color colour,
        string legend = "",
        MarkerShape shape = MarkerShape.FilledCircle,
        float? size = null)
    {
        if (Add(points, colour, legend) is { } dots)
        {
            (dots.LineWidth, dots.MarkerShape, dots.MarkerLineWidth) = (0, shape, 1.5f);
            dots.MarkerSize = size
                ?? (float)Math.Clamp(9 - (1.5 * Math.Log10(dots.Data.GetScatterPoints().Count)), 2.5, 6);
        }
    }

    /// <summary>Marks the rows that a loss left out.</summary>
    public void Outliers(IEnumerable<(double X, double Y)> points) =>
        Dots(points, Red, "ignored", MarkerShape.Eks, size: 9);

    /// <summary>Draws ±σ at each point, unless they are too many to tell apart.</summary>
    public void ErrorBars((double X, double Y, double Sigma)[] points)
    {
        foreach ((double x, double y, double sigma) in points.Length <= MostErrorBars ? points : [])
        {
            Line([(x, y - sigma), (x, y + sigma)], Blue.WithAlpha(0.4), width: 1);
        }
    }

    public void Line(
        IEnumerable<(double X, double Y)> points,
        Color colour,
        string legend = "",
        float width = 2,
        bool dashed = false)
    {
        if (Add(points, colour, legend) is { } line)
        {
            (line.LineWidth, line.MarkerSize, line.LinePattern) =
                (width, 0, dashed ? LinePattern.DenselyDashed : LinePattern.Solid);
        }
    }

    /// <summary>Labels an axis whose values are logarithms to base 10.</summary>
    public void UseLogarithms(IAxis axis)
    {
        Plot.Axes.AutoScale();
        bool isWide = axis.Range.Span >= 2;
        axis.TickGenerator = isWide
            ? Ticks(power => Math.Abs(power) > 3 ? $"1e{power:0}" : Words.Number(Math.Pow(10, power)), areWhole: true)
            : Ticks(power => Words.Number(Math.Pow(10, power), digits: 3));
    }

    /// <summary>Puts no tick between whole numbers, on either axis.</summary>
    public void UseWholeNumbers()
    {
        foreach (IAxis axis in (IAxis[])[Plot.Axes.Bottom, Plot.Axes.Left])
        {
            axis.TickGenerator = Ticks(value => Words.Number(value, 10), areWhole: true);
        }
    }

    /// <summary>Names the places 0, 1, 2, … on an axis.</summary>
    public void UseNames(IAxis axis, IEnumerable<string> names) =>
        UseTicks(axis, [.. names.Select((name, place) => ((double)place, name))]);

    public void UseTicks(IAxis axis, (double Place, string Label)[] ticks) => axis.TickGenerator =
        new NumericManual([.. ticks.Select(tick => tick.Place)], [.. ticks.Select(tick => Label(tick.Label))]);

    /// <summary>The plot, ready to draw, with its legend below it where it hides nothing.</summary>
    public Plot Finish()
    {
        if (Plot.Legend.GetItems().Length > 0)
        {
            Plot.ShowLegend(Edge.Bottom).Padding = new PixelPadding(2);
            (Plot.Legend.OutlineWidth, Plot.Legend.ShadowColor, Plot.Legend.FontSize) = (0, Colors.Transparent, 13);
        }

        Plot.Font.Set(PlotFont.For(string.Concat(texts)));
        return Plot;
    }

    private static NumericAutomatic Ticks(Func<double, string> label, bool areWhole = false) =>
        new() { LabelFormatter = label, IntegerTicksOnly = areWhole, MinimumTickSpacing = 40 };

    // Keeps the lowest and the highest point of each run of neighbours, so that no spike is lost.
    private static IEnumerable<Coordinates> Thin(Coordinates[] points) => points.Length <= MostPoints
        ? points
        : points.Chunk((2 * points.Length / MostPoints) + 1)
            .SelectMany(
                run => new[] { run.MinBy(point => point.Y), run.MaxBy(point => point.Y) }.OrderBy(point => point.X));

    private Scatter? Add(IEnumerable<(double X, double Y)> points, Color colour, string legend)
    {
        Coordinates[] drawable =
        [
            .. points.Where(point => CanDraw(point.X) && CanDraw(point.Y))
                .Select(point => new Coordinates(point.X, point.Y)),
        ];
        if (drawable.Length == 0)
        {
            return null;
        }

        Scatter scatter = Plot.Add.Scatter(Thin(drawable).ToArray(), colour);
        scatter.LegendText = Label(legend);
        return scatter;
    }
}
