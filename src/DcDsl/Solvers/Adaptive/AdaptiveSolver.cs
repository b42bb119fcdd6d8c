using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>The default method: runs the outer loop, and settles which point is the answer.</summary>
internal sealed class AdaptiveSolver : Solver
{
    // Smoothing can carry a good start over a ridge into a worse valley, and less of it stays closer. A solve that
    // ends above its start is therefore repeated with this share of the first μ, down to the least.
    private const double Sharpening = 1e-2;
    private const double LeastSharpness = 1e-7;

    // Two points that both meet the tolerance can differ by a few times it.
    private const double Agreement = 10;

    private readonly Evaluator _sum;
    private readonly StepKind _kind;
    private readonly Descent _descent;
    private readonly Termination _termination;
    private readonly Incumbent _best;
    private Steppers _steppers;
    private OuterLoop _loop;

    public AdaptiveSolver(Evaluator sum, AdaptiveSchedule schedule)
    {
        (_sum, _kind, _descent, _best) = (sum, schedule.Step, new Descent(sum), new Incumbent(sum));
        _termination = new Termination(_descent.Surrogate);
        (_steppers, _loop) = MakeSteps();
    }

    public override SolveResult Solve(in Run run) => Solve(in run, work: 0);

    /// <summary>Goes on after first-order steps of another kind, which have cost so many gradients.</summary>
    public SolveResult Solve(in Run run, double work)
    {
        (_steppers, _loop) = _steppers.IsOutdated ? MakeSteps() : (_steppers, _loop);
        var effort = new Effort { Criticality = double.PositiveInfinity, Tolerance = run.TightTolerance, Work = work };
        _sum.Begin(augmented: true);
        _descent.Begin();
        _descent.Surrogate.Begin();
        _best.Begin(_descent.Surrogate.Objective());
        _termination.Begin();
        _sum.Constraints.Multipliers.Span.Clear();
        _steppers.Begin(run.Cancellation);
        bool isFinite = double.IsFinite(_best.Objective);
        SolveStatus status = isFinite ? Descend(in run, ref effort) : SolveStatus.NotFinite;
        double objective = status == SolveStatus.Converged ? _descent.Surrogate.Objective() : _sum.Objective();

        // Nothing lies under 0, so that bound has no margin for the rounding of the objective itself. That of a wild
        // row can be all of it.
        double? lower = isFinite ? _termination.Gap.LowerBound : null;
        lower = lower == 0 && _descent.Surrogate.HasWildRows ? null : lower;
        double margin = lower == 0 && status == SolveStatus.Converged ? _descent.Surrogate.Rounding : 0;
        return new SolveResult
        {
            Status = status,
            Objective = objective,
            OptimalityGap = lower is null ? null : Math.Max(objective - lower.Value, 0) + margin,
            Violation = _sum.Constraints.Violation(),
            Rank = _termination.Rank,
            Iterations = effort.Iterations,
            Evaluations = _descent.Evaluations,
            GradientNorm = isFinite ? _descent.GradientNorm : double.NaN,
            Criticality = effort.Criticality,
            Tolerance = effort.Tolerance,
            Starts = 1,
        };
    }

    private (Steppers, OuterLoop) MakeSteps()
    {
        var steppers = new Steppers(_descent, _kind);
        return (steppers, new(_descent, steppers, _termination, _best));
    }

    private SolveStatus Descend(in Run run, ref Effort effort)
    {
        using Checkpoint.Scope scope = Checkpoint.Watch(run.Cancellation);
        try
        {
            return RunOuterLoop(in run, ref effort);
        }
        catch (AbandonedException)
        {
            _best.Restore(_descent.Noise);
            return SolveStatus.Cancelled;
        }
    }

    private SolveStatus RunOuterLoop(in Run run, ref Effort effort)
    {
        (Surrogate surrogate, double start) = (_descent.Surrogate, _best.Objective);
        for (double sharpness = 1; ; sharpness *= Sharpening)
        {
            SolveStatus status = _loop.Solve(in run, sharpness, ref effort);
            if (status != SolveStatus.Converged)
            {
                _best.Restore(_descent.Noise);
                return status;
            }

            // The answer's own rounding is no excuse: it grows without bound where x drifts along a flat loss.
            double slack = (Agreement * effort.Tolerance * surrogate.ObjectiveScale) + _loop.StartRounding;
            if (run.IsRough || surrogate.IsConvex || _sum.Constraints.AreInForce
                || surrogate.Objective() <= start + slack)
            {
                return status;
            }

            _sum.MoveTo(_best.Point.Span);
            if (sharpness <= LeastSharpness)
            {
                effort.Criticality = double.PositiveInfinity;
                return SolveStatus.Stalled;
            }

            surrogate.Begin();
        }
    }
}
