using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// The termination test, and the only code that says <see cref="SolveStatus.Converged"/>. It asks for a small duality
/// gap, for constraints that are met, and on a curved map for a minimum that is not at infinity. It leaves x, its rows
/// and its gradient as they were.
/// </summary>
internal sealed class Termination(Surrogate surrogate)
{
    private readonly Evaluator _sum = surrogate.Sum;
    private readonly SecondOrderTest? _secondOrder = surrogate.Sum.IsAffine ? null : new(surrogate);

    public DualityGap Gap { get; } = new(surrogate);

    /// <summary>Null on affine maps, which cannot go flat.</summary>
    public Plateau? Plateau { get; } = surrogate.Sum.IsAffine ? null : new(surrogate);

    /// <summary>What the model could gain at the last point checked, relative to the objective.</summary>
    public double Criticality { get; private set; }

    /// <summary>How many directions the terms determine at the last point checked, if that was found.</summary>
    public int? Rank { get; private set; }

    /// <summary>The published stopping rule, which speaks of the surrogate alone.</summary>
    public static SolveStatus? ByGradient(double norm, double tolerance) =>
        norm < tolerance ? SolveStatus.Converged : null;

    /// <summary>
    /// The rule for a convex problem whose duality gap was found along with its answer. An objective of 0 may have
    /// underflowed, and is left to the full test.
    /// </summary>
    public static SolveStatus? ByGap(double objective, double gap, double tolerance) =>
        objective is >= Simd.Tiny and < double.PositiveInfinity && gap <= tolerance * objective
            ? SolveStatus.Converged
            : null;

    /// <summary>Starts a solve at the current point.</summary>
    public void Begin()
    {
        (Criticality, Rank) = (double.PositiveInfinity, null);
        Gap.Begin();
        Plateau?.Begin();
        _secondOrder?.Begin();
    }

    /// <summary>Notes a point that the solve has passed, which gives a size to an unknown that ends at 0.</summary>
    public void Follow() => _secondOrder?.Follow();

    /// <summary>
    /// Whether the measured point shows that the constraints cannot be met. Nothing proves that of curved ones, so
    /// there it is enough that the steps have given up well outside.
    /// </summary>
    public bool FindsInfeasible(bool hasStalled) => surrogate.Feasibility.IsRefuted()
        || (hasStalled && _sum.Constraints.AreCurved && surrogate.Feasibility.IsClearlyViolated());

    /// <summary>Checks the observed point against the dual point that <see cref="Gap"/> last found.</summary>
    /// <param name="gradient">The gradient that it was found from.</param>
    /// <param name="model">The model that it was found with, if any.</param>
    /// <param name="tolerances">What is asked of the point.</param>
    /// <returns>Converged; Stalled on a plateau, where no step would lead anywhere; or null to go on.</returns>
    public SolveStatus? Check(Column gradient, NewtonModel? model, Tolerances tolerances)
    {
        // Beside a wild row all columns look alike, so a factor may have left out one that the other rows determine.
        if (Underflow.Hides(surrogate) || (surrogate.HasWildRows && Gap.Rank < _sum.Unknowns)
            || Array.Exists(surrogate.Feasibility.Penalties, static smoothed => smoothed.HidesWildRows()))
        {
            (Criticality, Rank) = (double.PositiveInfinity, null);
            return null;
        }

        (Criticality, Rank) = (Gap.Measure(tolerances), Gap.Rank);
        double violation = surrogate.Feasibility.RelativeViolation();
        bool isStuck = false;
        if (model is not null && Gap.NeedsDualPoint && !_sum.IsAffine)
        {
            isStuck = CheckCurved(model, gradient, tolerances);
        }

        Criticality = Math.Max(Criticality, violation);
        return Criticality <= tolerances.Gap ? SolveStatus.Converged : isStuck ? SolveStatus.Stalled : null;
    }

    /// <summary>
    /// The linear model of a curved map can be wrong both ways. It promises nothing where the map has gone flat, and
    /// too much at a minimum that only the curvature of the formula holds. Returns whether it is only flat.
    /// </summary>
    private bool CheckCurved(NewtonModel model, Column gradient, Tolerances tolerances)
    {
        bool passes = Criticality <= tolerances.Gap && Rank != 0;
        bool isFlat =
            Rank == 0 || (passes && Rank < _sum.Unknowns && Plateau!.IsReached(model, Rank.Value, tolerances));

        // Gradients that balance are dependent, so under a linear penalty or a constraint a rank says little.
        bool isBalanced = _sum.Traits.HasLinearPenalty || _sum.Constraints.AreInForce;
        Rank = isBalanced && Rank < _sum.Unknowns ? null : Rank;
        Criticality = isFlat ? double.PositiveInfinity : Criticality;
        if (passes && !(isFlat && isBalanced))
        {
            return isFlat;
        }

        // Without a factor, conjugate gradients would not get through the stiffness of a kink.
        if ((model.HasFactor || surrogate.KinkedTerms == 0) && _secondOrder!.Distance(model, gradient) is { } distance)
        {
            Criticality = Math.Max(distance, Gap.MeasureAfterStep(model, tolerances));
        }

        return false;
    }
}
