using System.Numerics.Tensors;

namespace DcDsl.Models;

/// <summary>How well fits explain the rows that they used. It serves one thread.</summary>
internal sealed class Goodness
{
    // Bisection halves the bracket of a logistic intercept so many times at most, which leaves only rounding.
    private const int MostHalvings = 100;

    private readonly Design _design;
    private readonly int[] _rows;
    private readonly double[] _targets;
    private readonly double[] _offsets;
    private readonly double[] _roots;
    private readonly double[] _values;

    // The root of the deviance that there is to explain.
    private readonly double _total;

    // The part of the log-likelihood that no fit changes.
    private double? _constant;

    /// <summary>For fits to the data that ignore these rows.</summary>
    public Goodness(Design design, int[] ignored)
    {
        Regression model = design.Model;
        bool[] isIgnored = new bool[model.Targets.Length];
        Array.ForEach(ignored, row => isIgnored[row] = true);
        (_design, _rows) = (design, Array.FindAll(model.CountedRows(), row => !isIgnored[row]));
        (_targets, _roots) = (design.Targets.At(_rows), Array.ConvertAll(_rows, model.WeightOf));
        (_offsets, _values) = (Array.ConvertAll(_rows, design.OffsetOf), new double[_rows.Length]);
        TensorPrimitives.Add(_offsets, model.Intercept && _rows is not [] ? Constant(_roots) : 0, _values);
        TensorPrimitives.Sqrt(_roots, _roots);
        _total = _rows is [] ? 0 : RootDeviance(_values);
    }

    /// <summary>The fit, with its deviance, R², residual scale and number of rows.</summary>
    /// <param name="fit">A fit to the data.</param>
    /// <param name="isRobust">Whether the loss allows for outliers, which must then not set the scale.</param>
    /// <param name="deviance">Its deviance, or NaN if that is not known.</param>
    /// <param name="predictors">Writes Xw + c + <see cref="Design.OffsetOf"/> for each row of the model.</param>
    public RegressionFit Describe(RegressionFit fit, bool isRobust, double deviance, Action<double[]> predictors)
    {
        bool hasSigmas = fit.Origin!.HasKnownSigmas;
        isRobust &= !hasSigmas;
        if (_rows is [])
        {
            return fit;
        }

        int unknowns = Math.Min(_design.Model.FreeUnknowns(fit), fit.Result.Rank ?? int.MaxValue);
        double left = double.IsNormal(deviance) ? Math.Sqrt(deviance) : RootDeviance(Used(predictors));
        double scale = _rows.Length <= unknowns ? double.NaN
            : _design.Family != Family.Numbers ? Norm(Pearson(Used(predictors))) / Math.Sqrt(_rows.Length - unknowns)
            : isRobust ? Reweighting.Deviation(Distances(Used(predictors)), unknowns)
            : left / Math.Sqrt(_rows.Length - unknowns);
        double misfit = isRobust && _design.Family == Family.Numbers ? double.NaN : Misfit(left, hasSigmas);
        int estimated = unknowns + (_design.Family == Family.Numbers && !hasSigmas ? 1 : 0);
        return fit with
        {
            Deviance = left * left,
            Aic = misfit + (2 * estimated),
            Bic = misfit + (Math.Log(_rows.Length) * estimated),
            LogLikelihood = -misfit / 2,
            IsWeighted = _design.Model.RowWeights is not null,
            RSquared = _total > 0 ? 1 - (left / _total * (left / _total)) : double.NaN,
            ResidualScale = scale,
            RowsUsed = _rows.Length,
        };
    }

    /// <summary>The negative log-likelihood of a count that is its own mean.</summary>
    private static double PerfectCountLoss(double count) =>
        count > 0 ? count - (count * Math.Log(count)) + DcMath.LogGamma(count + 1) : 0;

    /// <summary>The residual whose square is the row's deviance.</summary>
    private static double Deviance(Family family, double target, double predictor) => family switch
    {
        Family.Labels => Math.Sqrt(2 * new Logistic().Value(-target * predictor)),
        Family.Counts => Math.Sqrt(2 * Counts.HalfDeviance(target, predictor)),
        _ => predictor - target,
    };

