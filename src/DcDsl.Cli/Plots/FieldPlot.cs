using System.Numerics;
using DcDsl.Cli.Phase;
using DcDsl.Models;
using ScottPlot;
using ScottPlot.Colormaps;

namespace DcDsl.Cli.Plots;

/// <summary>The amplitude and the phase of a complex signal or image, and where measurements were ignored.</summary>
internal static class FieldPlot
{
    private const int LongestSide = 512;

    // So many of the lowest and of the highest values are left off a colour scale, lest a few of them set it.
    private const double ClippedShare = 1e-3;

    public static Figure Draw(Instrument instrument, PhaseFit fit)
    {
        // The global phase is free, and is chosen so that most of the signal is far from the cut at ±π.
        Complex turn = Complex.FromPolarCoordinates(1, -fit.Signal.Aggregate(Complex.Add).Phase);
        double[] amplitudes = Array.ConvertAll(fit.Signal, Complex.Abs);
        double[] phases = Array.ConvertAll(fit.Signal, entry => (entry * turn).Phase);
        double[] counts = new double[instrument.Frame.Aggregate((a, b) => a * b)];
        foreach (int index in fit.Ignored.Where(index => !fit.WrongFrames.Contains(index / counts.Length)))
        {
            counts[index % counts.Length]++;
        }

        if (instrument.Signal is not [var height, var width])
        {
            var ignored = new Panel("Ignored measurements", "place in a frame", "count");
            ignored.Outliers(Numbered(counts).Where(point => point.Y > 0));
            ignored.Plot.Axes.SetLimits(0, counts.Length + 1, 0, counts.Max() + 1);
            return Figure.Of(Curve("Amplitude", "|x|", amplitudes), Curve("Phase", "radians", phases), ignored);
        }

        (int frameWidth, int pixels) = (instrument.Frame[1], counts.Length);
        string title = fit.WrongFrames is [] ? "Frames that ignore a pixel" : "Kept frames that ignore a pixel";
        List<Panel> panels =
        [
            Map("Amplitude", amplitudes, width, new Grayscale(), ClippedShare),
            Map("Phase, in radians", phases, width, new Viridis(), ClippedShare),
            Map(title, counts, frameWidth, new CustomInterpolated([Colors.White, Panel.Red]), 0),
        ];
        if (instrument.CentralFrame is { } frame)
        {
            double[] measured = instrument.Measured.Reals(allowsNaN: true).AsSpan(frame * pixels, pixels).ToArray();
            double[] shown = instrument.Model.TakesAmplitudes ? measured : Array.ConvertAll(measured, Math.Sqrt);
            panels.Insert(2, Map("Amplitude of the central frame", shown, frameWidth, new Grayscale(), ClippedShare));
        }

        (int side, int columns) = panels.Count == 4 ? (520, 2) : (320, 3);
        int tall = (int)Math.Clamp((double)side * height / width, side / 3, 2 * side);
        return new Figure(side + 140, tall + 80, columns, [.. panels]);
    }

    private static IEnumerable<(double X, double Y)> Numbered(double[] values) =>
        values.Select((value, index) => (index + 1.0, value));

    private static Panel Curve(string title, string vertical, double[] values)
    {
        var panel = new Panel(title, "entry", vertical);
        panel.Line(Numbered(values), Panel.Blue, width: 1.5f);
        return panel;
    }

    /// <summary>An image of values with a colour bar, whose scale leaves out a share of them at each end.</summary>
    public static Panel Map(string title, double[] values, int width, IColormap colours, double clipped)
    {
        int height = values.Length / width;
        double[,] cells = new double[Math.Min(height, LongestSide), Math.Min(width, LongestSide)];
        List<double> drawn = [];
        for (int row = 0; row < cells.GetLength(0); row++)
        {
            for (int column = 0; column < cells.GetLength(1); column++)
            {
                double value = values[
                    ((long)row * height / cells.GetLength(0) * width) + ((long)column * width / cells.GetLength(1))];
                cells[row, column] = Panel.CanDraw(value) ? value : double.NaN;
                if (Panel.CanDraw(value))
                {
                    drawn.Add(value);
                }
            }
        }

        drawn.Sort();
        int spared = (int)(clipped * drawn.Count);
        var panel = new Panel(title);
        if (drawn.Count == 0)
        {
            return panel;
        }

        (double low, double high) = (drawn[spared], drawn[^(spared + 1)]);
        var map = panel.Plot.Add.Heatmap(cells);
        (map.Colormap, map.NaNCellColor, map.Extent) = (colours, Panel.Grey, new CoordinateRect(0, width, 0, height));
        map.ManualRange = new(low, high - low > 1e-9 * Math.Abs(low) ? high : low + Math.Max(Math.Abs(low), 1));
        panel.Plot.Axes.SetLimits(0, width, height, 0);
        panel.Plot.Add.ColorBar(map).Axis.TickLabelStyle.FontName = PlotFont.For("");
        panel.Plot.HideGrid();
        return panel;
    }
}
