namespace DcDsl.Models;

/// <summary>
/// Where a path begins: the steepest slope of the loss along a penalised coefficient, while all are 0.
/// </summary>
internal static class LargestLambda
{
    // So little smoothing that the gradient is the slope of the loss itself, in any units.
    private const double Unsmoothed = 1e-100;

    // Ridge keeps no coefficient at 0. Its path begins as that of this ratio would, where all are negligible.
    private const double RidgeRatio = 1e-3;

    /// <summary>The gentler slope at 0 of a penalty that was made for λ = 1, where that is not λ itself.</summary>
    public static double KinkOf<TPenalty>(TPenalty penalty) => penalty switch
    {
        ElasticNet { Lambda: > 0 } net => net.Lambda * (net.Ratio > 0 ? net.Ratio : RidgeRatio),
        Quantile { Lambda: > 0 } quantile => quantile.Lambda * Math.Min(quantile.Level, 1 - quantile.Level),
        _ => 1,
    };

    public static double Of<TLoss>(Design design, TLoss loss, CancellationToken cancellationToken)
        where TLoss : struct, IPenalty<TLoss>
    {
        int columns = design.Matrix.Columns;
        double[] weights = design.PenaltyWeights ?? [.. Enumerable.Repeat(1.0, columns)];
        int[] free = [.. Enumerable.Range(0, columns).Where(j => weights[j] == 0)];
        var partial = new Fitter<TLoss, Squared>(design.SelectColumns(free), loss, Regression.NoPenalty);
        partial.Fit(options: null, cancellationToken);

        var whole = new Fitter<TLoss, Squared>(design, loss, Regression.NoPenalty);
        for (int j = 0; j < free.Length; j++)
        {
            whole.Point[free[j]] = partial.Point[j];
        }

        if (design.Model.Intercept)
        {
            whole.Point[^1] = partial.Point[^1];
        }

        double[] gradient = new double[whole.Point.Length];
        whole.Problem.Gradient(whole.Point, Unsmoothed, gradient);
        double largest = weights.Select((weight, j) => weight > 0 ? Math.Abs(gradient[j]) / weight : 0).Max();

        // The margin covers the tolerance of the fit above. With no slope at all, any λ keeps every coefficient at 0.
        return largest > 0 ? largest * (1 + 1e-5) : 1;
    }
}
