namespace DcDsl.Cli.Plots;

/// <summary>The recovered signal, the size of each residual, and the convergence of the best start.</summary>
internal static class PhasePlot
{
    public static Figure Draw(double[] x, double[] residuals, int[] ignored, SolveProgress[] steps)
    {
        var signal = new Panel("Recovered signal", "entry", "x");
        signal.Line(x.Select((value, index) => (index + 1.0, value)), Panel.Blue, width: 1.5f);

        var misfit = new Panel("Residuals", "measurement", "|(Ax)² − b|");
        misfit.Dots(Enumerable.Range(0, residuals.Length).Except(ignored).Select(Residual), Panel.Blue, "fitted");
        misfit.Outliers(ignored.Select(Residual));
        misfit.UseLogarithms(misfit.Plot.Axes.Left);

        var convergence = new Panel("Convergence of the smoothed problem", "iteration");
        convergence.Line(Logarithms(progress => progress.GradientNorm), Panel.Blue, "gradient", width: 1.5f);
        convergence.Line(Logarithms(progress => progress.Surrogate), Panel.Orange, "objective");
        convergence.Line(Logarithms(progress => progress.Smoothing), Panel.Green, "μ");
        convergence.UseLogarithms(convergence.Plot.Axes.Left);
        return Figure.Of(signal, misfit, convergence);

        (double, double) Residual(int row) => (row + 1, Math.Log10(Math.Abs(residuals[row])));

        IEnumerable<(double, double)> Logarithms(Func<SolveProgress, double> measure) =>
            steps.Select(step => ((double)step.Iteration, Math.Log10(measure(step))));
    }
}
