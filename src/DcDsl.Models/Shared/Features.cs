using System.Numerics.Tensors;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>What the linear models do with a matrix of features.</summary>
internal static class Features
{
    /// <summary>
    /// The factors that give each column variance 1, with divisor n; 1 for a constant column. Columns are never
    /// centred: the intercept takes up their means, and a sparse matrix stays sparse.
    /// </summary>
    public static double[] StandardizingFactors(Matrix features, double[]? rowWeights)
    {
        double[] means = new double[features.Columns], variances = new double[features.Columns];
        features.ColumnMoments(rowWeights, means, variances);
        return Array.ConvertAll(variances, variance => variance > 0 ? 1 / Math.Sqrt(variance) : 1);
    }

    /// <summary>Xw + c.</summary>
    public static double[] Predict(LinearOperator features, double[] coefficients, double intercept)
    {
        ArgumentNullException.ThrowIfNull(features);
        if (features.Columns != coefficients.Length)
        {
            throw new ArgumentException(
                Invariant($"features has {features.Columns} columns, but the fit was made on {coefficients.Length}."),
                nameof(features));
        }

        double[] predictions = new double[features.Rows];
        features.Apply(coefficients, predictions);
        TensorPrimitives.Add(predictions, intercept, predictions);
        return predictions;
    }

    /// <summary>The first few columns of a matrix that must have a given width.</summary>
    public static double[][] Columns(LinearOperator features, int width, int count) =>
    [
        .. Enumerable.Range(0, count).Select(k =>
            Predict(features, [.. Enumerable.Range(0, width).Select(other => other == k ? 1.0 : 0)], intercept: 0)),
    ];

    /// <summary>Turns log-odds into probabilities, in place.</summary>
    public static double[] Probabilities(double[] logOdds)
    {
        TensorPrimitives.Sigmoid<double>(logOdds, logOdds);
        return logOdds;
    }

    public static double[] MeanCounts(double[] logMeans) => Array.ConvertAll(logMeans, Math.Exp);

    /// <summary>The entries at the given indices.</summary>
    public static double[] At(this double[] values, int[] indices) => Array.ConvertAll(indices, i => values[i]);
}
