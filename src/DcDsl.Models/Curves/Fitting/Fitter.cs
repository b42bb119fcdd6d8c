using static System.FormattableString;

namespace DcDsl.Curves;

/// <summary>Takes one fit from its start, or from no start, to its answer.</summary>
internal sealed class Fitter(Curve curve, SolveOptions? options, CancellationToken cancellation)
{
    // The usual tolerance leaves about five digits of a parameter that is weakly determined. A few more steps give
    // those that a report prints, unless rounding is in the way.
    private static readonly SolveOptions LastDigits = new() { Tolerance = 1e-14, MaxIterations = 30 };

    /// <summary>Whether to look beyond the minimum that the start leads to.</summary>
    public bool Searches { get; init; }

    public static void CheckRows(Curve curve, int rows)
    {
        if (rows < curve.FewestRows)
        {
            throw new ArgumentException(
                Invariant($"The curve's parameters need {curve.FewestRows} rows or more, ") +
                Invariant($"but only {rows} have values and weight."));
        }
    }

    public CurveFit Fit(Observations data, double[] start)
    {
        CheckRows(curve, data.Rows);
        CurveProblem problem = new(curve, data, curve.Loss);
        StartList starts = new(curve, data, options?.Seed ?? 0, cancellation);
        bool searches = Searches || (curve.Loss.ExpectsOutliers && start.Any(double.IsNaN));
        Answer answer =
            Solve(problem, starts.From(start, Searches), searches).After(starts.Iterations, starts.Descents);
        return new(curve, data, answer.X, answer.Result)
        {
            Threads = options?.Threads ?? 1,
            Whole = answer.Robust is not { } robust ? null : new(
                new(() => new FitReport(problem, answer.X, curve.Parameters, robust.Uncertainty)),
                [.. Enumerable.Range(0, start.Length)],
                () => data.PlacesOf(problem.Terms[0].IgnoredRows(answer.X))),
        };
    }

    /// <summary>The same for one of many fits, which must not stop the others.</summary>
    public CurveFit FitIfItCan(Observations data, double[] start) =>
        cancellation.IsCancellationRequested ? CurveFit.Unsolved(curve, data, SolveStatus.Cancelled)
        : data.Rows < curve.FewestRows ? CurveFit.Unsolved(curve, data, SolveStatus.NotFinite)
        : Fit(data, start);

    /// <summary>The best answer that some starts lead to.</summary>
    public Answer Solve(Problem problem, double[][] starts, bool searches = false)
    {
        if (curve.Loss.Kind == LossKind.Robust)
        {
            return SolveRobustly(problem, starts);
        }

        Answer best = starts.Select(x => Answer.Of(problem, x, options, cancellation))
            .Aggregate((first, later) => first.Or(later));
        if (searches)
        {
            double[] x = [.. best.X];
            best = best.Or(new(x, problem.Search(x, options, cancellation)));
        }

        // The guess may have been cut short, even if the solve from it was not.
        return cancellation.IsCancellationRequested
            ? best with { Result = best.Result with { Status = SolveStatus.Cancelled } }
            : Polish(problem, best);
    }

    private Answer SolveRobustly(Problem problem, double[][] starts)
    {
        MmEstimator estimator = new(problem);
        double[] x =
            [.. starts.MinBy(start => estimator.Scale(start) is >= 0 and var scale ? scale : double.MaxValue)!];
        MmEstimate estimate = estimator.Solve(x, options, cancellation);
        return new(x, estimate.Result) { Robust = estimate };
    }

    private Answer Polish(Problem problem, Answer answer)
    {
        bool hasOwnLimits = options is { Tolerance: not null } or { MaxIterations: not null };
        if (answer.Result.Status != SolveStatus.Converged || curve.Loss.ExpectsOutliers || hasOwnLimits)
        {
            return answer;
        }

        Answer closer = Answer.Of(problem, answer.X, LastDigits, cancellation);
        return closer.Result.Status == SolveStatus.Converged && closer.Result.Objective <= answer.Result.Objective
            ? closer.After(answer.Result.Iterations, answer.Result.Starts - closer.Result.Starts)
            : answer;
    }
}
