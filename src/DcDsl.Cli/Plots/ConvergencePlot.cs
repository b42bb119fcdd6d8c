namespace DcDsl.Cli.Plots;

/// <summary>
/// How a solve closed in on its final objective. The gradient would not show that: as μ falls, the smoothed problem
/// grows so steep that its gradient stays large at a point that is right to many digits.
/// </summary>
internal static class ConvergencePlot
{
    // A smaller share of the objective is lost in its rounding.
    private const double Rounding = 1e-16;

    public static Panel Draw(SolveProgress[] steps, double objective)
    {
        var panel = new Panel("Convergence", "iteration");
        panel.Line(
            Logarithms(step => Math.Max(Math.Abs(step.Surrogate - objective), Rounding * Math.Abs(objective))),
            Panel.Blue,
            "|objective − final|");
        panel.Line(Logarithms(step => step.Smoothing), Panel.Green, "smoothing μ", width: 1.5f);
        panel.UseLogarithms(panel.Plot.Axes.Left);
        return panel;

        IEnumerable<(double, double)> Logarithms(Func<SolveProgress, double> measure) =>
            steps.Select(step => ((double)step.Iteration, Math.Log10(measure(step))));
    }
}
