namespace DcDsl.Models;

/// <summary>
/// Regression on at most K columns. Trimmed L1 is 0 exactly where at most K coefficients are not, so raising its weight
/// until that holds proposes a subset. Barring its members in turn, best subsets first, proposes others.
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
    private const int DefaultProposals = 20;
    private const int MostDoublings = 60;

    private readonly Design _design = Design.For<TLoss>(model, model.Standardize);

    // Which coefficients are the K largest must not depend on the columns' units or on the other penalty's weights.
    private readonly Design _ranked = Design.For<TLoss>(model, standardize: true) with { PenaltyWeights = null };
    private readonly SolveOptions? _each = options is null ? null : options with { Starts = null };
    private SolveResult _work;

    private bool IsCancelled => cancellationToken.IsCancellationRequested;

    public RegressionFit Run() => Search() with
    {
        Origin = new FitOrigin<TLoss, TrimmedL1>(model.Key, loss, new TrimmedL1(size)) { IsSubset = true },
    };

    private RegressionFit Search()
    {
        if (size == 0)
        {
            return Refit([]);
        }

        double firstWeight = 0.01 * LargestLambda.Of(_ranked, loss, cancellationToken);
        List<RegressionFit> fits = [];
        HashSet<string> queued = [];
        PriorityQueue<int[], (double Objective, int Order)> bars = new([([], default)]);
        do
        {
            int[] barred = bars.Dequeue();
            Design allowed = barred is [] ? _ranked : _ranked.SelectColumns([.. _ranked.Columns.Except(barred)]);
            int[] subset = Propose(allowed, firstWeight);
            fits.Add(Refit(subset));

            // A better subset among these columns lacks at least one member of this one.
            foreach (int[] next in subset.Select(member => barred.Append(member).Order().ToArray()))
            {
                if (_ranked.Columns.Length - next.Length >= size && queued.Add(string.Join(',', next)))
                {
                    bars.Enqueue(next, (fits[^1].Result.Objective, queued.Count));
                }
            }
        }
        while (bars.Count > 0 && fits.Count < (options?.Starts ?? DefaultProposals) && !IsCancelled);

        RegressionFit[] ranking = [.. fits.OrderBy(fit => fit.Result.Objective)];
        SolveResult result = ranking.Select(fit => fit.Result).Append(_work).Aggregate(Reports.After);
        return ranking[0] with { Result = IsCancelled ? result with { Status = SolveStatus.Cancelled } : result };
    }

    /// <summary>At most K of the model's columns, the weakest first.</summary>
    private int[] Propose(Design candidates, double weight)
    {
        int columns = candidates.Columns.Length;
        if (columns <= size)
        {
            return candidates.Columns;
        }

        var fitter = new Fitter<TLoss, TrimmedL1>(candidates, loss, new TrimmedL1(size));
        for (int doublings = 0; doublings < MostDoublings; doublings++, weight *= 2)
        {
            fitter.PenaltyTerm.Weight = weight;
            RegressionFit fit = fitter.Fit(_each, cancellationToken);
            _work = _work.After(fit.Result);

            // Only the adaptive schedule gives exact zeros, so with any other the first ranking has to do.
            if (fit.Nonzeros <= size || model.Schedule is not AdaptiveSchedule || IsCancelled)
            {
                break;
            }
        }

        IEnumerable<int> weakestFirst = Enumerable.Range(0, columns).OrderBy(j => Math.Abs(fitter.Point[j]));
        return [.. weakestFirst.TakeLast(size).Select(j => candidates.Columns[j])];
    }

    private RegressionFit Refit(int[] subset) =>
        new Fitter<TLoss, TPenalty>(_design.SelectColumns([.. subset.Order()]), loss, penalty)
            .Fit(_each, cancellationToken);
}
