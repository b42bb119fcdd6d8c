using System.Numerics.Tensors;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// Semismooth Gauss–Newton steps, as in Li, Sun and Toh's SSNAL (2018). On affine maps a line search safeguards them,
/// and on curved ones <see cref="LevenbergMarquardt"/> does.
/// </summary>
internal sealed class NewtonStepper(Descent descent, NewtonModel model, Plan plan) : Stepper
{
    // The least share of its IRLS weight that a straight row keeps. It falls by a factor after a full step, and rises
    // by it after one of less than half.
    private const double FirstIrlsFloor = 1e-2;
    private const double IrlsFloorChange = 10;

    // Rockafellar's rule: a surrogate is minimised once a step promises this share of what the multipliers will then
    // do. A gradient cannot tell, as it is small along a narrow valley. Where they will do nothing, this share of the
    // aim is enough.
    private const double ShareOfUpdate = 0.1;
    private const double ShareOfAim = 1e-4;

    // A nonmonotone step (Grippo, Lampariello and Lucidi, 1986) need only beat the highest of so many last values.
    private const int RememberedValues = 10;

    // A step on the full Hessian costs about this many without, so it waits for as many unfinished inner solves. A long
    // curved valley, where it gains nothing, is mostly passed by then.
    private const int GaussNewtonSolves = 4;

    // A convex problem has the same answer at any μ, so one that has become too sharp for the steps can grow again.
    private const double ConvexWidening = 4;

    // A smooth problem pauses only to take its scales afresh, once its gradient has fallen to this share.
    private const double RemeasuredFall = 1e-4;

    // Newton steps hardly mind a sharp μ, so it shrinks fast.
    private static readonly Pace KinkedPace = new(Steps: 50, GradientFall: 0.2, GapFall: 0.02, Shrink: 15);

    private readonly Surrogate _surrogate = descent.Surrogate;
    private readonly LevenbergMarquardt? _damped =
        model.FullHessian is { } full ? new(descent, model, full, plan) : null;
    private readonly double[] _recent = new double[RememberedValues];
    private int _steps;
    private int _unfinishedSolves;
    private double _irlsFloor;

    public NewtonModel Model => model;

    public override Pace Pace => IsSmooth
        ? KinkedPace with { GradientFall = RemeasuredFall }
        : KinkedPace with { Widen = _surrogate.IsConvex ? ConvexWidening : 0 };

    public override bool Inspects => true;

    private bool IsSmooth => _surrogate.KinkedTerms == 0;

    public override void Restart()
    {
        (_irlsFloor, _steps, _unfinishedSolves) = (FirstIrlsFloor, 0, 0);
        model.Restart();
        _damped?.Restart();
    }

    public override bool Enter(bool isObserved)
    {
        model.DropAnchors();
        return descent.Evaluate(isObserved && !_surrogate.IsAnchored, inspect: true);
    }

    public override void BeginSurrogate()
    {
        _unfinishedSolves += _steps >= Pace.Steps ? 1 : 0;
        _damped?.IsSecondOrder |= _unfinishedSolves >= GaussNewtonSolves;
        _steps = 0;
        model.PredictMultipliers();
    }

    public override bool Step()
    {
        _steps++;
        model.Weigh(descent.Step, _irlsFloor);
        model.Assemble();
        bool moved = _damped?.Step(IsSmooth) ?? StepUndamped();
        double change = descent.Step == 1 ? 1 / IrlsFloorChange : descent.Step < 0.5 ? IrlsFloorChange : 1;
        _irlsFloor = Math.Clamp(_irlsFloor * change, Simd.Epsilon, 1);
        return moved;
    }

    public override InnerEnd? Ending(bool gradientHasFallen, double aim)
    {
        (double predicted, double scale) = (descent.PredictedReduction, _surrogate.ObjectiveScale);

        // The scale was measured when the inner solve began, and falls with the value. The rounding of the residuals
        // alone makes a step promise the second amount.
        double negligible = plan.FinalReduction * aim * Math.Min(scale, 2 * Math.Abs(descent.Value));
        if (IsSmooth && predicted <= Math.Max(negligible, _surrogate.Rounding * (_surrogate.Rounding / scale)))
        {
            return InnerEnd.Finished;
        }

        bool isMinimised = IsSmooth || !plan.EndsByPredictedReduction
            ? gradientHasFallen
            : descent.Step == 1 && _damped is not { WasHeldBack: true }
                && (predicted <= ShareOfAim * aim * scale
                    || (gradientHasFallen && predicted <= ShareOfUpdate * _surrogate.MultiplierGain()));

        // At the very minimum the line search follows rounding, and may never take a full step.
        isMinimised |= _damped is null && predicted <= Simd.Epsilon * aim * scale;
        return isMinimised ? InnerEnd.Minimised : null;
    }

    private bool StepUndamped()
    {
        if (plan.BoundedDamping > 0 && descent.Sum.Bounds is not null && IsSmooth && _surrogate.ActiveTerms == 1)
        {
            model.WriteDiagonal(descent.Sum.Direction);
            model.Factor(plan.BoundedDamping * _irlsFloor, descent.Sum.Direction);
        }
        else if (plan.ProximalShare > 0)
        {
            _surrogate.Scales.WriteStiffest(descent.Sum.Direction, descent.Sum.Scratch);
            model.Factor(plan.ProximalShare * _irlsFloor, descent.Sum.Direction);
        }
        else
        {
            model.Factor();
        }

        descent.AimDownhill(model);
        _recent[(_steps - 1) % _recent.Length] = descent.Value;
        ReadOnlySpan<double> recent = _recent.AsSpan(0, Math.Min(_steps, _recent.Length));
        double highest = !IsSmooth && _steps <= plan.NonmonotoneSteps ? TensorPrimitives.Max(recent) : descent.Value;
        Trials kind = plan.SearchesExactly && highest == descent.Value ? Trials.Exact : Trials.Inspected;
        return descent.Search(kind, allowance: highest - descent.Value);
    }
}
