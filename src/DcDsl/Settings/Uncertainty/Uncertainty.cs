using System.Text.Json.Serialization;
using DcDsl.CompilerServices;

namespace DcDsl;

/// <summary>How well the data determine the unknowns of a fit. Its arrays are in the order of x.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class Uncertainty
{
    /// <summary>A dense factor of this size takes seconds, and each matrix 32 MB.</summary>
    internal const int MostUnknowns = 2048;

    private readonly double[] _estimates;
    private readonly Func<int, int, double> _covariance;

    internal Uncertainty(double[] estimates, NoErrorReason[] reasons, double[,]? covariance)
        : this(estimates, reasons, (j, k) => covariance?[j, k] ?? double.NaN)
    {
    }

    internal Uncertainty(double[] estimates, NoErrorReason[] reasons, Func<int, int, double> covariance)
    {
        (_estimates, Reasons, _covariance) = (estimates, reasons, covariance);
        StandardErrors =
            [.. Enumerable.Range(0, estimates.Length).Select(j => Math.Sqrt(Math.Max(CovarianceOf(j, j), 0)))];
    }

    /// <summary>The method that was used, or would have been.</summary>
    public UncertaintyMethod Method { get; internal init; }

    /// <summary>The standard error of each unknown, or NaN.</summary>
    public double[] StandardErrors { get; }

    /// <summary>Why each unknown has no standard error, or <see cref="NoErrorReason.None"/>.</summary>
    public NoErrorReason[] Reasons { get; }

    /// <summary>
    /// The covariance, with NaN in the row and column of an unknown that has no error. Past 2,048 unknowns it is empty,
    /// and <see cref="CovarianceOf"/> has the entries.
    /// </summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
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
    public bool HasKnownScale { get; internal init; }

    /// <summary>For each unknown, the chance of an estimate this many errors from 0, if its true value is 0.</summary>
    public double[] PValues => field ??= [.. _estimates.Zip(StandardErrors, PValue)];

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

    /// <summary>
    /// The covariance of two unknowns, by their places in x; NaN unless both have errors. Where over 2,048 have, it may
    /// also be NaN for two that no row reads together.
    /// </summary>
    public double CovarianceOf(int first, int second) =>
        (Reasons[Require.Index(first, Reasons.Length)], Reasons[Require.Index(second, Reasons.Length)])
            is (NoErrorReason.None, NoErrorReason.None)
            ? _covariance(Math.Max(first, second), Math.Min(first, second))
            : double.NaN;

    internal double PValue(double value, double error) => HasKnownScale ? Tails.Normal(value / error)
        : DegreesOfFreedom is int freedom and > 0 ? Tails.Student(value / error, freedom)
        : double.NaN;

    private double[,] WriteCovariance()
    {
        int size = _estimates.Length <= MostUnknowns ? _estimates.Length : 0;
        double[,] result = new double[size, size];
        for (int j = 0; j < size; j++)
        {
            for (int k = 0; k < size; k++)
            {
                result[j, k] = CovarianceOf(j, k);
            }
        }

        return result;
    }
}
