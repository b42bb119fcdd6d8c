using DcDsl.Models;

namespace DcDsl.Curves;

/// <summary>Fits a curve to groups that have some parameters in common.</summary>
internal sealed class JointFitter(
    Curve curve, Groups groups, Sharing sharing, BatchOptions options, CancellationToken cancellation)
{
    private readonly Fitter _fitter = new(curve, options.ForOneFit() with { Threads = options.Threads }, cancellation);

    private string[] Names =>
        sharing.Spread((j, group) => curve.Parameters[j] + (group < 0 ? "" : $"[{groups.Labels[group]}]"));

    public CurveFit[] Fit(double[] start)
    {
        Observations all = groups.All;
        Fitter.CheckRows(curve, all.Rows);
        Problem problem = Create(all, curve.Loss);
        Answer answer =
            _fitter.Solve(problem, start.Any(double.IsNaN) ? Guesses(start) : [sharing.Spread((j, _) => start[j])]);
        (double[] x, SolveResult result) = answer;
        Lazy<FitReport> report =
            new(() => answer.Robust is { } robust ? new(problem, x, Names, robust.Uncertainty) : WriteReport(x));
        Lazy<ProfileLikelihood> profile = new(() => new(Create(all, curve.Loss.On(all)), x));
        Lazy<ILookup<int, int>> ignored =
            new(() => problem.Terms[0].IgnoredRows(x).ToLookup(row => groups.OfRows[row], row => all.Places[row]));
        return [.. groups.Parts.Select(FitOf)];

        CurveFit FitOf(Observations part, int group)
        {
            int[] places = sharing.Places(group);
            return new(curve, part, Array.ConvertAll(places, j => x[j]), result)
            {
                Whole = new(report, places, () => [.. ignored.Value[group]]) { Profile = profile },
            };
        }
    }

    private JointProblem Create(Observations data, Loss loss) => new(curve, data, loss, sharing, groups.OfRows);

    /// <summary>Where not every parameter can have its error, the shared ones may.</summary>
    private FitReport WriteReport(double[] x)
    {
        Problem problem = Create(groups.All, curve.Loss.On(groups.All));
        UncertaintyOptions all = new() { Threads = options.Threads };
        Uncertainty found = problem.EstimateUncertainty(x, all);
        found = found.Reasons.Contains(NoErrorReason.TooLarge)
            ? problem.EstimateUncertainty(x, all with { Unknowns = [.. Enumerable.Range(0, sharing.Shared.Length)] })
            : found;
        return Reports.Write(problem, groups.All, x, found, Names);
    }

    /// <summary>The shared parameters are the medians of separate fits, or those of one fit to all the rows.</summary>
    private double[][] Guesses(double[] start)
    {
        double[] pooled = _fitter.Fit(groups.All, start).Values;
        CurveFit[] apart = new GroupFitter(curve, groups, options, cancellation).Fit(start);
        double[][] found = [.. apart.Where(fit => fit.Status == SolveStatus.Converged).Select(fit => fit.Values)];
        return found.Length == 0
            ? [Around(pooled, start)]
            :
            [
                Around([.. start.Select((_, j) => Medians.Of(Array.ConvertAll(found, x => x[j])))], start),
                Around(pooled, start),
            ];
    }

    /// <summary>With the shared parameters held, each group finds its own.</summary>
    private double[] Around(double[] common, double[] start)
    {
        Curve held = sharing.Shared.Aggregate(curve, (last, j) => last.WithFixed(curve.Parameters[j], common[j]));
        GroupFitter fitter = new(held, groups, options with { Progress = null }, cancellation);
        double[][] own = Array.ConvertAll(fitter.Fit(held.StartFrom(start)), fit => fit.Values);
        return sharing.Spread((j, group) => group >= 0 && double.IsFinite(own[group][j]) ? own[group][j] : common[j]);
    }
}
