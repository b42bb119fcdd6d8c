using DcDsl.CompilerServices;
using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>
/// Graduated non-convexity for one solve. Rows past a cap have no pull, so a start that is far from most of them cannot
/// move. Its caps are then widened well past the median residual, and narrowed in stages, as the published method
/// smooths g less and less. The lower of that answer and the local one stands. Any other start stays local.
/// </summary>
internal sealed class Graduation(Evaluator sum, Caps caps)
{
    // A stage only has to bring the point within reach of the next.
    public const int StageIterations = 20;
    public const double StageTolerance = 1e-3;

    private readonly Column _start = Column.Allocate(sum.Unknowns);
    private readonly Standings _standings = new(sum);

    /// <summary>Null unless the default method meets a loss with a cap.</summary>
    public static Graduation? For(Evaluator sum, Schedule schedule) =>
        schedule is AdaptiveSchedule && Caps.For(sum) is { } caps ? new(sum, caps) : null;

    /// <summary>Solves from X, to which the terms have not been moved.</summary>
    public SolveResult Solve(Solver solver, in Run run)
    {
        sum.Move();
        if (!caps.Widen())
        {
            return solver.Solve(in run);
        }

        _start.CopyFrom(sum.X);
        SolveResult spent = RunStages(solver, in run);
        _standings.Begin(_start, repeats: 2);
        _standings.Add(solver.Solve(run.After(spent.Iterations)).WithEffortOf(spent), sum);
        sum.MoveTo(_start.Span);
        _standings.Add(solver.Solve(run.After(_standings.Result.Iterations)), sum);
        _standings.MoveToBest();
        sum.Objective();
        return _standings.Result with { Starts = 1 };
    }

    /// <summary>Refuses an answer, at the current point, that rests on hardly any rows.</summary>
    public SolveResult Check(in SolveResult result) => result.Status == SolveStatus.Converged && caps.KeepTooFew()
        ? result with { Status = SolveStatus.Stalled, Criticality = double.PositiveInfinity }
        : result;

    private SolveResult RunStages(Solver solver, in Run run)
    {
        SolveResult spent = default;
        try
        {
            do
            {
                Run rest = run.After(spent.Iterations) with { IsHard = run.IsHard || caps.ScaleResiduals };
                int most = Math.Min(rest.MaxIterations, StageIterations);
                spent = solver.Solve(rest with { MaxIterations = most, LeastTolerance = StageTolerance })
                    .WithEffortOf(spent);
            }
            while (caps.Narrow());
        }
        finally
        {
            caps.Restore();
        }

        return spent;
    }
}
