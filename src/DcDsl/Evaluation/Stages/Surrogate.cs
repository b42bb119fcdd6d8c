namespace DcDsl.Evaluation;

/// <summary>
/// The smooth function that one stage minimises: the multipliers and μ of every term, and their sums. The steps pace
/// themselves by these measures, but none of them decides that a solve has converged.
/// </summary>
internal sealed class Surrogate
{
    // A term that is a small part of the objective is paced as if it were this large a part, so that its zeros settle.
    private const double SmallestShare = 1e-3;

    // A kink is kept this many times wider than the rounding in residuals that are worked out from x.
    private const double KinkOverNoise = 100;

    // A term that pulls far less than it could has its rows deep in the kink, where a small μ costs nothing. Its μ
    // shrinks up to this many times faster.
    private const double MostHaste = 10;

    // The share of the rounding in a gap that the steps do not try to remove. Anchored residuals can be settled far
    // below theirs. That matters where x is still much larger than it will be, as its rounding would excuse too much.
    private const double Reach = 0.25;
    private const double AnchoredReach = 2.5e-4;

    // Multipliers grow without bound on an impossible set, until x is so large that its rounding meets the constraints.
    // So once they have driven the objective up by the inverse of this share, their rounding is put down to the data
    // only up to this share of it.
    private const double MostConstraintRounding = 1e-3;

    private double _firstWork;

    public Surrogate(Evaluator sum)
    {
        bool isConstrained = sum.Constraints.Terms.Length > 0;
        Sum = sum;
        Stages = [.. sum.Terms.Select(term => new TermStage(term, sum.Unknowns) { SizesConstraints = isConstrained })];
        (Scales, RoundingCost) = (new UnknownScales(sum, Stages), new RoundingCost(sum, Stages));
        Feasibility = new Feasibility(sum, Stages);
    }

    public Evaluator Sum { get; }

    public TermStage[] Stages { get; }

    public UnknownScales Scales { get; }

    public RoundingCost RoundingCost { get; }

    public Feasibility Feasibility { get; }

    public bool IsConvex { get; private set; }

    /// <summary>Whether every μ has been chosen. Steps that use the prox itself need none.</summary>
    public bool IsSmoothed { get; private set; }

    /// <summary>The part of the objective that x can change.</summary>
    public double Work { get; private set; }

    /// <summary>The most that rounding in the residuals puts into the objective.</summary>
    public double Rounding { get; private set; }

    /// <summary>The part of it that any x near the data would have.</summary>
    public double DataRounding { get; private set; }

    /// <summary>What it usually puts into the surrogate, where most of it cancels.</summary>
    public double Noise { get; private set; }

    /// <summary>What may be left of a fit that is exact. On a convex problem it is the rounding.</summary>
    public double ExactWork { get; private set; }

    /// <summary>Whether no term has more than its part of that left.</summary>
    public bool IsExact { get; private set; }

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
            foreach (TermStage stage in Stages)
            {
                stiffness += stage.HasMultipliers ? stage.Stiffness : 0;
            }

