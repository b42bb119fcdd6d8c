namespace DcDsl.Models;

/// <summary>
/// Regression on at most K columns. Trimmed L1 is 0 exactly where at most K coefficients are not, so raising its weight
/// until that holds gives a subset, whose columns a search then exchanges.
/// </summary>
internal sealed class SubsetSearch<TLoss, TPenalty>(
    Regression model,
    int size,
    TLoss loss,
    TPenalty penalty,
    SolveOptions? options,
    CancellationToken cancellationToken)
    where TLoss : struct, IPenalty<TLoss>
    where TPenalty : struct, IPenalty<TPenalty>
{
    // The first weight, as a share of that at which a lasso keeps no column.
    private const double FirstShare = 0.01;
    private const int MostDoublings = 60;

    // A weight that just holds one subset would let further columns into a rival.
    private const double Margin = 16;

    private readonly Design _design = Design.For<TLoss>(model, model.Standardize);
    private readonly SolveOptions _options = options ?? new();
    private SolveResult _work;

    private bool IsCancelled => cancellationToken.IsCancellationRequested;

    public RegressionFit Run()
    {
        Design chosen = _design.SelectColumns(size == 0 ? [] : Choose());
        RegressionFit fit = new Fitter<TLoss, TPenalty>(chosen, loss, penalty)
            .Fit(_options with { Starts = null }, cancellationToken);
        SolveResult result = fit.Result.After(_work);
        return fit with
        {
            Result = IsCancelled ? result with { Status = SolveStatus.Cancelled } : result,
            Origin = new FitOrigin<TLoss, TrimmedL1>(model.Key, loss, new TrimmedL1(size)) { IsSubset = true },
        };
    }

    private int[] Choose()
    {
        var fitter = new Fitter<TLoss, TPenalty>(_design, loss, penalty);
        (double[] x, int columns, bool isRobust) = (fitter.Point, _design.Columns.Length, fitter.Searches(null));
        var problem = new SubsetProblem(fitter.Problem, columns, size);
        _design.Bounds?.Impose(problem);

        // Which coefficients are the K largest must not depend on the columns' units or on the other penalty's weights.
        double[] spreads =
            Array.ConvertAll(Features.StandardizingFactors(_design.Matrix, model.RowWeights), factor => 1 / factor);
        Design even = Design.For<TLoss>(model, standardize: true) with { PenaltyWeights = null };
        problem.ExcessTerm.SetRowWeights(spreads);
        problem.ExcessTerm.Weight = FirstShare * LargestLambda.Of(even, loss, cancellationToken);
        SolveOptions searching = _options with { Starts = _options.Starts ?? (isRobust ? null : 1) };
        bool hasSubset = false;
        for (int k = 0; k < MostDoublings && !IsCancelled; k++)
        {
            bool searches = hasSubset || (isRobust && k == 0);
            _work = _work.After(searches
                ? problem.Search(x, searching, cancellationToken)
                : problem.Solve(x, _options, cancellationToken));
            bool holds = x.Take(columns).Count(coefficient => coefficient != 0) <= size;
            if (holds && hasSubset)
            {
                break;
            }

            hasSubset = holds || k >= MostDoublings - 2;
            problem.ExcessTerm.Weight *= hasSubset ? Margin : 2;
        }

        return [.. Enumerable.Range(0, columns).OrderBy(j => Math.Abs(x[j]) * spreads[j]).TakeLast(size).Order()];
    }
}