    /// <summary>−2 times the log-likelihood at a deviance's root.</summary>
    private double Misfit(double left, bool hasKnownSigmas) => _design.Family switch
    {
        Family.Labels => left * left,
        Family.Counts => (left * left) + (_constant ??= 2 * Weighted(PerfectCountLoss)),
        _ => (_rows.Length * Math.Log(Math.Tau))
            + (hasKnownSigmas ? left * left : _rows.Length * ((2 * Math.Log(left)) - Math.Log(_rows.Length) + 1))
            - (_constant ??= _design.Model.RowWeights is null ? 0 : 2 * _roots.Sum(Math.Log)),
    };

    private double Weighted(Func<double, double> ofTarget) => _targets.Zip(_roots, (y, r) => r * r * ofTarget(y)).Sum();

    /// <summary>The best intercept while every coefficient is 0.</summary>
    private double Constant(double[] weights)
    {
        // Taken from the first target, so that the mean of equal ones is exact.
        TensorPrimitives.Subtract(_targets, _targets[0], _values);
        double total = weights.Sum(), mean = _targets[0] + (TensorPrimitives.Dot<double>(_values, weights) / total);
        return _design.Family switch
        {
            Family.Labels => LogisticConstant(weights, total, share: (1 + mean) / 2),
            Family.Counts => Math.Log(mean) - Counts.LogMeanExposure(_offsets, weights),
            _ => mean,
        };
    }

    /// <summary>The intercept at which the mean probability is the share of the positive class.</summary>
    private double LogisticConstant(double[] weights, double total, double share)
    {
        double odds = Math.Log(share / (1 - share)), low = odds - _offsets.Max(), high = odds - _offsets.Min();
        for (int halvings = 0; halvings < MostHalvings && Math.BitIncrement(low) < high; halvings++)
        {
            double middle = (low + high) / 2;
            TensorPrimitives.Add(_offsets, middle, _values);
            bool isHigh = TensorPrimitives.Dot<double>(Features.Probabilities(_values), weights) > share * total;
            (low, high) = isHigh ? (low, middle) : (middle, high);
        }

        return low;
    }

    /// <summary>The entries of the rows used, in memory that may be spoilt.</summary>
    private double[] Used(Action<double[]> write)
    {
        double[] all = _rows.Length == _design.Targets.Length ? _values : new double[_design.Targets.Length];
        write(all);
        for (int i = 0; i < _rows.Length && all != _values; i++)
        {
            _values[i] = all[_rows[i]];
        }

        return _values;
    }

    private double RootDeviance(double[] predictors)
    {
        for (int i = 0; i < predictors.Length; i++)
        {
            predictors[i] = Deviance(_design.Family, _targets[i], predictors[i]);
        }

        return Norm(predictors);
    }

    private double[] Distances(double[] predictors)
    {
        TensorPrimitives.Subtract(predictors, _targets, predictors);
        TensorPrimitives.Abs<double>(predictors, predictors);
        return predictors;
    }

    /// <summary>The distances of labels or counts from their means, in their standard deviations.</summary>
    private double[] Pearson(double[] sizes)
    {
        TensorPrimitives.Multiply(sizes, _design.Classifies ? -0.5 : 0.5, sizes);
        if (_design.Classifies)
        {
            TensorPrimitives.Multiply<double>(sizes, _targets, sizes);
        }

        TensorPrimitives.Exp<double>(sizes, sizes);
        for (int i = 0; i < sizes.Length && !_design.Classifies; i++)
        {
            sizes[i] -= _targets[i] > 0 ? _targets[i] / sizes[i] : 0;
        }

        return sizes;
    }

    /// <summary>√Σ w·r², scaled where a square would overflow or vanish. It spoils the residuals.</summary>
    private double Norm(double[] residuals)
    {
        TensorPrimitives.Multiply<double>(residuals, _roots, residuals);
        if (TensorPrimitives.Norm<double>(residuals) is > 1e-100 and < 1e100 and var plain)
        {
            return plain;
        }

        double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(residuals));
        TensorPrimitives.Divide(residuals, largest, residuals);
        return largest > 0 ? largest * TensorPrimitives.Norm<double>(residuals) : largest;
    }
}
