using System.Numerics.Tensors;

namespace DcDsl.Models;

/// <summary>A fitted linear model, in the units of the data whether or not it was standardised.</summary>
public sealed record RegressionFit
{
    private readonly SparseVector _coefficients;

    internal RegressionFit(SparseVector coefficients, double intercept, int[] ignoredRows, SolveResult result) =>
        (_coefficients, Intercept, IgnoredRows, Result) = (coefficients, intercept, ignoredRows, result);

    /// <summary>w, one for each column. Those that the penalty removed are exactly 0.</summary>
    public double[] Coefficients => _coefficients.Dense;

    /// <summary>c, or 0 if the model has none.</summary>
    public double Intercept { get; }

    /// <summary>How many coefficients are not 0.</summary>
    public int Nonzeros => _coefficients.Nonzeros;

    /// <summary>The rows, counted from 0, that a capped or trimmed loss, or a refit, left out.</summary>
    public int[] IgnoredRows { get; internal init; }

    /// <summary>
    /// Whether a logistic fit separates the classes, or one column is nonzero only where it gives the class away, and
    /// neither the penalty nor a bound that it has reached holds the fit back. Then the size of the coefficients means
    /// nothing. For a Poisson fit, whether the columns single out some rows whose counts are all 0, to the same effect.
    /// </summary>
    public bool IsSeparable { get; internal init; }

    /// <summary>
    /// The columns, counted from 0, that are combinations of one another, of the intercept or of nothing, on the rows
    /// that count, and that are neither fixed nor held by a penalty. The predictions are still right, but other
    /// coefficients give the same, if the bounds allow them.
    /// </summary>
    public int[] DependentColumns { get; internal init; } = [];

    /// <summary>How many rows have a weight above 0 and are not among <see cref="IgnoredRows"/>.</summary>
    public int RowsUsed { get; internal init; }

    /// <summary>
    /// The deviance of the rows used: Σ w·r², or for a logistic or Poisson fit twice the log-likelihood that it lacks
    /// of a perfect fit's.
    /// </summary>
    public double Deviance { get; internal init; } = double.NaN;

    /// <summary>
    /// Akaike's criterion, as R's <c>glm</c> gives it: −2 times the log-likelihood, plus 2 for each unknown that is
    /// neither 0 nor on a bound, and for the variance of a <see cref="Squared"/> loss. Under
    /// <see cref="ChiSquared"/> each row's weight is taken as 1/σ². NaN for a robust loss.
    /// </summary>
    public double Aic { get; internal init; } = double.NaN;

    /// <summary>Schwarz's criterion: the same with the logarithm of the rows used in place of each 2.</summary>
    public double Bic { get; internal init; } = double.NaN;

    /// <summary>
    /// The share of the weighted sum of squares of the rows used that the fit explains: about their mean, or with no
    /// intercept about 0. For a logistic or Poisson fit, the share of the deviance. NaN if there is none to explain.
    /// What offsets explain does not count.
    /// </summary>
    public double RSquared { get; internal init; } = double.NaN;

    /// <summary>
    /// The size of the noise in the n rows used, after p unknowns that are neither 0 nor on a bound. For
    /// <see cref="Squared"/> it is √(Σ w·r²/(n − p)), and for a logistic or Poisson fit the same of Pearson's
    /// residuals. For any other loss it is the median |r| over 0.6745, without the p smallest. NaN if n ≤ p.
    /// </summary>
    public double ResidualScale { get; internal init; } = double.NaN;

    /// <summary>The solver's report. Its objective is loss/n + penalty.</summary>
    public SolveResult Result { get; internal init; }

    internal FitOrigin? Origin { get; init; }

    internal double LogLikelihood { get; init; } = double.NaN;

    /// <summary>Whether its model had row weights.</summary>
    internal bool IsWeighted { get; init; }

    /// <summary>Whether its model had offsets.</summary>
    internal bool HasOffsets { get; init; }

    /// <summary>
    /// Xw + c for each row: the prediction, a logistic fit's log-odds, or a Poisson fit's log-mean, at an offset of 0.
    /// </summary>
    public double[] Predict(LinearOperator features) => Features.Predict(features, Coefficients, Intercept);

    /// <summary>Xw + c plus each row's offset. Null stands for zeros.</summary>
    public double[] Predict(LinearOperator features, double[]? offsets) => AddOffsets(Predict(features), offsets);

    /// <summary>For a logistic fit, each row's probability of the class with the larger label.</summary>
    public double[] Probabilities(LinearOperator features) => Features.Probabilities(Predict(features));

    /// <summary>The same with an offset in each row's log-odds.</summary>
    public double[] Probabilities(LinearOperator features, double[]? offsets) =>
        Features.Probabilities(Predict(features, offsets));

    /// <summary>For a Poisson fit, each row's mean count, exp(Xw + c).</summary>
    public double[] ExpectedCounts(LinearOperator features) => Features.MeanCounts(Predict(features));

    /// <summary>The same with an offset in each row's log-mean.</summary>
    public double[] ExpectedCounts(LinearOperator features, double[]? offsets) =>
        Features.MeanCounts(Predict(features, offsets));

    /// <summary>Checks the offsets, if there are any, and adds them in place.</summary>
    internal static double[] AddOffsets(double[] predictions, double[]? offsets)
    {
        if (offsets is not null)
        {
            Regression.CheckOffsets(offsets, predictions.Length, nameof(offsets));
            TensorPrimitives.Add<double>(predictions, offsets, predictions);
        }

        return predictions;
    }
}
