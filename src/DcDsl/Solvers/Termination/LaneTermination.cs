using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// The termination test of small fits: the duality gap of the convex model at the point. An undamped Newton step gives
/// its multipliers, so the gap is half the Newton decrement, plus the Fenchel–Young gap of the kinks. Neither changes
/// with the unit or the offset of an unknown, and a flat tail leaves either the gap large or the matrix singular.
/// </summary>
internal sealed class LaneTermination<TV>(LaneModel<TV> model, LaneStep<TV> step, Registers<TV> x)
    where TV : unmanaged, ILanes<TV>
{
    // A residual is taken to have the rounding of so many operations on its largest terms.
    private const double Roundings = 2;

    // A pivot under this share of its diagonal entry has too few digits for a gap to rest on.
    private const double LeastPivot = 1e-10, LeastSinglePivot = 1e-4;

    // An unknown on a bound is probed this share of the way to the other bound, or of its size.
    private const double Nudge = 1.0 / 1024;

    private readonly Registers<TV> _probe = model.Pool.Take(model.Unknowns), _sizes = model.Pool.Take(model.Unknowns);

    public double Tolerance { get; set; }

    /// <summary>The gap at the last point that was checked.</summary>
    public TV Gap { get; private set; }

    /// <summary>What rounding of x and of the residuals can add to the objective at a minimum.</summary>
    public TV Rounding { get; private set; }

    /// <summary>The number of unknowns that a bound has left without effect there.</summary>
    public TV Silenced { get; private set; }

    /// <summary>The fits whose matrix there was too near singular, or too uneven, for the normal equations.</summary>
    public TV IsSingular { get; private set; }

    /// <summary>The status of a fit that has passed.</summary>
    public static SolveStatus Passed => SolveStatus.Converged;

    /// <summary>Learns of a new model, given Σ JᵀWJ[j, j]·x[j]².</summary>
    [MethodImpl(Compile.Inline)]
    public void Measure(TV squaredTerms) => Rounding = model.IsSmooth
        ? TV.Broadcast(Roundings * Roundings * Lane.Epsilon<TV>() * Lane.Epsilon<TV>()) * squaredTerms
        : TV.Broadcast(Roundings) * model.State.Rounding;

    /// <summary>
    /// The largest gap that passes. Rounding excuses one only in the fits that steps no longer improve.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public TV Allowed(TV isStalled) => TV.MultiplyAdd(TV.Broadcast(Tolerance), model.State.Scale, isStalled & Rounding);

    /// <summary>Which of some fits have converged. It leaves their undamped factor in the step.</summary>
    [MethodImpl(Compile.HotLoop)]
    public TV Check(in TV candidates, in TV allowed)
    {
        TV hasNoEffect = default, trace = default;
        for (int j = 0, at = 0; j < model.Unknowns; at += ++j + 1)
        {
            trace += step.Diagonal[j] = model.Matrix[at];
            hasNoEffect |= TV.Equal(model.Matrix[at], default);
        }

        TV gap = TV.Broadcast(0.5) * step.Solve(Lane.IsSingle<TV>() ? LeastSinglePivot : LeastPivot);
        gap += step.IsBounded ? step.GainOfReleasing() : default;
        Gap = gap += model.IsSmooth ? default : model.Predict(step.Step);
        (IsSingular, Silenced) = (~step.IsDefinite | hasNoEffect, default);
        if (step.IsBounded && Lane.Any(candidates & hasNoEffect))
        {
            IsSingular = ~step.IsDefinite | FindFlat();
        }

        // The rounding of a wild row must not excuse the others. The general solver tells them apart.
        TV free = TV.Broadcast(Tolerance + DualityGap.FreeRounding) * model.State.Scale;
        TV isExcused = candidates & TV.Less(free, gap);
        IsSingular |= Lane.Any(isExcused) ? isExcused & model.FindWild(x) : default;
        IsSingular |= model.FindConstant();
        TV isMeasurable =
            TV.Less(TV.Broadcast(Lane.Tiny<TV>()), model.State.Scale + Rounding) & Lane.IsFinite(allowed + trace);
        return candidates & ~IsSingular & isMeasurable & TV.LessOrEqual(gap, allowed);
    }

    /// <summary>
    /// A component whose height is on its bound of 0 has no shape to determine. Its unknowns regain their effect just
    /// inside the bounds, which those on a flat tail do not. Returns the fits that have one of the latter.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private TV FindFlat()
    {
        for (int j = 0; j < model.Unknowns; j++)
        {
            TV size = TV.Choose(TV.Equal(x[j], default), TV.Broadcast(1), TV.Abs(x[j]));
            TV move = TV.Broadcast(Nudge) * TV.MinNative(size, step.Upper[j] - step.Lower[j]);
            _probe[j] =
                x[j] + (TV.LessOrEqual(x[j], step.Lower[j]) & move) - (TV.LessOrEqual(step.Upper[j], x[j]) & move);
        }

        model.Sensitivities(_probe, _sizes);
        TV isFlat = default;
        for (int j = 0, at = 0; j < model.Unknowns; at += ++j + 1)
        {
            TV hasNoEffect = TV.Equal(model.Matrix[at], default);
            isFlat |= hasNoEffect & ~TV.Less(default, _sizes[j]) & TV.Less(step.Lower[j], step.Upper[j]);
            Silenced += hasNoEffect & TV.Broadcast(1);
        }

        return isFlat;
    }
}
