using System.Runtime.ExceptionServices;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>Deals the rows into folds, fits a path without each, and scores the predictions.</summary>
internal sealed class CrossValidator<TLoss>
    where TLoss : struct, IPenalty<TLoss>
{
    private readonly Regression _model;
    private readonly Design _design;
    private readonly Problem _meter;
    private readonly double[] _weights;
    private readonly int[][] _folds;

    public CrossValidator(Regression model, TLoss loss, int folds, int seed)
    {
        _model = model;
        _design = Design.For<TLoss>(_model, standardize: false);
        _meter = loss is Poisson poisson
            ? new LossMeter<Sum>(_model.Targets.Length, new Sum(poisson.Lambda))
            : new LossMeter<TLoss>(_model.Targets.Length, loss);
        _weights = _model.RowWeights ?? [.. Enumerable.Repeat(1.0, _model.Targets.Length)];
        _folds = Deal(folds, seed);
    }

    public CrossValidation Run(double[] lambdas, Func<Regression, RegressionFit[]> path, int threads)
    {
        double[][] residuals = Array.ConvertAll(lambdas, _ => new double[_weights.Length]);
        var statuses = new SolveStatus[_folds.Length + 1];
        RegressionFit[] whole = [];
        InParallel(statuses.Length, threads, job =>
        {
            RegressionFit[] fits = job == 0 ? whole = path(_model) : HoldOut(_folds[job - 1], path, residuals);
            statuses[job] = fits.Select(fit => fit.Result.Status).Aggregate(Reports.Worse);
        });

        (double Mean, double Error)[] scores = Array.ConvertAll(residuals, Score);
        return new CrossValidation(
            [.. lambdas],
            [.. scores.Select(score => score.Mean)],
            [.. scores.Select(score => score.Error)],
            whole,
            statuses.Aggregate(Reports.Worse));
    }

    private static void InParallel(int jobs, int threads, Action<int> run)
    {
        try
        {
            Parallel.For(0, jobs, new ParallelOptions { MaxDegreeOfParallelism = threads }, run);
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }

    private int[][] Deal(int folds, int seed)
    {
        int[] rows = [.. Sampling.Stream(seed).Permutation(_weights.Length).Where(row => _weights[row] > 0)];
        if (folds < 2 || folds > rows.Length)
        {
            throw new ArgumentOutOfRangeException(
                nameof(folds), Invariant($"folds is {folds} but must be from 2 to the number of rows, {rows.Length}."));
        }

        if (_design.Classifies)
        {
            rows = [.. rows.OrderBy(row => _design.Targets[row])];
            if (_design.Targets[rows[1]] > 0 || _design.Targets[rows[^2]] < 0)
            {
                throw new ArgumentException("Cross-validation needs at least two rows of each class.");
            }
        }

        if (_design.Family == Family.Counts)
        {
            rows = [.. rows.OrderBy(row => _design.Targets[row] > 0)];
            if (_design.Targets[rows[^2]] == 0)
            {
                throw new ArgumentException("Cross-validation needs at least two counts above 0.");
            }
        }

        var dealt = rows.Index().GroupBy(row => row.Index % folds, row => row.Item);
        return [.. dealt.Select(fold => fold.Order().ToArray())];
    }

    /// <summary>Fits the path without some rows, and writes what the meter reads of them at each λ.</summary>
    private RegressionFit[] HoldOut(int[] rows, Func<Regression, RegressionFit[]> path, double[][] residuals)
    {
        RegressionFit[] fits = path(_model.SelectRows([.. Enumerable.Range(0, _weights.Length).Except(rows)]));
        Matrix heldOut = _model.Features.SelectRows(rows);
        foreach ((RegressionFit fit, double[] residual) in fits.Zip(residuals))
        {
            foreach ((int row, double prediction) in rows.Zip(fit.Predict(heldOut)))
            {
                double target = _design.Targets[row];
                residual[row] = _design.Family switch
                {
                    Family.Labels => -target * prediction,
                    Family.Counts => Counts.HalfDeviance(target, prediction),
                    _ => prediction - target,
                };
            }
        }

        return fits;
    }

    /// <summary>
    /// The loss is taken over all rows at once, so that a trimmed one leaves out K rows in all and not K in each fold.
    /// A fold's share is what the loss falls by without those of its rows that counted.
    /// </summary>
    private (double Mean, double Error) Score(double[] residuals)
    {
        if (!Array.TrueForAll(residuals, double.IsFinite))
        {
            return (double.NaN, double.NaN);
        }

        _meter.Terms[0].SetRowWeights(_weights);
        double total = _meter.Objective(residuals), totalWeight = _model.TotalWeight;
        HashSet<int> ignored = [.. _meter.Terms[0].IgnoredRows(residuals)];
        double[] without = new double[_weights.Length];
        (double Loss, double Weight)[] shares = Array.ConvertAll(_folds, fold =>
        {
            _weights.CopyTo(without, 0);
            Array.ForEach(fold, row => without[row] = ignored.Contains(row) ? _weights[row] : 0);
            _meter.Terms[0].SetRowWeights(without);
            return (total - _meter.Objective(residuals), fold.Sum(row => _weights[row]));
        });

        double centre = shares.Sum(share => share.Loss) / totalWeight;
        double variance = shares.Sum(share => share.Weight * Math.Pow(share.Loss / share.Weight - centre, 2));
        return (total / totalWeight, Math.Sqrt(variance / totalWeight / (_folds.Length - 1)));
    }
}
