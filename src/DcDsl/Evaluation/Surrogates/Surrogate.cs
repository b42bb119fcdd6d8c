namespace DcDsl.Evaluation;

/// <summary>
/// The smooth function that one outer iteration minimises: the multipliers and μ of every term, and their sums. The
/// steps pace themselves by these measures, but none of them decides that a solve has converged.
/// </summary>
internal sealed class Surrogate
{
    // A term that is a small part of the objective is paced as if it were this large a part, so that its zeros settle.
    private const double SmallestShare = 1e-3;

    // The share of the rounding in a gap that the steps do not try to remove.
    private const double Reach = 0.25;

    // Multipliers grow without bound on an impossible set, until x is so large that its rounding meets the constraints.
    // So once they have driven the objective up by the inverse of this share, their rounding is put down to the data
    // only up to this share of it.
    private const double MostConstraintRounding = 1e-3;

    private double _firstWork;

    public Surrogate(Evaluator sum)
    {
        bool isConstrained = sum.Constraints.Terms.Length > 0;
        Sum = sum;
        Terms =
            [.. sum.Terms.Select(term => new SmoothedTerm(term, sum.Unknowns) { SizesConstraints = isConstrained })];
        (Scales, RoundingCost) = (new UnknownScales(sum, Terms), new RoundingCost(sum, Terms));
        Feasibility = new Feasibility(sum, Terms);
    }

    public Evaluator Sum { get; }

    public SmoothedTerm[] Terms { get; }

    public UnknownScales Scales { get; }

    public RoundingCost RoundingCost { get; }

    public Feasibility Feasibility { get; }

    public bool IsConvex { get; private set; }

    /// <summary>The part of the objective that x can change.</summary>
    public double ObjectiveScale { get; private set; }

    /// <summary>The most that rounding in the residuals puts into the objective.</summary>
    public double Rounding { get; private set; }

    /// <summary>The same with that of any wild rows, which weakens a bound but excuses nothing.</summary>
    public double WholeRounding { get; private set; }

    public bool HasWildRows => WholeRounding > Rounding;

    /// <summary>The part of the rounding that any x near the data would have.</summary>
    public double DataRounding { get; private set; }

    /// <summary>What it usually puts into the surrogate, where most of it cancels.</summary>
    public double Noise { get; private set; }

    /// <summary>What may be left of a fit that is exact. On a convex problem it is the rounding.</summary>
    public double ExactFitValue { get; private set; }

    /// <summary>What is left of the fit: the objective scale, and the gaps of the terms.</summary>
    public double Unexplained { get; private set; }

    /// <summary>Whether no term has more than its part of that left.</summary>
    public bool IsExact { get; private set; }

    /// <summary>Whether a lone kinked loss on a curved map has residuals that are mostly rounding.</summary>
    public bool FitsMostRows => !Sum.IsAffine
        && Terms is [{ HasMultipliers: true, IsConstraint: false } loss] && loss.Size <= loss.Negligible;

    /// <summary>Whether the steps carry the residuals along.</summary>
    public bool IsAnchored { get; set; }

    /// <summary>The number of terms that count.</summary>
    public int ActiveTerms { get; private set; }

    /// <summary>The number of those that have a kink.</summary>
    public int KinkedTerms { get; private set; }

    /// <summary>Σ 1/μ.</summary>
    public double Stiffness
    {
        get
        {
            double stiffness = 0;
            foreach (SmoothedTerm smoothed in Terms)
            {
                stiffness += smoothed.HasMultipliers ? smoothed.Stiffness : 0;
            }

            return stiffness;
        }
    }

    public double LargestSmoothing
    {
        get
        {
            double largest = 0;
            foreach (SmoothedTerm smoothed in Terms)
            {
                largest = smoothed.HasMultipliers ? Math.Max(largest, smoothed.Smoothing) : largest;
            }

            return largest;
        }
    }

    /// <summary>Starts at the current point, with no multipliers.</summary>
    public void Begin()
    {
        (ActiveTerms, KinkedTerms, IsAnchored, IsConvex) = (0, 0, false, Sum.IsConvex);
        _firstWork = 0;
        RoundingCost.Begin();
        foreach (SmoothedTerm smoothed in Terms)
        {
            smoothed.Begin();
            ActiveTerms += smoothed.IsActive ? 1 : 0;
            KinkedTerms += smoothed.HasMultipliers ? 1 : 0;
        }
    }

    /// <summary>Chooses every first μ. On a nonconvex problem the sharpness multiplies them.</summary>
    public void Smooth(double sharpness, bool isForNewton)
    {
        if (isForNewton && IsConvex)
        {
            FirstSmoothing.ShareEqually(Feasibility.Penalties);
        }
        else
        {
            FirstSmoothing.Balance(Feasibility.Penalties, sharpness);
        }

        Feasibility.Smooth(IsConvex);
    }

