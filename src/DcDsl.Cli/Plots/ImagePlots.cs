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

    public static Figure BeforeAndAfter(Picture before, Picture after)
    {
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

    /// <summary>All three share the colour scale of the low-rank part, so gross errors saturate it.</summary>
    public static Figure LowRankAndErrors(double[] values, int columns, LowRankFit fit)
    {
        int rows = values.Length / columns;
        double reach = fit.LowRank.Where(Panel.CanDraw).Select(Math.Abs).Append(1e-100).Max();
        var colours = new ScottPlot.Colormaps.CustomInterpolated([Panel.Blue, Colors.White, Panel.Red]);
        return Figure.Of(Draw("Matrix", values), Draw("Low-rank part", fit.LowRank), Draw("Errors", fit.Sparse));

        Panel Draw(string title, double[] entries)
        {
            double[,] cells = new double[Math.Min(rows, LongestSide), Math.Min(columns, LongestSide)];
            for (int row = 0; row < cells.GetLength(0); row++)
            {
                for (int column = 0; column < cells.GetLength(1); column++)
                {
                    long sampledRow = (long)row * rows / cells.GetLength(0);
                    long sampledColumn = (long)column * columns / cells.GetLength(1);
                    cells[row, column] = Math.Clamp(entries[(sampledRow * columns) + sampledColumn], -reach, reach);
                }
            }

            var panel = new Panel(title, "column", "row");
            var map = panel.Plot.Add.Heatmap(cells);
            (map.Colormap, map.ManualRange, map.NaNCellColor) =
                (colours, new ScottPlot.Range(-reach, reach), Panel.Grey);
            map.Extent = new CoordinateRect(0.5, columns + 0.5, 0.5, rows + 0.5);
            panel.Plot.Axes.SetLimits(0.5, columns + 0.5, rows + 0.5, 0.5);
            panel.Plot.Add.ColorBar(map).Axis.TickLabelStyle.FontName = PlotFont.For("");
            panel.Plot.HideGrid();
            return panel;
        }
    }
}
