using ScottPlot;
using SkiaSharp;

namespace DcDsl.Cli.Plots;

/// <summary>Panels of one size in a grid, saved as a PNG. It needs no display.</summary>
internal sealed class Figure(int panelWidth, int panelHeight, int columns, params Panel[] panels)
{
    /// <summary>Pixels left free on the right of each panel.</summary>
    public const int Gap = 8;

    /// <summary>Panels side by side.</summary>
    public static Figure Of(params Panel[] panels) =>
        new(Math.Min(1000, 1320 / panels.Length), panels.Length > 2 ? 400 : 460, panels.Length, panels);

    public void Save(Stream stream)
    {
        int rows = (panels.Length + columns - 1) / columns;
        using var surface = SKSurface.Create(
            new SKImageInfo(columns * panelWidth, rows * panelHeight, SKColorType.Rgba8888, SKAlphaType.Opaque));
        surface.Canvas.Clear(SKColors.White);
        foreach ((int index, Panel panel) in panels.Index())
        {
            using Plot plot = panel.Finish();
            surface.Canvas.Save();
            surface.Canvas.Translate(index % columns * panelWidth, index / columns * panelHeight);

            // A plot clears all that it may draw on, and paints its background only within its own rectangle.
            surface.Canvas.ClipRect(SKRect.Create(panelWidth - Gap, panelHeight));
            plot.Render(surface.Canvas, new PixelRect(0, panelWidth - Gap, panelHeight, 0));
            surface.Canvas.Restore();
        }

        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode(SKEncodedImageFormat.Png, 100);
        png.SaveTo(stream);
    }
}
