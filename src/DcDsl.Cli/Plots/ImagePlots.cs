using DcDsl.Cli.Images;
using DcDsl.Models;
using ScottPlot;
using SkiaSharp;

namespace DcDsl.Cli.Plots;

/// <summary>Plots made of pixels: an image before and after, and the parts of a matrix.</summary>
internal static class ImagePlots
{
    private const int LongestSide = 640;
    private const int TitleHeight = 40;

    // A panel has at least so many pixels each way, so every cell is drawn.
    private const int MostCells = 250;

    public static Figure BeforeAndAfter(Picture before, Picture after)
    {
        if (before.IsBeyondRange)
        {
            (double low, double high) = (before.Channels.Min(Enumerable.Min), before.Channels.Max(Enumerable.Max));
            (before, after) = (Stretch(before, low, high), Stretch(after, low, high));
        }

        // A small image is enlarged by a whole factor, so that its pixels stay sharp.
        double fitting = (double)LongestSide / Math.Max(before.Width, before.Height);
        double scale = fitting >= 1 ? Math.Floor(fitting) : fitting;
        var size = new SKSizeI(Math.Max(1, (int)(scale * before.Width)), Math.Max(1, (int)(scale * before.Height)));
        int side = Math.Max(8, (120 - size.Width) / 2);
        return new Figure(
            size.Width + (2 * side) + Figure.Gap, size.Height + TitleHeight + 8, 2, Draw("Before", before),
            Draw("After", after));

        Panel Draw(string title, Picture picture)
        {
            using var whole = SKImage.FromPixelCopy(
                new SKImageInfo(picture.Width, picture.Height, SKColorType.Rgba8888, SKAlphaType.Unpremul),
                picture.ToRgba());
            var scaled = new SKBitmap(size.Width, size.Height);
            whole.ScalePixels(
                scaled.PeekPixels(),
                scale >= 1 ? SKSamplingOptions.Default : new(SKFilterMode.Linear, SKMipmapMode.Linear));

            var panel = new Panel(title);
            panel.Plot.Add.ImageRect(new Image(scaled), new CoordinateRect(0, 1, 0, 1));
            panel.Plot.Axes.SetLimits(0, 1, 0, 1);
            panel.Plot.HideAxesAndGrid();
            panel.Plot.Axes.Title.IsVisible = true;
            panel.Plot.Layout.Fixed(new PixelPadding(side, side, 8, TitleHeight));
            return panel;
        }
    }

    /// <summary>The matrix and its errors share one scale of colours. The low-rank part has its own.</summary>
    public static Figure LowRankAndErrors(double[] values, int columns, LowRankFit fit)
    {
        int rows = values.Length / columns;
        var colours = new ScottPlot.Colormaps.CustomInterpolated([Panel.Blue, Colors.White, Panel.Red]);
        double whole = Math.Max(Reach(values), Reach(fit.Sparse));
        return Figure.Of(
            Draw("Matrix", values, whole), Draw("Low-rank part", fit.LowRank, Reach(fit.LowRank)),
            Draw("Errors", fit.Sparse, whole));

        static double Reach(double[] entries) => entries.Where(Panel.CanDraw).Select(Math.Abs).Append(1e-100).Max();

        Panel Draw(string title, double[] entries, double reach)
        {
            // Each cell shows the largest of the entries that it covers, so that no error is lost in a large matrix.
            double[,] cells = new double[Math.Min(rows, MostCells), Math.Min(columns, MostCells)];
            for (int entry = 0; entry < entries.Length; entry++)
            {
                ref double cell = ref cells[
                    (long)(entry / columns) * cells.GetLength(0) / rows,
                    (long)(entry % columns) * cells.GetLength(1) / columns];
                double value = Math.Clamp(entries[entry], -reach, reach);
                cell = cell == 0 ? value : double.MaxMagnitudeNumber(cell, value);
            }

            var panel = new Panel(title, "column", "row");
            var map = panel.Plot.Add.Heatmap(Enlarge(cells));
            (map.Colormap, map.ManualRange, map.NaNCellColor) =
                (colours, new ScottPlot.Range(-reach, reach), Panel.Grey);
            (map.CellAlignment, map.Extent) =
                (Alignment.LowerLeft, new CoordinateRect(0.5, columns + 0.5, 0.5, rows + 0.5));
            panel.Plot.Axes.SetLimits(0.5, columns + 0.5, rows + 0.5, 0.5);
            panel.UseWholeNumbers();
            panel.Plot.Add.ColorBar(map).Axis.TickLabelStyle.FontName = PlotFont.For("");
            panel.Plot.HideGrid();
            return panel;
        }
    }

    // A viewer of SVG blurs a small bitmap as it stretches it.
    private static double[,] Enlarge(double[,] cells)
    {
        (int down, int across) = (LongestSide / cells.GetLength(0), LongestSide / cells.GetLength(1));
        double[,] large = new double[down * cells.GetLength(0), across * cells.GetLength(1)];
        for (int row = 0; row < large.GetLength(0); row++)
        {
            for (int column = 0; column < large.GetLength(1); column++)
            {
                large[row, column] = cells[row / down, column / across];
            }
        }

        return large;
    }

    private static Picture Stretch(Picture picture, double low, double high) => picture with
    {
        Channels = Array.ConvertAll(
            picture.Channels,
            channel => Array.ConvertAll(channel, value => high > low ? (value - low) / (high - low) : 0)),
    };
}
