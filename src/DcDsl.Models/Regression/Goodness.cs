using System.Numerics.Tensors;

namespace DcDsl.Models;

/// <summary>How well a fit explains the rows that it used.</summary>
internal static class Goodness
{
    /// <summary>The fit, with its R², residual scale and number of rows.</summary>
    /// <param name="design">The data.</param>
    /// <param name="fit">A fit to it.</param>
    /// <param name="isRobust">Whether the loss allows for outliers, which must then not set the scale.</param>
    public static RegressionFit Describe(Design design, RegressionFit fit, bool isRobust)
    {
        Regression model = design.Model;
        int[] rows = fit.IgnoredRows is [] ? model.CountedRows() : [.. model.CountedRows().Except(fit.IgnoredRows)];
        if (rows is [])
        {
            return fit;
        }

        double[] all = fit.Predict(model.Features), predictions = all.At(rows), targets = design.Targets.At(rows);
        double[] weights = Array.ConvertAll(rows, model.WeightOf);
        double[] baseline = new double[rows.Length];
        Array.Fill(baseline, model.Intercept ? Constant(design.Family, targets, weights) : 0);
        int unknowns = Math.Min(model.FreeUnknowns(fit), fit.Result.Rank ?? int.MaxValue);
        double left = Norm(Deviance, predictions), total = Norm(Deviance, baseline);
        double scale = rows.Length <= unknowns ? double.NaN
            : design.Family != Family.Numbers ? Norm(Pearson, predictions) / Math.Sqrt(rows.Length - unknowns)
            : isRobust ? Reweighting.Deviation([.. predictions.Zip(targets, (p, y) => Math.Abs(p - y))], unknowns)
            : left / Math.Sqrt(rows.Length - unknowns);
        return fit with
        {
            RSquared = total > 0 ? 1 - (left / total * (left / total)) : double.NaN,
            ResidualScale = scale,
            RowsUsed = rows.Length,
        };

        // √Σ w·r², scaled so that no square overflows or vanishes.
        double Norm(Func<Family, double, double, double> residual, double[] fitted)
        {
            double[] sizes = new double[fitted.Length];
            for (int i = 0; i < sizes.Length; i++)
            {
                sizes[i] = Math.Sqrt(weights[i]) * Math.Abs(residual(design.Family, targets[i], fitted[i]));
            }

            double largest = TensorPrimitives.Max<double>(sizes);
            TensorPrimitives.Divide(sizes, largest, sizes);
            return largest > 0 ? largest * TensorPrimitives.Norm<double>(sizes) : largest;
        }
    }

    /// <summary>The best prediction that is the same in every row.</summary>
    private static double Constant(Family family, double[] targets, double[] weights)
    {
        // Taken from the first target, so that the mean of equal ones is exact.
        double[] offsets = new double[targets.Length];
        TensorPrimitives.Subtract(targets, targets[0], offsets);
        double mean = targets[0] + (TensorPrimitives.Dot<double>(offsets, weights) / weights.Sum());
        return family switch
        {
            Family.Labels => Math.Log((1 + mean) / (1 - mean)),
            Family.Counts => Math.Log(mean),
            _ => mean,
        };
    }

    /// <summary>The residual whose square is the row's deviance.</summary>
    private static double Deviance(Family family, double target, double prediction) => family switch
    {
        Family.Labels => Math.Sqrt(2 * new Logistic().Value(-target * prediction)),
        Family.Counts => Math.Sqrt(2 * Counts.HalfDeviance(target, prediction)),
        _ => prediction - target,
    };

    /// <summary>A label's or count's distance from its mean, in its standard deviations.</summary>
    private static double Pearson(Family family, double target, double prediction) =>
        family == Family.Labels ? Math.Exp(-target * prediction / 2)
        : target > 0 ? Math.Exp(prediction / 2) - (target * Math.Exp(-prediction / 2))
        : Math.Exp(prediction / 2);
}
