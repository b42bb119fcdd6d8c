namespace DcDsl.Solvers;

/// <summary>The augmented Lagrangian loop: minimise a surrogate, update the multipliers and μ, and measure.</summary>
internal sealed class StageLoop(Descent descent, StepPlan plan, Incumbent best)
{
    private const int MostIdleStages = 25;

    private readonly Composite _sum = descent.Sum;
    private readonly Criticality _criticality = descent.Criticality;
    private readonly Scrutiny _scrutiny = new(descent, plan);
    private Stepper _stepper = plan.First;
    private double _resolution;
    private double _stationarity;

    /// <summary>
    /// Runs from the current point. <paramref name="sharpness"/> multiplies the first μ of every term.
    /// </summary>
    public SolveStatus Solve(in Run run, double sharpness, ref Tally tally)
    {
        FirstSmoothing.Choose(_criticality.Stages, _sum, sharpness);
        if (!descent.Evaluate(inspect: true))
        {
            return SolveStatus.NotFinite;
        }

        Use(plan.First);
        _scrutiny.Begin();
        _criticality.Measure(_criticality.Stages, _resolution, moved: false);
        _stationarity = _criticality.Stationarity(descent.Gradient);
        tally.Criticality = Math.Max(_stationarity, _criticality.Infeasibility());
        tally.FirstNoise = descent.Noise;
        return tally.Criticality == 0 ? SolveStatus.Converged : RunStages(in run, ref tally);
    }

    private SolveStatus RunStages(in Run run, ref Tally tally)
    {
        double lowest = double.PositiveInfinity;
        for (int idle = 0; ;)
        {
            double tolerance = plan.Tolerance(in run, tally.Iterations);
            bool isEarly = idle < 3 && tally.Criticality > 1e-4;
            double fall = Math.Min(_stepper.Pace.GradientFall, isEarly ? 1 : 0.2);
            StageEnd end = Minimise(in run, tolerance, fall, ref tally);
            bool improved = best.Offer(Objective(), descent.Noise + (1e-3 * tolerance * _criticality.Work));
            tally.Criticality = Measure(tolerance);

            SolveStatus? interruption = run.Interruption(tally.Iterations);
            bool passes = tally.Criticality <= tolerance && IsSettled(tolerance);
            Verdict verdict = !passes ? _scrutiny.Retry(tolerance, idle)
                : interruption is not null || run.LeastTolerance > 0 ? Verdict.Accept
                : _scrutiny.Judge(_stepper, tolerance, improved, idle);
            if ((verdict == Verdict.Accept ? SolveStatus.Converged : interruption) is { } status)
            {
                return status;
            }

            bool gained = tally.Criticality < 0.95 * lowest || (improved && _criticality.Work > 1e-120);
            (idle, lowest) = verdict == Verdict.Soften ? (0, double.PositiveInfinity)
                : gained ? (0, Math.Min(lowest, tally.Criticality))
                : (idle + 1, lowest);
            if (idle >= MostIdleStages || !Advance(end, verdict, idle < 5 ? tolerance / 2 : 0, tally.Iterations))
            {
                return SolveStatus.Stalled;
            }
        }
    }

    private void Use(Stepper stepper)
    {
        (_stepper, _resolution) = (stepper, stepper.Pace.Resolution);
        stepper.Restart();
    }

    private double Measure(double tolerance)
    {
        _criticality.Measure(_criticality.Stages, _resolution, moved: true);
        if (Pace.FinestResolution < _resolution && !plan.HasGrid && _criticality.MayHidePull())
        {
            _criticality.Measure(_criticality.Stages, _resolution = Pace.FinestResolution, moved: false);
        }

        _stationarity = Stationarity(_stationarity, tolerance);
        return Math.Max(_stationarity, _criticality.Infeasibility());
    }

    // A small gradient can hide a long way down a narrow valley; the last direction would have promised it.
    private bool IsSettled(double tolerance) => _stationarity == 0
        || descent.Promise <= (tolerance * (_criticality.Work + _criticality.Reach)) + descent.Noise;

    /// <summary>Sets up the next stage. Returns false if its surrogate is not finite.</summary>
    private bool Advance(StageEnd end, Verdict verdict, double smallGap, int iterations)
    {
        Pace pace = _stepper.Pace;
        bool mayShrink = end != StageEnd.OutOfSteps || pace.Balance > 0;
        smallGap = Math.Max(smallGap, pace.Balance * _stationarity);
        foreach (TermStage stage in _criticality.Stages)
        {
            stage.Advance(mayShrink && _criticality.Infeasibility(stage) > smallGap, pace);
            if (verdict == Verdict.Soften)
            {
                stage.Soften();
            }
        }

        bool isSlow = end == StageEnd.Stuck || (end == StageEnd.OutOfSteps && iterations >= 10 * plan.NewtonCost);
        if (plan.Last is { } newton && _stepper != newton && (isSlow || verdict == Verdict.AskNewton))
        {
            Use(newton);
        }

        _sum.Move();
        return descent.Evaluate(_stepper.Inspects);
    }

    /// <summary>Takes a stage's steps, and leaves the rows of the last point open.</summary>
    private StageEnd Minimise(in Run run, double tolerance, double fall, ref Tally tally)
    {
        _stepper.BeginStage();
        double target = Math.Max(fall * _criticality.Stationarity(descent.Gradient), 0.3 * tolerance);
        StageEnd end = StageEnd.OutOfSteps;
        for (int steps = 0; steps < _stepper.Pace.Steps && run.Interruption(tally.Iterations) is null; steps++)
        {
            double value = descent.Value, norm = run.Observer is null ? 0 : descent.GradientNorm;
            if (!_stepper.Step())
            {
                end = StageEnd.Stuck;
                break;
            }

            run.Report(++tally.Iterations, run.Observer is null ? 0 : LargestSmoothing(), value, norm, descent.Step);
            if (_criticality.Stationarity(descent.Gradient) <= target)
            {
                end = StageEnd.Minimised;
                break;
            }
        }

        if (end == StageEnd.Stuck || !_stepper.Inspects)
        {
            descent.Inspect();
        }

        return end;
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
