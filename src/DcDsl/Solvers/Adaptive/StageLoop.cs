namespace DcDsl.Solvers;

/// <summary>The augmented Lagrangian loop: minimise a surrogate, update the multipliers and μ, and measure.</summary>
internal sealed class StageLoop(Descent descent, StepPlan plan, Incumbent best)
{
    private const int MostIdleStages = 25;

    private readonly Composite _sum = descent.Sum;
    private readonly Criticality _criticality = descent.Criticality;

    /// <summary>
    /// Runs from the current point. <paramref name="sharpness"/> multiplies the first μ of every term.
    /// </summary>
    public SolveStatus Solve(in Run run, double sharpness, ref Tally tally)
    {
        Stepper stepper = plan.First;
        FirstSmoothing.Choose(_criticality.Stages, _sum, sharpness);
        if (!descent.Evaluate(inspect: true))
        {
            return SolveStatus.NotFinite;
        }

        _criticality.Measure(_criticality.Stages, stepper.Pace.Resolution, moved: false);
        double stationarity = _criticality.Stationarity(descent.Gradient), lowest = double.PositiveInfinity;
        tally.Criticality = Math.Max(stationarity, _criticality.Infeasibility());
        tally.FirstNoise = descent.Noise;
        if (tally.Criticality == 0)
        {
            return SolveStatus.Converged;
        }

        stepper.Restart();
        for (int idle = 0; ;)
        {
            double tolerance = plan.Tolerance(in run, tally.Iterations);
            bool isEarly = idle < 3 && tally.Criticality > 1e-4;
            double fall = Math.Min(stepper.Pace.GradientFall, isEarly ? 1 : 0.2);
            StageEnd end = Minimise(stepper, in run, tolerance, fall, ref tally);
            if (end == StageEnd.Stuck || !stepper.Inspects)
            {
                descent.Inspect();
            }

            bool improved = best.Offer(Objective(), descent.Noise + (1e-3 * tolerance * _criticality.Work));
            _criticality.Measure(_criticality.Stages, stepper.Pace.Resolution, moved: true);
            stationarity = Stationarity(stationarity, tolerance);
            tally.Criticality = Math.Max(stationarity, _criticality.Infeasibility());

            // A small gradient can hide a long way down a narrow valley; the last direction would have promised it.
            bool settled = descent.Promise <= (tolerance * (_criticality.Work + _criticality.Reach)) + descent.Noise
                || stationarity == 0;
            bool passes = tally.Criticality <= tolerance && settled;
            bool isDoubtful = passes && run.LeastTolerance == 0 && run.Interruption(tally.Iterations) is null
                && (stepper == plan.Last
                    ? IsWorthPolishing(tolerance, improved, idle)
                    : plan.Last is not null && _criticality.MayHidePull());
            if (passes && !isDoubtful)
            {
                return SolveStatus.Converged;
            }

            if (run.Interruption(tally.Iterations) is { } interruption)
            {
                return interruption;
            }

            idle = tally.Criticality < 0.95 * lowest || (improved && _criticality.Work > 1e-120) ? 0 : idle + 1;
            lowest = idle == 0 ? Math.Min(lowest, tally.Criticality) : lowest;
            if (idle >= MostIdleStages)
            {
                return SolveStatus.Stalled;
            }

            bool mayShrink = end != StageEnd.OutOfSteps || stepper.Pace.Balance > 0;
            double closeEnough = Math.Max(idle < 5 ? tolerance / 2 : 0, stepper.Pace.Balance * stationarity);
            foreach (TermStage stage in _criticality.Stages)
            {
                stage.Advance(mayShrink && _criticality.Infeasibility(stage) > closeEnough, stepper.Pace);
                if (isDoubtful && improved && _criticality.Infeasibility(stage) < tolerance / 30)
                {
                    stage.Soften();
                }
            }

            bool isSlow = end == StageEnd.OutOfSteps && tally.Iterations >= 10 * plan.NewtonCost;
            if (plan.Last is { } newton && stepper != newton && (isDoubtful || isSlow || end == StageEnd.Stuck))
            {
                stepper = newton;
                stepper.Restart();
            }

            _sum.Move();
            if (!descent.Evaluate(stepper.Inspects))
            {
                return SolveStatus.Stalled;
            }
        }
    }

    private StageEnd Minimise(Stepper stepper, in Run run, double tolerance, double fall, ref Tally tally)
    {
        stepper.BeginStage();
        double target = Math.Max(fall * _criticality.Stationarity(descent.Gradient), 0.3 * tolerance);
        for (int steps = 0; steps < stepper.Pace.Steps && run.Interruption(tally.Iterations) is null; steps++)
        {
            double value = descent.Value, norm = run.Observer is null ? 0 : descent.GradientNorm;
            if (!stepper.Step())
            {
                return StageEnd.Stuck;
            }

            run.Report(++tally.Iterations, run.Observer is null ? 0 : LargestSmoothing(), value, norm, descent.Step);
            if (_criticality.Stationarity(descent.Gradient) <= target)
            {
                return StageEnd.Minimised;
            }
        }

        return StageEnd.OutOfSteps;
    }

    /// <summary>
    /// Whether Newton steps are still gaining on a point that passes. Under a small μ they free a row from its kink
    /// only over several steps, whose first gains are tiny.
    /// </summary>
    private bool IsWorthPolishing(double tolerance, bool improved, int idle)
    {
        bool promising = descent.Promise > descent.Noise + (1e-5 * tolerance * _criticality.Work);
        return _criticality.IsClosing(tolerance) || (_sum.IsAffine && idle < 10 && (improved || promising));
    }

    private double Stationarity(double previous, double tolerance)
    {
        double stationarity = _criticality.Stationarity(descent.Gradient);
        if (_sum.IsAffine || stationarity <= tolerance || stationarity < previous / 2 || stationarity < 1e-3)
        {
            return stationarity;
        }

        _criticality.Widen(best.Start);
        descent.Inspect();
        return _criticality.Stationarity(descent.Gradient);
    }

    // Of the point that was last inspected.
    private double Objective()
    {
        double objective = 0;
        foreach (Term term in _sum.Terms)
        {
            objective += term.Weight * term.Smoother.Value(term.State);
        }

        return objective;
    }

    private double LargestSmoothing()
    {
        double largest = 0;
        foreach (TermStage stage in _criticality.Stages)
        {
            largest = stage.HasMultipliers ? Math.Max(largest, stage.Smoothing) : largest;
        }

        return largest;
    }

    private enum StageEnd
    {
        Minimised,
        Stuck,
        OutOfSteps,
    }
}
