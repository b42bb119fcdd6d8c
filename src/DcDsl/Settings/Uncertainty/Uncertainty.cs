namespace DcDsl;

/// <summary>How well the data determine the unknowns of a fit. Its arrays are in the order of x.</summary>
public sealed class Uncertainty
{
    /// <summary>A dense factor of this size takes seconds, and each matrix 32 MB.</summary>
    internal const int MostUnknowns = 2048;

    private readonly double[] _estimates;
    private readonly double[,]? _covariance;

    internal Uncertainty(double[] estimates, NoErrorReason[] reasons, double[,]? covariance)
    {
        (_estimates, Reasons, _covariance) = (estimates, reasons, covariance);
        StandardErrors = [.. Enumerable.Range(0, estimates.Length).Select(j => Math.Sqrt(Entry(j, j)))];
    }

    /// <summary>The method that was used, or would have been.</summary>
    public UncertaintyMethod Method { get; internal init; }

    /// <summary>The standard error of each unknown, or NaN.</summary>
    public double[] StandardErrors { get; }

    /// <summary>Why each unknown has no standard error, or <see cref="NoErrorReason.None"/>.</summary>
    public NoErrorReason[] Reasons { get; }

    /// <summary>
    /// The covariance, with NaN in the row and column of an unknown that has no error. Empty past 2,048 unknowns.
    /// </summary>
    public double[,] Covariance => field ??= WriteCovariance();

    /// <summary>The rows of the loss that have weight, and are neither trimmed nor past a cap.</summary>
    public int RowsUsed { get; internal init; }

    /// <summary>The rows used, less the free directions that they determine. Null where those were not found.</summary>
    public int? DegreesOfFreedom { get; internal init; }

    /// <summary>
    /// The size of the noise: σ for a squared loss, and otherwise its estimate from the median residual. NaN for a
    /// log-likelihood or a plain sum, and without degrees of freedom.
    /// </summary>
    public double ResidualScale { get; internal init; } = double.NaN;

    /// <summary>Whether the errors owe nothing to an estimate of the noise.</summary>
    internal bool HasKnownScale { get; init; }

    /// <summary>
    /// Each estimate, less and plus a multiple of its error: from the normal distribution for the classical errors of
    /// a log-likelihood, and otherwise from Student's.
    /// </summary>
    /// <param name="level">The confidence, between 0 and 1.</param>
    public ConfidenceInterval[] Intervals(double level = 0.95)
    {
        Require.Fraction(level);
        double reach = HasKnownScale ? CriticalValue.Normal(level)
            : DegreesOfFreedom is int freedom and > 0 ? CriticalValue.Student(level, freedom)
            : double.NaN;
        return [.. _estimates.Zip(StandardErrors, Around)];

        ConfidenceInterval Around(double estimate, double error) =>
            new(estimate - (reach * error), estimate + (reach * error));
    }

    private double Entry(int j, int k) =>
        _covariance is not null && Reasons[j] == NoErrorReason.None && Reasons[k] == NoErrorReason.None
            ? _covariance[Math.Max(j, k), Math.Min(j, k)]
            : double.NaN;

    private double[,] WriteCovariance()
    {
        int size = _estimates.Length <= MostUnknowns ? _estimates.Length : 0;
        double[,] result = new double[size, size];
        for (int j = 0; j < size; j++)
        {
            for (int k = 0; k < size; k++)
            {
                result[j, k] = Entry(j, k);
            }
        }

        return result;
    }
}
