using ScottPlot;

namespace DcDsl.Cli.Plots;

/// <summary>The recovered signal, the size of each residual, and the convergence of the best start.</summary>
internal static class PhasePlot
{
    public static Figure Draw(
        double[] x, double[] residuals, int[] outliers, bool stillCount, SolveProgress[] steps, double objective)
    {
        var signal = new Panel("Recovered signal", "entry", "x");
        signal.Line(x.Select((value, index) => (index + 1.0, value)), Panel.Blue, width: 1.5f);

        var misfit = new Panel("Residuals", "measurement", "|(Ax)² − b|");
        misfit.Dots(Enumerable.Range(0, residuals.Length).Except(outliers).Select(Residual), Panel.Blue, "fitted");
        misfit.Dots(outliers.Select(Residual), Panel.Red, stillCount ? "outlier" : "ignored", MarkerShape.Eks, size: 9);
        misfit.UseLogarithms(misfit.Plot.Axes.Left);

        // A start may fit exact data before any step.
        return steps is []
            ? Figure.Of(signal, misfit)
            : Figure.Of(signal, misfit, ConvergencePlot.Draw(steps, objective));

        (double, double) Residual(int row) => (row + 1, Math.Log10(Math.Abs(residuals[row])));
    }
}
