using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>
/// The scales of the constraints. A constraint has no slope of its own, so its μ and its steepness come from the terms
/// that push against it, and no result depends on how it was scaled.
/// </summary>
internal sealed class Feasibility(TermStage[] stages)
{
    // A constraint starts this many times stiffer than the other terms. A nonconvex problem gets more, or it would
    // leave the valley of its start before the constraints are felt.
    private const double ConvexStiffening = 10;
    private const double NonconvexStiffening = 100;

    // A violation of this many times the size that the residuals had is running away, and μ is then cut to this share.
    private const double RunawayGrowth = 1e3;
    private const double RunawayCut = 1e-2;

    // A violation is measured in this share of the size of the residuals, or of 1 if that is less.
    private const double UnitShare = 0.1;

    // Residuals that vanish keep this share of the largest size that they have had.
    private const double RememberedShare = 1e-3;

    // The worst row has a few times the typical rounding.
    private const double Roundings = 4;

    // A violation that is left at over this share of the size of the residuals is not for want of digits.
    private const double ClearViolation = 1e-6;

    private readonly TermStage[] _constraints = Array.FindAll(stages, stage => stage.Term.Smoother.IsConstraint);
    private readonly double[] _sizes = new double[stages.Length];

    /// <summary>The stages that are not constraints.</summary>
    public TermStage[] Penalties { get; } = Array.FindAll(stages, stage => !stage.Term.Smoother.IsConstraint);

    /// <summary>Chooses each first μ, once the penalties have theirs.</summary>
    public void Smooth(bool isConvex)
    {
        Array.Clear(_sizes);
        for (int k = 0; k < Penalties.Length && _constraints.Length > 0; k++)
        {
            Penalties[k].Term.Inspect(0);
            Penalties[k].Measure(moved: false);
        }

        // One that reads no unknown of the penalties matches the constraints that do.
        double stiffening = isConvex ? ConvexStiffening : NonconvexStiffening;
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (TermStage stage in _constraints)
            {
                double stiffness = stiffening * Balance(stage, Penalties, byForce: false);
                bool isApart = double.IsNaN(stiffness) && pass > 0;
                stage.Smooth(stage.Term.Weight / (isApart ? Balance(stage, _constraints, byForce: false) : stiffness));
            }
        }
    }

    /// <summary>
    /// An objective can fall faster than the surrogate of a constraint rises, far from it. If the observed rows have
    /// run off like that, stiffens the constraints and returns true.
    /// </summary>
    public bool CatchRunaway()
    {
        bool hasRunAway = false;
        for (int k = 0; k < _constraints.Length; k++)
        {
            hasRunAway |= _sizes[k] > 0 && Violation(k) > RunawayGrowth * _sizes[k];
        }

        for (int k = 0; k < _constraints.Length && hasRunAway; k++)
        {
            _constraints[k].Smooth(RunawayCut * _constraints[k].Smoothing);
        }

        return hasRunAway;
    }

    /// <summary>Completes the measures of the constraints, once the penalties have theirs.</summary>
    public void Measure(bool moved)
    {
        for (int k = 0; k < _constraints.Length; k++)
        {
            TermStage stage = _constraints[k];
            stage.Measure(moved);
            if (stage.IsActive)
            {
                stage.Expect(Math.Sqrt(Balance(stage, Penalties, byForce: true)) / stage.Term.Weight);
                double size = Math.Max(stage.Magnitude, stage.Size);
                _sizes[k] = Math.Max(_sizes[k], Math.Max(size, stage.Term.Smoother.Violation(stage.Term.State)));
            }
        }
    }

    /// <summary>How far a measured constraint is from its projection, on the scale of a tolerance.</summary>
    public double RelativeGap(TermStage stage) =>
        Relative(Array.IndexOf(_constraints, stage), stage.Gap / stage.ValueOf(1), stage.Noise);

    /// <summary>The worst violation of the observed rows, on the same scale.</summary>
    public double RelativeViolation()
    {
        double worst = 0;
        for (int k = 0; k < _constraints.Length; k++)
        {
            double noise = Roundings * Math.Sqrt(_constraints[k].Term.Rows) * _constraints[k].Noise;
            worst = Math.Max(worst, Relative(k, Violation(k), noise));
        }

        return worst;
    }

    /// <summary>Whether the observed rows are well outside a constraint.</summary>
    public bool IsClearlyViolated()
    {
        bool isViolated = false;
        for (int k = 0; k < _constraints.Length; k++)
        {
            isViolated |= Violation(k) > ClearViolation * Size(k);
        }

        return isViolated;
    }

    private double Violation(int k) =>
        _constraints[k] is { IsActive: true, Term: var term } ? term.Smoother.Violation(term.State) : 0;

    private double Size(int k) =>
        Math.Max(Math.Max(_constraints[k].Magnitude, _constraints[k].Size), RememberedShare * _sizes[k]);

    private double Relative(int k, double distance, double noise) =>
        distance <= noise ? 0 : (distance - noise) / (UnitShare * Math.Min(Size(k), 1));

    /// <summary>
    /// The stiffness, or the squared slope, at which a constraint would match other terms: the geometric mean over
    /// the unknowns that both read, which no column's units change. NaN if there are none.
    /// </summary>
    private static double Balance(TermStage constraint, TermStage[] rivals, bool byForce)
    {
        (double logarithms, int count, Column own) = (0, 0, constraint.Squares);
        for (int j = 0; j < own.Length; j++)
        {
            double others = 0;
            foreach (TermStage stage in rivals)
            {
                double weight = stage == constraint ? 0 : stage.Term.Weight, force = weight * stage.Force;
                others += (byForce ? force * force : weight * stage.Stiffness) * stage.Squares[j];
            }

            if (others / own[j] is > 0 and < double.PositiveInfinity and var ratio)
            {
                (logarithms, count) = (logarithms + Math.Log(ratio), count + 1);
            }
        }

        return Math.Exp(logarithms / count);
    }
}
