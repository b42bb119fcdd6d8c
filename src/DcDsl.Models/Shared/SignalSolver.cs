namespace DcDsl.Models;

/// <summary>
/// Solves loss(x − y) + penalty(differences of x) for a series or an image y, choosing starts where it is not convex.
/// A flat loss does not pull on a spike that the start already follows, so running medians are tried, which hold no
/// spikes. A flat penalty does not pull on noise, so the fit under L1 is tried, which holds none.
/// </summary>
/// <param name="data">y, row-major.</param>
/// <param name="width">The length of a row.</param>
/// <param name="radii">The radii of the running medians; 0 is y itself.</param>
/// <param name="options">The options of every solve.</param>
/// <param name="cancellationToken">Ends every solve early.</param>
internal sealed class SignalSolver(
    double[] data, int width, int[] radii, SolveOptions? options, CancellationToken cancellationToken)
{
    /// <summary>Whether the solve from an easier fit is a search from that one start, which exchanges knots.</summary>
    public bool ExchangesKnots { get; init; }

    /// <summary>The best answer. <paramref name="relax"/> gives the same problem with L1 for its penalty.</summary>
    public (double[] Point, SolveResult Result) Solve<TPenalty>(Problem problem, Func<L1, Problem> relax)
        where TPenalty : struct, IPenalty<TPenalty>
    {
        var penalty = (Term<TPenalty>)problem.Terms[1];
        (double[] Point, SolveResult Result) best = FromData(problem);
        return penalty.HasConvexPenalty ? best : Improve(best, problem, relax(Tangent.Of(penalty, data)));
    }

    /// <summary>The better of an answer and that reached through the fits of easier problems, easiest first.</summary>
    public (double[] Point, SolveResult Result) Improve(
        (double[] Point, SolveResult Result) best, Problem problem, params Problem[] easier)
    {
        if (best.Result.Status == SolveStatus.Cancelled)
        {
            return best;
        }

        (double[] x, SolveResult result) = FromData(easier[0]);
        foreach (Problem next in easier.Skip(1).Append(problem))
        {
            result = (ExchangesKnots
                ? next.Search(x, (options ?? new()) with { Starts = 1 }, cancellationToken)
                : next.Solve(x, options, cancellationToken)).After(result);
        }

        return Better(best, (x, result));
    }

    /// <summary>The best answer from y and its running medians, which is all that a convex penalty needs.</summary>
    public (double[] Point, SolveResult Result) FromData(Problem problem)
    {
        IEnumerable<int> tried = problem.Terms.All(term => term.HasConvexPenalty) ? [0] : radii;
        return tried.Select(Start).Select(x => (x, problem.Solve(x, options, cancellationToken))).Aggregate(Better);
    }

    private static (double[] Point, SolveResult Result) Better(
        (double[] Point, SolveResult Result) first, (double[] Point, SolveResult Result) second) =>
        second.Result.Objective < first.Result.Objective
            ? (second.Point, second.Result.After(first.Result))
            : (first.Point, first.Result.After(second.Result));

    // A second pass clears the clusters that survive the first, and blunts detail less than a wider window.
    private double[] Start(int radius) => radius == 0 || cancellationToken.IsCancellationRequested
        ? [.. data]
        : Medians.Filter(Medians.Filter(data, width, radius), width, radius);
}
