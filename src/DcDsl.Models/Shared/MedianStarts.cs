namespace DcDsl.Models;

/// <summary>
/// Starts for a problem whose unknowns are a cleaned copy of its data. A nonconvex term does not pull on a spike that the
/// start already follows, so such a problem starts from running medians, which hold no spikes.
/// </summary>
internal static class MedianStarts
{
    /// <summary>Solves from the data if the problem is convex, and otherwise keeps the best of one start per radius.</summary>
    public static (double[] Point, SolveResult Result) Solve(
        Problem problem,
        double[] data,
        int width,
        int[] radii,
        SolveOptions? options,
        CancellationToken cancellationToken)
    {
        (double[] Point, SolveResult Result) From(int radius)
        {
            double[] x = radius == 0 ? [.. data] : Medians.Filter(data, width, radius);
            return (x, problem.Solve(x, options, cancellationToken));
        }

        if (problem.Terms.All(term => term.IsConvex))
        {
            return From(0);
        }

        return radii.Take(options?.Starts ?? radii.Length).Select(From).Aggregate((best, next) =>
            next.Result.Objective < best.Result.Objective
                ? (next.Point, next.Result.After(best.Result))
                : (best.Point, best.Result.After(next.Result)));
    }
}
