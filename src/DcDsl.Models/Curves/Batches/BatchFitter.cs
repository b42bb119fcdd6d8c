namespace DcDsl.Curves;

/// <summary>Takes many fits to their answers, on the solver that runs one in each SIMD lane.</summary>
internal sealed class BatchFitter(Curve curve, BatchOptions options, CancellationToken cancellation)
{
    private readonly int _size = curve.Parameters.Count;

    /// <summary>Fits from one start, in which NaN is guessed, or from one for each fit.</summary>
    public CurveBatch Fit(FitSet fits, double[] start)
    {
        bool isForAll = start.Length == _size, guesses = isForAll && start.Any(double.IsNaN);
        if (curve.Loss.Kind == LossKind.Robust || (guesses && fits.Count <= StartLibrary.FewFits))
        {
            return FitEach(fits, fit => isForAll ? start : start[(fit * _size)..((fit + 1) * _size)], options);
        }

        if (guesses)
        {
            return WithErrors(fits, new StartLibrary(curve, fits, start, options, cancellation).Fit());
        }

        double[] x = new double[checked(fits.Count * _size)];
        for (int at = 0; at < x.Length; at += start.Length)
        {
            start.CopyTo(x, at);
        }

        // Under a likelihood, one pass gives the errors too.
        return curve.Loss.ExpectsOutliers
            ? WithErrors(fits, Solve(fits, x, options.Progress))
            : Run(fits, x, options.StandardErrors ? curve.Loss.On(fits.Template) : curve.Loss, options);
    }

    /// <summary>Solves from whole starts, which it takes over, as <see cref="Fitter"/> does for one fit.</summary>
    public CurveBatch Solve(FitSet fits, double[] x, IProgress<int>? progress = null)
    {
        BatchOptions main = options.Quiet() with { Progress = progress };
        CurveBatch? relaxed = curve.Loss.ExpectsOutliers ? Run(fits, [.. x], Loss.Of(new L1()), options.Quiet()) : null;
        CurveBatch batch = Run(fits, x, curve.Loss, main);
        if (relaxed is not null)
        {
            batch.Improve([.. Enumerable.Range(0, fits.Count)], Run(fits, relaxed.Values, curve.Loss, options.Quiet()));
        }

        return batch;
    }

    /// <summary>Gives each fit all that a single one gets, a guess of its own included.</summary>
    public CurveBatch FitEach(FitSet fits, Func<int, double[]> start, BatchOptions wishes)
    {
        CurveBatch batch =
            new(_size, new double[fits.Count * _size], new SolveStatus[fits.Count], new double[fits.Count]);
        batch.StandardErrors = new double[wishes.StandardErrors ? batch.Values.Length : 0];
        Fitter fitter = new(curve, options.ForOneFit(), cancellation);
        wishes.ForEach(fits.Count, k =>
        {
            CurveFit fit = fitter.FitIfItCan(fits[k], start(k));
            (batch.Statuses[k], batch.Objectives[k]) = (fit.Status, fit.Result.Objective);
            fit.Values.CopyTo(batch[k]);
            for (int j = 0; j < _size && wishes.StandardErrors; j++)
            {
                batch.StandardErrors[(k * _size) + j] =
                    fit.Status == SolveStatus.Converged ? fit.Parameters[j].StandardError : double.NaN;
            }
        });
        return batch;
    }

    private CurveBatch Run(FitSet fits, double[] x, Loss loss, BatchOptions wishes)
    {
        BatchResult result = new CurveProblem(curve, fits.Template, loss).SolveMany(x, fits, wishes, cancellation);
        CurveBatch batch = new(_size, x, result.Statuses, result.Objectives) { StandardErrors = result.StandardErrors };
        for (int fit = 0, least = curve.FewestRows; fit < fits.Count; fit++)
        {
            if (fits.RowsOf(fit) < least)
            {
                (batch.Statuses[fit], batch.Objectives[fit]) = (SolveStatus.NotFinite, double.NaN);
                batch[fit].Fill(double.NaN);
            }
        }

        return batch;
    }

    /// <summary>
    /// Solves again from the answers, which ends at once, on the problem that <see cref="Reports"/> takes.
    /// </summary>
    private CurveBatch WithErrors(FitSet fits, CurveBatch batch)
    {
        if (options.StandardErrors)
        {
            Loss loss = curve.Loss.On(fits.Template);
            double[] errors = Run(fits, [.. batch.Values], loss, options with { Progress = null }).StandardErrors;
            batch.StandardErrors =
                [.. errors.Select((error, at) =>
                    batch.Statuses[at / _size] == SolveStatus.Converged ? error : double.NaN)];
        }

        return batch;
    }
}
