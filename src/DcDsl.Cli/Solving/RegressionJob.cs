using DcDsl.Models;

namespace DcDsl.Cli.Solving;

/// <summary>Which kind of regression is wanted: one fit, a best subset, a path, or a cross-validated path.</summary>
internal sealed record RegressionPlan
{
    public int? MaxNonzeros { get; init; }

    public bool HasPath { get; init; }

    public int PathLength { get; init; }

    public double[]? Lambdas { get; init; }

    public int? Folds { get; init; }

    public bool PrefersSparser { get; init; }

    /// <summary>Whether least squares follows, on the rows that the fit explains.</summary>
    public bool Refits { get; init; }
}

/// <summary>The fit to report, and the path that it was taken from, if any.</summary>
internal sealed record RegressionOutcome(RegressionFit Fit)
{
    public RegressionFit[]? Path { get; init; }

    public double[] Lambdas { get; init; } = [];

    /// <summary>Where on the path the fit is.</summary>
    public int Chosen { get; init; }

    public CrossValidation? Validation { get; init; }

    /// <summary>For a refit, the result of the robust fit that chose its rows.</summary>
    public SolveResult? Robust { get; init; }

    /// <summary>Whether a penalty, or a limit on the nonzeros, has a say in the fit.</summary>
    public bool IsPenalised { get; init; }

    /// <summary>Null if no standard errors are wanted.</summary>
    public ErrorOutcome? Errors { get; init; }

    /// <summary>The fit's result, with the iterations that led to it, and converged only if every solve did.</summary>
    public SolveResult Result
    {
        get
        {
            SolveResult[] all = Path?.Select(fit => fit.Result).ToArray()
                ?? (Robust is { } first ? [first, Fit.Result] : [Fit.Result]);
            return Fit.Result with
            {
                Status = Validation?.Status ?? all.Max(result => result.Status),
                Iterations = all.Sum(result => result.Iterations),
            };
        }
    }

    /// <summary>The columns whose coefficient is not 0 somewhere on the path.</summary>
    public int[] ColumnsOnPath() =>
        [
            .. Enumerable.Range(0, Fit.Coefficients.Length)
                .Where(column => Array.Exists(Path!, fit => fit.Coefficients[column] != 0)),
        ];
}

/// <summary>Carries out a plan.</summary>
internal sealed record RegressionJob(Regression Model, RegressionPlan Plan, Solver Solver)
    : IPenalisedJob<RegressionOutcome>
{
    RegressionOutcome IPenalisedJob<RegressionOutcome>.Run<TLoss, TPenalty>(TLoss loss, PenaltyChoice<TPenalty> penalty)
    {
        (_, SolveOptions options, CancellationToken token) = Solver;
        if (!Plan.HasPath)
        {
            RegressionFit fit = Plan.MaxNonzeros is { } most
                ? Model.FitAtMost(most, loss, penalty.Value, options, token)
                : Model.Fit(loss, penalty.Value, options, token);
            if (Plan.Refits && fit.Result.Status is not (SolveStatus.Cancelled or SolveStatus.NotFinite))
            {
                return new(Model.Refit(fit, options: options, cancellationToken: token)) { Robust = fit.Result };
            }

            return new(fit) { IsPenalised = penalty.Lambda > 0 || Plan.MaxNonzeros < fit.Coefficients.Length };
        }

        double[] lambdas = Plan.Lambdas ?? Model.Lambdas(loss, penalty.At, Plan.PathLength);
        CrossValidation? validation = Plan.Folds is { } folds
            ? Model.CrossValidate(loss, penalty.At, lambdas, folds, options, token)
            : null;
        RegressionFit[] path = validation?.Path ?? Model.Path(loss, penalty.At, lambdas, options, token);
        int chosen = validation is null ? lambdas.IndexOf(lambdas.Min())
            : Plan.PrefersSparser ? validation.OneStandardErrorIndex
            : validation.BestIndex;
        return new RegressionOutcome(path[chosen])
        {
            Path = path,
            Lambdas = lambdas,
            Chosen = chosen,
            Validation = validation,
            IsPenalised = lambdas[chosen] > 0,
        };
    }
}
