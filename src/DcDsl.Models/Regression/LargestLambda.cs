namespace DcDsl.Models;

/// <summary>
/// Where a path begins: the steepest slope of the loss along a penalised coefficient, while all are as near to
/// 0 as their bounds allow. A slope that only presses one against its bound does not count.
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

        // Under L1, a smooth loss takes coordinate steps, and so no factor is prepared.
        var whole = new Fitter<TLoss, L1>(design, loss, new L1(lambda: 0));
        double[] x = whole.Point, gradient = new double[x.Length];
        WriteStart(design, loss, weights, x, cancellationToken);
        whole.Problem.Gradient(x, Unsmoothed, gradient);
        double largest = Enumerable.Range(0, columns).Max(j =>
            weights[j] > 0 && design.Bounds?.Blocks(j, x[j], sign: -gradient[j]) != true
                ? Math.Abs(gradient[j]) / weights[j]
                : 0);

        // The margin covers the tolerance of that start. With no slope at all, any λ keeps every coefficient at 0.
        return largest > 0 ? largest * (1 + 1e-5) : 1;
    }

    /// <summary>The fit under an endless penalty: only the intercept and the unpenalised coefficients move.</summary>
    private static void WriteStart<TLoss>(
        Design design, TLoss loss, double[] weights, double[] x, CancellationToken cancellationToken)
        where TLoss : struct, IPenalty<TLoss>
    {
        IEnumerable<int> unpenalised = Enumerable.Range(0, weights.Length).Where(j => weights[j] == 0);
        int[] kept = [.. unpenalised.Union(design.Bounds?.Forced() ?? [])];
        Design pinned = design with { Bounds = design.Bounds?.PinNearZero(j => weights[j] > 0) };
        var partial = new Fitter<TLoss, Squared>(pinned.SelectColumns(kept), loss, Regression.NoPenalty);
        partial.Minimise(options: null, cancellationToken);
        for (int j = 0; j < kept.Length; j++)
        {
            x[kept[j]] = partial.Point[j];
        }

        if (design.Model.Intercept)
        {
            x[^1] = partial.Point[^1];
        }
    }
}
