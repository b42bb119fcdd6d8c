using System.Numerics.Tensors;

namespace DcDsl.Models;

/// <summary>How well fits explain the rows that they used.</summary>
internal sealed class Goodness
{
    private readonly Design _design;
    private readonly int[] _rows;
    private readonly double[] _targets;
    private readonly double[] _roots;

    // The root of the deviance that there is to explain.
    private readonly double _total;

    /// <summary>For fits to the data that ignore these rows.</summary>
    public Goodness(Design design, int[] ignored)
    {
        Regression model = design.Model;
        (_design, _rows) = (design, ignored is [] ? model.CountedRows() : [.. model.CountedRows().Except(ignored)]);
        (_targets, _roots) = (Used(design.Targets), Array.ConvertAll(_rows, model.WeightOf));
        double[] baseline = new double[_rows.Length];
        Array.Fill(baseline, model.Intercept && _rows is not [] ? Constant(design.Family, _targets, _roots) : 0);
        TensorPrimitives.Sqrt(_roots, _roots);
        _total = _rows is [] ? 0 : RootDeviance(baseline);
    }

    /// <summary>The fit, with its R², residual scale and number of rows.</summary>
    /// <param name="fit">A fit to the data.</param>
    /// <param name="isRobust">Whether the loss allows for outliers, which must then not set the scale.</param>
    /// <param name="deviance">Its deviance, or NaN if that is not known.</param>
    public RegressionFit Describe(RegressionFit fit, bool isRobust, double deviance)
    {
        if (_rows is [])
        {
            return fit;
        }

        double[]? predictions = null;
        int unknowns = Math.Min(_design.Model.FreeUnknowns(fit), fit.Result.Rank ?? int.MaxValue);
        double left = double.IsNormal(deviance) ? Math.Sqrt(deviance) : RootDeviance(Predictions());
        double scale = _rows.Length <= unknowns ? double.NaN
            : _design.Family != Family.Numbers ? Norm(Pearson(Predictions())) / Math.Sqrt(_rows.Length - unknowns)
            : isRobust ? Reweighting.Deviation(Distances(Predictions()), unknowns)
            : left / Math.Sqrt(_rows.Length - unknowns);
        return fit with
        {
            RSquared = _total > 0 ? 1 - (left / _total * (left / _total)) : double.NaN,
            ResidualScale = scale,
            RowsUsed = _rows.Length,
        };

        double[] Predictions() => predictions ??= Used(fit.Predict(_design.Model.Features));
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

    private double[] Used(double[] all) => _rows.Length == all.Length ? all : all.At(_rows);

    private double RootDeviance(double[] predictions)
    {
        double[] residuals = new double[predictions.Length];
        for (int i = 0; i < residuals.Length; i++)
        {
            residuals[i] = Deviance(_design.Family, _targets[i], predictions[i]);
        }

        return Norm(residuals);
    }

    private double[] Distances(double[] predictions)
    {
        double[] distances = new double[predictions.Length];
        TensorPrimitives.Subtract(predictions, _targets, distances);
        TensorPrimitives.Abs<double>(distances, distances);
        return distances;
    }

    /// <summary>The distances of labels or counts from their means, in their standard deviations.</summary>
    private double[] Pearson(double[] predictions)
    {
        double[] sizes = new double[predictions.Length];
        TensorPrimitives.Multiply(predictions, 0.5, sizes);
        if (_design.Classifies)
        {
            TensorPrimitives.Multiply<double>(sizes, _targets, sizes);
            TensorPrimitives.Negate<double>(sizes, sizes);
        }

        TensorPrimitives.Exp<double>(sizes, sizes);
        for (int i = 0; i < sizes.Length && !_design.Classifies; i++)
        {
            sizes[i] -= _targets[i] > 0 ? _targets[i] / sizes[i] : 0;
        }

        return sizes;
    }

    /// <summary>√Σ w·r², scaled so that no square overflows or vanishes. It spoils the residuals.</summary>
    private double Norm(double[] residuals)
    {
        TensorPrimitives.Multiply<double>(residuals, _roots, residuals);
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(residuals));
        TensorPrimitives.Divide(residuals, largest, residuals);
        return largest > 0 ? largest * TensorPrimitives.Norm<double>(residuals) : largest;
    }
}
