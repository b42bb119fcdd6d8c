using DcDsl.CompilerServices;
using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>
/// Fits a sample, and then the rows near that fit with the others pooled. The twin never lies above the problem, so its
/// lower bound holds for both.
/// </summary>
internal sealed class PooledShortcut(PooledRows rows, AdaptiveSchedule schedule) : Shortcut
{
    // A sample's fit is off by far more than this in any case.
    private const double SampleTolerance = 1e-3;

    // The twin is solved to this share of the tolerance, and the rest is left for rows that have changed sides.
    private const double TwinShare = 0.5;

    // A further round is taken while each cuts the gap to this share.
    private const double GapFall = 0.1;

    private readonly AdaptiveSolver _solver = new(rows.Twin, schedule);
    private readonly Column _start = Column.Allocate(rows.Whole.Unknowns);

    public override SolveResult Solve(IProblem problem, in Run run)
    {
        Evaluator sum = rows.Whole;
        if (!rows.Applies || !sum.IsConvex || run.Interruption(0) is not null || !rows.Sample())
        {
            return SolveWhole(problem, in run);
        }

        _start.CopyFrom(sum.X);
        double first = sum.Objective(), tolerance = run.TightTolerance;
        SolveResult result = Round(run with { LeastTolerance = SampleTolerance }, default, out double objective);
        for (double gap = double.PositiveInfinity; double.IsFinite(objective) && rows.Pool();)
        {
            result = Round(run with { Tolerance = TwinShare * tolerance }, result, out objective);
            double before = gap;
            gap = Math.Max(objective - result.Objective, 0) + (result.OptimalityGap ?? double.NaN);

            // Pooled rows can hide a direction that they determine.
            if (result.Status != SolveStatus.Converged || result.Rank < sum.Unknowns)
            {
                break;
            }

            if (Termination.ByGap(rows.Scale(), gap, tolerance) is { } status)
            {
                result = result with { Objective = objective, OptimalityGap = gap, Tolerance = tolerance };
                return result with { Status = status };
            }

            if (!(gap < GapFall * before))
            {
                break;
            }
        }

        if (!(objective <= first))
        {
            sum.X.CopyFrom(_start);
        }

        return SolveWhole(problem, in run, result);
    }

    /// <summary>Solves the twin, and observes the whole problem at its answer.</summary>
    private SolveResult Round(in Run run, in SolveResult spent, out double objective)
    {
        rows.Follow();
        SolveResult result = _solver.Solve(run.After(spent.Iterations)).WithEffortOf(spent);
        rows.Return();
        rows.Whole.MoveIn();
        objective = rows.Whole.Objective();
        return result;
    }
}