            return stiffness;
        }
    }

    public double LargestSmoothing
    {
        get
        {
            double largest = 0;
            foreach (TermStage stage in Stages)
            {
                largest = stage.HasMultipliers ? Math.Max(largest, stage.Smoothing) : largest;
            }

            return largest;
        }
    }

    /// <summary>Starts at the current point, with no multipliers.</summary>
    public void Begin()
    {
        (ActiveTerms, KinkedTerms, IsAnchored, IsSmoothed, IsConvex) = (0, 0, false, false, Sum.IsConvex);
        _firstWork = 0;
        RoundingCost.Begin();
        foreach (TermStage stage in Stages)
        {
            stage.Begin();
            ActiveTerms += stage.IsActive ? 1 : 0;
            KinkedTerms += stage.HasMultipliers ? 1 : 0;
        }
    }

    /// <summary>Chooses every first μ. On a nonconvex problem the sharpness multiplies them.</summary>
    public void Smooth(double sharpness, bool isForNewton)
    {
        IsSmoothed = true;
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
    public void Measure(bool moved) => Measure(Stages, moved);

    /// <summary>The same for some of the terms.</summary>
    public void Measure(ReadOnlySpan<TermStage> stages, bool moved)
    {
        foreach (TermStage stage in stages)
        {
            if (!stage.IsConstraint)
            {
                stage.Measure(moved);
            }
        }

        Feasibility.Measure(moved);
        (Work, Rounding, DataRounding, Noise, ExactWork, IsExact) = (0, 0, 0, 0, 0, true);
        double ofConstraints = 0;
        foreach (TermStage stage in stages)
        {
            double noise = SlopeNoise(stage), pull = stage.Force + (stage.Curvature * noise);
            double exact = stage.ValueOf(IsConvex ? stage.Noise : stage.Negligible);
            Work += stage.Work;
            Rounding += stage.ValueOf(stage.Noise);
            DataRounding += stage.IsConstraint ? 0 : stage.ValueOf(stage.DataNoise);
            ofConstraints += stage.IsConstraint ? stage.ValueOf(stage.DataNoise) : 0;
            Term term = stage.Term;
            Noise += stage.IsActive ? term.Weight * stage.Mass / Math.Sqrt(term.Map.Size) * pull * noise : 0;
            ExactWork += exact;
            IsExact &= stage.HasMultipliers
                ? stage.Work + stage.Gap <= exact
                : !stage.IsActive || stage.Force <= stage.Curvature * stage.Noise;
        }

        _firstWork = _firstWork > 0 ? _firstWork : Work;
        double most = MostConstraintRounding * Work;
        DataRounding += most > _firstWork ? Math.Min(ofConstraints, DataRounding + most) : ofConstraints;
        Scales.Update(stages);
    }

    /// <summary>The true objective of the point that was last observed.</summary>
    public double Objective()
    {
        double objective = 0;
        foreach (Term term in Sum.Terms)
        {
            objective += term.Weight * term.ObservedValue();
        }

        return objective;
    }

    /// <summary>Σ μ·‖q − y‖² at the inspected point: what the next update of the multipliers is worth.</summary>
    public double MultiplierWork()
    {
        double work = 0;
        foreach (TermStage stage in Stages)
        {
            work += stage.HasMultipliers ? stage.MultiplierWork() : 0;
        }

        return work;
    }

    /// <summary>The largest relative gap of a term.</summary>
    public double Infeasibility()
    {
        double worst = 0;
        foreach (TermStage stage in Stages)
        {
            worst = Math.Max(worst, Infeasibility(stage));
        }

        return worst;
    }

    /// <summary>Charges a convex problem for its rounding, once cancelling columns put over a share in it.</summary>
    public void ChargeRounding(double share, double objective)
    {
        if (RoundingCost.IsCharged || (IsConvex && IsAnchored && Rounding - DataRounding > share * objective))
        {
            RoundingCost.Charge();
        }
    }

    /// <summary>
    /// Takes the slopes as the next multipliers. A term's μ shrinks as well if its relative gap is above
    /// <paramref name="smallGap"/>, and the multipliers alone are not closing it.
    /// </summary>
    public void Advance(Pace pace, double smallGap)
    {
        foreach (TermStage stage in Stages)
        {
            if (stage.HasMultipliers)
            {
                bool shrinks = Infeasibility(stage) > smallGap && stage.Gap > pace.GapFall * stage.PreviousGap;
                double slack = stage.Steepness / (MostHaste * stage.Force);
                double shrink = shrinks ? Math.Clamp(slack, pace.Shrink, MostHaste * pace.Shrink) : 1;
                double floor = KinkOverNoise * SlopeNoise(stage) / stage.Steepness;
                stage.Advance(Math.Max(stage.Smoothing / shrink, floor));
            }
        }
    }

    /// <summary>The same, but multiplies the μ of each term whose relative gap is small.</summary>
    public void Widen(double factor, double smallGap)
    {
        foreach (TermStage stage in Stages)
        {
            if (stage.HasMultipliers)
            {
                stage.Advance(stage.Smoothing * (Infeasibility(stage) <= smallGap ? factor : 1));
            }
        }
    }

    /// <summary>The rounding in a residual that reaches the slopes.</summary>
    private double SlopeNoise(TermStage stage) => IsAnchored && !stage.IsConstraint ? 0 : stage.Noise;

    private double Infeasibility(TermStage stage)
    {
        if (stage.IsConstraint)
        {
            return Feasibility.RelativeGap(stage);
        }

        double gap = stage.Gap - ((IsAnchored ? AnchoredReach : Reach) * stage.ValueOf(stage.Noise));
        return gap > 0 ? gap / (stage.Work + (SmallestShare * Work)) : 0;
    }
}
