namespace DcDsl.Solvers;

/// <summary>The default method: runs the steps that suit the problem, and settles which point is the answer.</summary>
internal sealed class AdaptiveSolver : Solver
{
    private readonly Composite _sum;
    private readonly Descent _descent;
    private readonly StepPlan _plan;
    private readonly Incumbent _best;
    private readonly StageLoop _stages;

    public AdaptiveSolver(Composite sum, AdaptiveSchedule schedule)
        : base(schedule)
    {
        (_sum, _descent, _best) = (sum, new Descent(sum), new Incumbent(sum));
        _plan = new StepPlan(_descent, schedule.Step);
        _stages = new StageLoop(_descent, _plan, _best);
    }

    public override SolveResult Solve(in Run run)
    {
        var tally = new Tally { Criticality = double.PositiveInfinity };
        _sum.Begin(augmented: true);
        _descent.Begin();
        _best.Begin();
        SolveStatus status = !double.IsFinite(_best.Objective)
            ? SolveStatus.NotFinite
            : _plan.Coordinates?.Solve(in run, _plan.Tolerance(in run, 0), _plan.NewtonCost, ref tally)
                ?? RunStages(in run, ref tally);
        return new SolveResult
        {
            Status = status,
            Objective = _sum.Objective(),
            Iterations = tally.Iterations,
            Evaluations = _descent.Evaluations,
            GradientNorm = double.IsFinite(_best.Objective) ? _descent.GradientNorm : double.NaN,
            Criticality = tally.Criticality,
            Starts = 1,
        };
    }

    private SolveStatus RunStages(in Run run, ref Tally tally)
    {
        _best.Offer(_sum.Objective(), 0);
        for (double sharpness = 1; ; sharpness /= 100)
        {
            SolveStatus status = _stages.Solve(in run, sharpness, ref tally);
            double tolerance = _plan.Tolerance(in run, tally.Iterations);
            _sum.Move();
            double objective = _sum.Objective(), slack = (tolerance * _descent.Criticality.Work) + _descent.Noise;
            if (status != SolveStatus.Converged)
            {
                if (!(objective <= _best.Objective + slack))
                {
                    _sum.MoveTo(_best.Point.Span);
                }

                return status;
            }

            // Smoothing can carry a good start over a ridge into a worse valley. Less of it stays closer.
            // A point that has run far off has rounding enough to excuse anything, so that of the start limits it.
            double excuse = Math.Min(slack, (tolerance * Math.Abs(_best.StartObjective)) + (10 * tally.FirstNoise));
            bool isWorse = objective > _best.StartObjective + (100 * excuse) && !run.IsRough && !_sum.IsConvex;
            if (isWorse && sharpness > 1e-7)
            {
                _sum.MoveTo(_best.Start.Span);
                continue;
            }

            if (isWorse && !IsAtStart(10 * tolerance))
            {
                _sum.MoveTo(_best.Point.Span);
                tally.Criticality = double.PositiveInfinity;
                return SolveStatus.Stalled;
            }

            PinZeros(objective + (100 * slack));
            if (_best.StartObjective <= _sum.Objective() + _descent.Noise && IsAtStart(10 * tolerance))
            {
                _sum.MoveTo(_best.Start.Span);
            }

            return status;
        }
    }

    /// <summary>Whether the start has the zeros of the answer, and is within a relative distance of it.</summary>
    private bool IsAtStart(double distance)
    {
        for (int j = 0; j < _sum.Unknowns; j++)
        {
            if (_sum.X[j] == 0 && _best.Start[j] != 0)
            {
                return false;
            }
        }

        Column offset = _sum.Line.Scratch;
        _sum.Team.Add(_sum.X, -1, _best.Start, offset);
        double moved = 0, size = 0;
        foreach (TermStage stage in _descent.Criticality.Stages)
        {
            moved += stage.Term.Weight * stage.Stiffness * _sum.Team.Dot(stage.Squares, offset, offset);
            size += stage.Term.Weight * stage.Stiffness * _sum.Team.Dot(stage.Squares, _sum.X, _sum.X);
        }

        return moved <= distance * distance * size;
    }

    /// <summary>
    /// Makes exact the residuals of identity terms that the prox puts at zero, unless that does harm.
    /// </summary>
    private void PinZeros(double highest)
    {
        bool pinned = false;
        Column before = _best.Point;
        before.CopyFrom(_sum.X);
        foreach (TermStage stage in _descent.Criticality.Stages)
        {
            if (!stage.HasMultipliers || !stage.Term.IsOnIdentity)
            {
                continue;
            }

            // The rows are those of the converged point, and the multipliers have not moved on.
            RowState rows = stage.Term.State;
            for (int j = 0; j < rows.Count; j++)
            {
                double z = rows.Residuals[j], shift = stage.Smoothing * rows.Multipliers[j];
                double prox = z + shift - (stage.Smoothing * rows.ConvexSlopes[j]);
                double next = before[j] - (z / stage.Term.Sweep.Derivatives[j]);
                bool counts = rows.Weights[j] > 0 && (rows.Kept.IsEmpty || rows.Kept[j] > 0);
                if (counts && Math.Abs(prox) <= 1e-5 * (Math.Abs(z) + Math.Abs(shift)) && double.IsFinite(next))
                {
                    _sum.X[j] = Math.Abs(next) <= 1e-6 * Math.Abs(before[j]) ? 0 : next;
                    pinned = true;
                }
            }
        }

        _sum.Move();
        if (pinned && !(_sum.Objective() <= highest))
        {
            _sum.MoveTo(before.Span);
        }
    }
}
