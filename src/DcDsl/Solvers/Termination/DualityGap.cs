using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// The duality gap of the convex model at a point, in which the maps are linearised and g is replaced by its tangent.
/// On a convex problem it is the problem's own. docs/methods.md derives it.
/// </summary>
internal sealed class DualityGap(Surrogate surrogate)
{
    /// <summary>Rounding from columns that cancel is excused as it comes, up to this share of the objective.</summary>
    public const double FreeRounding = 1e-7;

    // An exact fit has no objective to take a share of, and gets this many times the rounding of its data.
    private const double ExactRounding = 3;

    // Straight rows take a part of the correction only where the others cannot.
    private const double IrlsFloor = 1e-4;

    // Conjugate gradients cut the dual residual to this share for an estimate, and to this share of the tolerance for a
    // bound, which has to find the directions that a badly conditioned map hides.
    private const double ResidualShare = 1e-2;

    // A point has to minimise the objective plus its rounding to within the first of these shares of that rounding.
    // Working its residuals out afresh may then add the second.
    private const double SharedRounding = 0.5;
    private const double FreshRounding = 3;

    // However small the objective, rounding excuses no larger relative change to a slope.
    private const double MostExcusedChange = 1e-3;

    private readonly Evaluator _sum = surrogate.Sum;
    private readonly DualPoint _dual = new(surrogate);
    private bool _isConvex;

    // Of the point that the dual point was found at: its objective if it is an exact fit, the rounding that the ridge
    // stands for, and its relative gap under that ridge.
    private double _exactObjective, _charged, _carried;

    /// <summary>The highest value known to lie under the optimum of a convex problem.</summary>
    public double? LowerBound { get; private set; }

    /// <summary>How many directions the terms determine, if the dual point showed that.</summary>
    public int? Rank { get; private set; }

    /// <summary>
    /// Whether a term on x itself can cancel a gradient, so that no linear solve is needed. For a convex problem it
    /// may leave one unknown out, such as an intercept; two could be nearly dependent, and hide a long way to go.
    /// </summary>
    public bool CanAbsorb => _dual.Unabsorbed <= (_isConvex ? 1 : _sum.IsAffine ? _sum.Unknowns - 1 : 0);

    /// <summary>
    /// An exact fit needs none. A convex one is factored for its rank, unless bounds would blur that.
    /// </summary>
    public bool NeedsDualPoint => !surrogate.IsExact || (_isConvex && _sum.Bounds is null);

    public void Begin()
    {
        _isConvex = _sum.IsConvex;
        (LowerBound, Rank) = (_isConvex && _sum.IsNonNegative ? 0 : null, null);
    }

    /// <summary>Corrects the slopes of the inspected and measured point until their gradient vanishes.</summary>
    /// <param name="gradient">That gradient.</param>
    /// <param name="model">What corrects them, or null for a term on x itself.</param>
    /// <param name="tolerances">What is asked of the point.</param>
    public void FindDualPoint(Column gradient, NewtonModel? model, Tolerances tolerances)
    {
        _exactObjective = surrogate.IsExact ? surrogate.Objective() : double.NaN;
        (_charged, double uncharged) = surrogate.RoundingCost.Split();
        _carried = 0;
        if (!NeedsDualPoint)
        {
            Rank = null;
            return;
        }

        if (model is null)
        {
            _dual.Absorb(gradient);
            Rank = _dual.Unabsorbed <= 1 ? _sum.Unknowns : null;
        }
        else
        {
            Correct(model, gradient, tolerances);
        }

        if (_charged > 0)
        {
            _carried = Relative(tolerances, _dual.ResidualGain, (SharedRounding * _charged) - uncharged);
        }
    }

    /// <summary>The gap of the observed point, beyond what rounding explains, as a share of the objective.</summary>
    public double Measure(Tolerances tolerances)
    {
        double needed = FreshRounding * _charged, gap = double.PositiveInfinity;
        if (NeedsDualPoint)
        {
            gap = Relative(tolerances, _dual.ResidualGain, needed);
        }

        if (surrogate.IsExact && !(gap <= tolerances.Gap))
        {
            // y = 0 is dual feasible, and leaves all that x can change, with whatever polishing has added.
            double left = surrogate.Unexplained + Math.Max(surrogate.Objective() - _exactObjective, 0);
            gap = Math.Min(gap, Relative(tolerances, 0, needed, known: new(left, 0, 0, 0)));
        }

        return Math.Max(_carried, gap);
    }

