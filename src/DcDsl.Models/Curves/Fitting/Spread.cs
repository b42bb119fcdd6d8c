namespace DcDsl.Curves;

/// <summary>All that the bands of a fit need, and that a saved one keeps.</summary>
/// <param name="Covariance">Of the parameters: 0 for one that is held, and NaN for one with no error.</param>
/// <param name="Freedom">The degrees of freedom of Student's distribution, or null for the normal one.</param>
/// <param name="Scale">The size of the noise in a new row, or NaN.</param>
/// <param name="AreCounts">Whether the variance of a new row is its mean.</param>
internal sealed record Spread(double[][] Covariance, int? Freedom, double Scale, bool AreCounts)
{
    /// <summary>Takes the parameters at some places of a fit's errors. With none, nothing is known.</summary>
    /// <param name="errors">The errors.</param>
    /// <param name="places">The places.</param>
    /// <param name="isEven">Whether the rows had neither sigmas nor weights, so that a new one is like them.</param>
    /// <param name="areCounts">Whether they were counts.</param>
    public static Spread Of(Uncertainty? errors, int[] places, bool isEven, bool areCounts)
    {
        return new(
            Array.ConvertAll(places, j => Array.ConvertAll(places, k => Entry(j, k))),
            errors is { HasKnownScale: true } ? null : errors?.DegreesOfFreedom ?? 0,
            isEven && errors is not null ? errors.ResidualScale : double.NaN,
            isEven && areCounts);

        double Entry(int j, int k) => IsHeld(j) || IsHeld(k) ? 0 : errors?.CovarianceOf(j, k) ?? double.NaN;

        bool IsHeld(int j) => j >= errors?.Reasons.Length || errors?.Reasons[j] == NoErrorReason.Constrained;
    }

    public BandPoint[] Band(Curve curve, double[] x, double[][] columns, double level)
    {
        double[][] outputs = curve.Evaluate(curve.Residuals.Model.Gradients, x, columns);
        return Band(outputs[0], outputs[1..], level);
    }

    /// <summary>By the delta method, from the fit in each row and its derivative by each parameter.</summary>
    public BandPoint[] Band(double[] values, double[][] gradients, double level)
    {
        double reach = FitReport.CriticalValue(level, Freedom);
        return [.. values.Select(At)];

        BandPoint At(double value, int row)
        {
            double variance = Variance(gradients, row), noise = AreCounts ? Math.Max(value, 0) : Scale * Scale;
            return new(value, reach * Math.Sqrt(variance), reach * Math.Sqrt(variance + noise));
        }
    }

    /// <summary>A parameter with no error spoils only the rows that depend on it.</summary>
    private double Variance(double[][] gradients, int row)
    {
        double variance = 0;
        for (int j = 0; j < gradients.Length; j++)
        {
            for (int k = 0; k < gradients.Length && gradients[j][row] != 0; k++)
            {
                variance += gradients[k][row] == 0 ? 0 : gradients[j][row] * Covariance[j][k] * gradients[k][row];
            }
        }

        return Math.Max(variance, 0);
    }
}
