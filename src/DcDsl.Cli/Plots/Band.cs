using ScottPlot;

namespace DcDsl.Cli.Plots;

/// <summary>Draws the pointwise 95% bands of a fit, behind all that a panel has so far.</summary>
internal static class Band
{
    /// <summary>A band that is far wider than the data must not set the scale, so it is cut to the panel's.</summary>
    public static void Draw(Panel panel, double[] places, BandPoint[] band, bool hasLegend = true)
    {
        panel.Plot.Axes.AutoScale();
        AxisLimits limits = panel.Plot.Axes.GetLimits();
        Fill(point => point.Confidence, Panel.Grey.WithAlpha(0.45), "95% confidence");
        Fill(point => point.Prediction, Panel.Grey.WithAlpha(0.15), "95% prediction");
        panel.Plot.Axes.SetLimits(limits);

        void Fill(Func<BandPoint, double> half, Color colour, string legend)
        {
            (double X, BandPoint Point)[] shown =
                [.. places.Zip(band).Where(pair => Panel.CanDraw(pair.Second.Value + half(pair.Second)))];
            if (shown.Length > 1)
            {
                var fill = panel.Plot.Add.FillY([.. shown.Select(pair => pair.X)], Edge(-1), Edge(1));
                (fill.FillColor, fill.LineWidth, fill.MarkerSize) = (colour, 0, 0);
                fill.LegendText = panel.Label(hasLegend ? legend : "");
                panel.Plot.MoveToBack(fill);
            }

            double[] Edge(int side) => Array.ConvertAll(
                shown, pair => Math.Clamp(pair.Point.Value + (side * half(pair.Point)), limits.Bottom, limits.Top));
        }
    }
}
