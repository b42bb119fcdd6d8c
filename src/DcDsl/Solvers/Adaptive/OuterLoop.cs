using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>
/// Minimises the surrogate, tests the point, and updates the multipliers. A smooth problem is its own surrogate and has
/// none, so its Newton steps run straight to the test.
/// </summary>
internal sealed class OuterLoop(Descent descent, Steppers steppers, Termination termination, Incumbent best)
{
    // An inner solve goes a little past the aim, so that the next is not left with a sliver.
    private const double Overshoot = 0.3;

    private readonly Evaluator _sum = descent.Sum;
    private readonly Surrogate _surrogate = descent.Surrogate;
    private readonly Polishing _polishing = new(descent.Surrogate);
    private readonly WarmStart _warmStart = new(descent.Surrogate);
    private Progress _progress;

    /// <summary>The rounding in the objective where the last solve began.</summary>
    public double StartRounding { get; private set; }

    /// <summary>Runs from where the surrogate began. The sharpness multiplies a nonconvex problem's first μ.</summary>
    public SolveStatus Solve(in Run run, double sharpness, ref Effort effort)
    {
        Stepper stepper = steppers.First(effort.Work);
        if (!Start(stepper, sharpness))
        {
            return SolveStatus.NotFinite;
        }

        StartRounding = _surrogate.Rounding + descent.NoiseIn(best.Objective);

        // Steps from a start that fits most rows exactly would only look for its multipliers, which the test finds.
        bool isFit = _surrogate.FitsMostRows;
        while (true)
        {
            Tolerances tolerances = steppers.Tolerances(in run, effort.Iterations);
            _surrogate.Feasibility.AimAt(effort.Tolerance = tolerances.Gap);
            InnerEnd end =
                isFit ? InnerEnd.Finished : Minimise(stepper, in run, _progress.Aim(tolerances), ref effort);
            if (end != InnerEnd.Minimised && !_surrogate.IsConvex && _surrogate.Feasibility.CatchRunaway())
            {
                TakeBack(stepper);
            }

            _surrogate.Measure(moved: true);
            double objective = _surrogate.Objective();
            _progress.Add(descent, best.Offer(objective), tolerances);
            bool isReady = isFit || _progress.IsReady(tolerances, isSpent: end is InnerEnd.Stuck or InnerEnd.Finished);
            SolveStatus? status = Decide(stepper, in run, tolerances, isReady, ref effort);
            bool hasJumped = status == SolveStatus.Stalled && termination.Plateau?.TakeExit() == true;
            if (status is not null && !hasJumped)
            {
                return status.Value;
            }

            _surrogate.ChargeRounding(DualityGap.FreeRounding, objective);
            AugmentedLagrangian.Update(_surrogate, stepper.Pace, in _progress, tolerances, end);

            // First-order steps leave a μ that is too sharp for Newton steps, and a convex problem can afford another.
            Stepper last = stepper;
            stepper = steppers.Next(last, end, wasRefused: isReady && !isFit, effort.Work);
            bool startsOver = hasJumped || best.ReachOrigin() || (stepper != last && _surrogate.IsConvex);
            isFit = !startsOver && best.ReachApex();

            // The products with x are carried along the steps, and are worked out afresh after each test.
            bool isObserved = !(isReady || isFit || startsOver || stepper != last || _surrogate.IsAnchored);
            if (!isObserved)
            {
                _sum.Move();
            }

            if (!(startsOver ? StartOver(stepper, sharpness) : stepper.Enter(isObserved)))
            {
                return SolveStatus.Stalled;
            }
        }
    }

    private bool Start(Stepper stepper, double sharpness)
    {
        _progress = new();
        _warmStart.Smooth(sharpness, isForNewton: stepper is NewtonStepper);
        bool isFinite = stepper.Enter(isObserved: true);
        _surrogate.Measure(moved: false);
        return isFinite;
    }

    private bool StartOver(Stepper stepper, double sharpness)
    {
        _surrogate.Begin();
        stepper.Restart();
        return Start(stepper, sharpness);
    }

    /// <summary>Returns to where the inner solve began.</summary>
    private void TakeBack(Stepper stepper)
    {
        _sum.MoveTo(best.Point.Span);
        stepper.Restart();
        stepper.Enter(isObserved: false);
        descent.Inspect();
    }

    /// <summary>The inner solve. It leaves the last point inspected.</summary>
    private InnerEnd Minimise(Stepper stepper, in Run run, double aim, ref Effort effort)
    {
        stepper.BeginSurrogate();
        Pace pace = stepper.Pace;
        double target = Math.Max(pace.GradientFall * _surrogate.Scales.Stationarity(descent.Gradient), Overshoot * aim);
        InnerEnd? end = null;
        for (int steps = 0; end is null && steps < pace.Steps && run.Interruption(effort.Iterations) is null; steps++)
        {
            double value = descent.Value, norm = run.Observer is null ? 0 : descent.GradientNorm;
            if (!stepper.Step())
            {
                end = InnerEnd.Stuck;
                break;
            }

            effort.Work++;
            double smoothing = run.Observer is null ? 0 : _surrogate.LargestSmoothing;
            run.Report(++effort.Iterations, smoothing, value, norm, descent.Step);
            end = stepper.Ending(_surrogate.Scales.Stationarity(descent.Gradient) <= target, aim);
        }

        if (end == InnerEnd.Stuck || !stepper.Inspects)
        {
            descent.Inspect();
        }

        return end ?? InnerEnd.OutOfSteps;
    }

    /// <summary>Why to end here, if at all.</summary>
    private SolveStatus? Decide(Stepper stepper, in Run run, Tolerances tolerances, bool isReady, ref Effort effort)
    {
        effort.Criticality = _progress.Criticality;
        _sum.Constraints.KeepMultipliers();
        termination.Follow();
        SolveStatus? stop = run.Interruption(effort.Iterations) ?? (_progress.IsStalled ? SolveStatus.Stalled : null);
        if (stop != SolveStatus.Cancelled && termination.FindsInfeasible(hasStalled: stop == SolveStatus.Stalled))
        {
            return SolveStatus.Infeasible;
        }

        // A start that is only being compared with others is not tested.
        if (stop == SolveStatus.Cancelled || run.LeastTolerance > 0)
        {
            return stop ?? (isReady ? SolveStatus.IterationLimit : null);
        }

        // A convex problem that runs out of iterations still gets its gap.
        bool isTested = isReady || stop == SolveStatus.Stalled || (stop is not null && _surrogate.IsConvex);
        return (isTested ? Test(steppers.DualModel(stepper, termination.Gap), tolerances, ref effort) : null) ?? stop;
    }

    /// <summary>
    /// The dual point comes from the point as it is, and is held against the one that would be returned.
    /// </summary>
    private SolveStatus? Test(NewtonModel? model, Tolerances tolerances, ref Effort effort)
    {
        termination.Gap.FindDualPoint(descent.Gradient, model, tolerances);
        _polishing.Apply();
        SolveStatus? status = termination.Check(descent.Gradient, model, tolerances);
        effort.Criticality = termination.Criticality;
        if (status == SolveStatus.Converged)
        {
            _warmStart.Keep();
        }
        else
        {
            _polishing.Undo();
            _progress.Refuse(termination.Criticality, tolerances);
        }

        return status;
    }
}