    /// <summary>The same with the slopes after a step that leaves no gradient on the full quadratic model.</summary>
    public double MeasureAfterStep(NewtonModel model, Tolerances tolerances)
    {
        _dual.Predict(model, model.Correction);
        return Relative(tolerances, residualGain: 0, needed: 0);
    }

    /// <summary>The slopes at the end of a Newton step have no gradient.</summary>
    private void Correct(NewtonModel model, Column gradient, Tolerances tolerances)
    {
        if (model.HasFactor)
        {
            model.WeighExactly(IrlsFloor);
        }
        else
        {
            model.WeighEvenly();
        }

        bool isEstimate = !model.HasFactor && (tolerances.IsOnAverage || !_isConvex);
        double share = isEstimate ? ResidualShare : Math.Max(ResidualShare * tolerances.Gap, Simd.Epsilon);
        Predict(model, gradient, share);
        Rank = model.Rank;

        // A row that would have to pull the wrong way is on its way out of a kink. However slight that pull, a large
        // row can hold x back with it, so the others have to manage without.
        if (_isConvex && model.HasFactor && _dual.ReleaseInfeasible(model))
        {
            Predict(model, gradient, share);
        }
    }

    private void Predict(NewtonModel model, Column gradient, double share)
    {
        model.Assemble();
        model.Factor();
        model.Minimise(gradient, model.Correction, share);
        _dual.Predict(model, model.Correction);
    }

    /// <param name="tolerances">What is asked of the point.</param>
    /// <param name="residualGain">What the dual residual could add to the gap.</param>
    /// <param name="needed">How much rounding, from columns that cancel, the point is known to need.</param>
    /// <param name="known">The parts of the gap, if they are not those of the dual point.</param>
    private double Relative(Tolerances tolerances, double residualGain, double needed, GapParts? known = null)
    {
        // Outliers past a cap add a constant to a nonconvex objective, which says nothing of how well the rest fit.
        double objective = _isConvex ? surrogate.Objective() : 0;
        double scale = _isConvex && _sum.IsNonNegative
            ? objective
            : Math.Max(_isConvex ? Math.Abs(surrogate.CurvedObjective()) : 0, surrogate.ObjectiveScale);
        GapParts parts = known ?? _dual.Measure(scale);
        double rounding = NeedsDualPoint ? surrogate.Rounding : surrogate.ExactFitValue;
        double stake = Math.Max(scale, Math.Max(rounding / MostExcusedChange, Simd.Tiny));
        double doubt = parts.Infeasibility + residualGain;
        double whole = Math.Max(rounding, surrogate.WholeRounding) + (Simd.SumRounding * Math.Abs(objective));
        double lower = objective - parts.FenchelYoung - doubt - (parts.WorstChange * stake) - whole;

        // Only an objective with a floor limits what a changed slope can hide. Any other may have no optimum at all.
        bool isBound = _isConvex && (_sum.IsNonNegative || parts.WorstChange <= tolerances.Gap);
        double unit = Math.Max(scale, Simd.Tiny);
        if (isBound && residualGain <= (tolerances.Gap * unit) + rounding && double.IsFinite(lower))
        {
            LowerBound = Math.Max(LowerBound ?? lower, lower);
        }

        double free = surrogate.IsExact ? ExactRounding * surrogate.DataRounding : FreeRounding * scale;
        bool isFinal = surrogate.IsExact && !(_isConvex && surrogate.IsAnchored);
        double excused = isFinal ? rounding : Math.Min(rounding, surrogate.DataRounding + free + needed);
        doubt += (tolerances.IsOnAverage ? parts.MeanChange : parts.WorstChange) * stake;
        double gain = parts.FenchelYoung + doubt - excused;

        // Where nothing is at stake, as at the apex of a cone, what is left is the relative miss of the dual point.
        double share = gain / unit;
        return gain <= 0 ? 0 : share > 0 ? share : double.PositiveInfinity;
    }
}