    /// <summary>Takes the sizes of the point that was last inspected.</summary>
    public void Measure(bool moved)
    {
        foreach (SmoothedTerm smoothed in Feasibility.Penalties)
        {
            smoothed.Measure(moved);
        }

        Feasibility.Measure(moved);
        (ObjectiveScale, Rounding, DataRounding, Noise, ExactFitValue, IsExact) = (0, 0, 0, 0, 0, true);
        double ofConstraints = Unexplained = WholeRounding = 0;
        foreach (SmoothedTerm smoothed in Terms)
        {
            double noise = SlopeNoise(smoothed), pull = smoothed.RmsSlope + (smoothed.Curvature * noise);
            double exact = smoothed.ValueOf(IsConvex ? smoothed.Noise : smoothed.Negligible);
            ObjectiveScale += smoothed.ObjectiveScale;
            Unexplained += smoothed.ObjectiveScale + smoothed.Gap;
            Rounding += smoothed.ValueOf(smoothed.Noise);
            WholeRounding += smoothed.ValueOf(smoothed.Wildness * smoothed.Noise);
            DataRounding += smoothed.IsConstraint ? 0 : smoothed.ValueOf(smoothed.DataNoise);
            ofConstraints += smoothed.IsConstraint ? smoothed.ValueOf(smoothed.DataNoise) : 0;
            Term term = smoothed.Term;
            Noise +=
                smoothed.IsActive ? term.Weight * smoothed.TotalWeight / Math.Sqrt(term.Map.Size) * pull * noise : 0;
            ExactFitValue += exact;
            IsExact &= smoothed.HasMultipliers
                ? smoothed.ObjectiveScale + smoothed.Gap <= exact
                : !smoothed.IsActive || smoothed.RmsSlope <= smoothed.Curvature * smoothed.Noise;
        }

        _firstWork = _firstWork > 0 ? _firstWork : ObjectiveScale;
        double most = MostConstraintRounding * ObjectiveScale;
        DataRounding += most > _firstWork ? Math.Min(ofConstraints, DataRounding + most) : ofConstraints;
        Scales.Update();
    }

    /// <summary>The true objective of the point that was last observed.</summary>
    public double Objective()
    {
        double objective = 0;
        foreach (Term term in Sum.Terms)
        {
            objective += term.LatestValue = term.Weight * term.ObservedValue();
        }

        return objective;
    }

    /// <summary>The last of those without the linear terms, whose value may be mostly a constant.</summary>
    public double CurvedObjective()
    {
        double objective = 0;
        foreach (Term term in Sum.Terms)
        {
            objective += term.Smoother.IsLinear ? 0 : term.LatestValue;
        }

        return objective;
    }

    /// <summary>Σ μ·‖q − y‖² at the inspected point: what the next update of the multipliers is worth.</summary>
    public double MultiplierGain()
    {
        double work = 0;
        foreach (SmoothedTerm smoothed in Terms)
        {
            work += smoothed.HasMultipliers ? smoothed.MultiplierGain() : 0;
        }

        return work;
    }

    /// <summary>The largest primal residual of a term.</summary>
    public double PrimalResidual()
    {
        double worst = 0;
        foreach (SmoothedTerm smoothed in Terms)
        {
            worst = Math.Max(worst, PrimalResidual(smoothed));
        }

        return worst;
    }

    /// <summary>
    /// Charges an affine problem for its rounding, once cancelling columns put over a share in it. Beside a wild row,
    /// the sizes of the columns are that row's, and would fit no ridge to the rest.
    /// </summary>
    public void ChargeRounding(double share, double objective)
    {
        if (!HasWildRows && (RoundingCost.IsCharged || (IsAnchored && Rounding - DataRounding > share * objective)))
        {
            RoundingCost.Charge();
        }
    }

    /// <summary>The rounding in a residual that reaches the slopes.</summary>
    public double SlopeNoise(SmoothedTerm smoothed) => IsAnchored && !smoothed.IsConstraint ? 0 : smoothed.Noise;

    /// <summary>How far a term is from z = prox(z + μy), on the scale of a tolerance.</summary>
    public double PrimalResidual(SmoothedTerm smoothed)
    {
        if (smoothed.IsConstraint)
        {
            return Feasibility.RelativeGap(smoothed);
        }

        double gap = smoothed.Gap - (Reach * smoothed.ValueOf(smoothed.Noise));
        return gap > 0 ? gap / (smoothed.ObjectiveScale + (SmallestShare * ObjectiveScale)) : 0;
    }
}
