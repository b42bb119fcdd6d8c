using System.Runtime.CompilerServices;

namespace DcDsl.Solvers;

/// <summary>
/// The scale-free distance from DC criticality: the larger of the gradient, relative to the forces that cancel in it,
/// and the gap between the slopes in use and true subgradients, relative to the objective.
/// </summary>
internal sealed class Criticality(Composite sum)
{
    // However stiff a term is, rounding excuses at most this many times its steepest slope, times the tolerance.
    private const double MostExcusedSlopes = 1e4;

    // A term that is a small part of the objective is judged as if it were this large a part.
    private const double SmallestShare = 1e-3;

    // The objective's error is linear in the gap but quadratic in the gradient, which is therefore held less tightly.
    private const double GradientShare = 0.1;

    private readonly Column _nudged = Column.Allocate(sum.IsAffine ? 0 : sum.Unknowns);
    private double _resolution;
    private double _allKinks;

    public TermStage[] Stages { get; } = Array.ConvertAll(sum.Terms, term => new TermStage(term, sum.Unknowns));

    /// <summary>For each unknown, 1 over the size that its gradient would have if nothing cancelled.</summary>
    public Column InverseScales { get; } = Column.Allocate(sum.Unknowns);

    /// <summary>The part of the objective that x can change.</summary>
    public double Work { get; private set; }

    /// <summary>About how much rounding the residuals put into the objective.</summary>
    public double Rounding { get; private set; }

    /// <summary>What the objective would be if every residual were at the resolution.</summary>
    public double Reach { get; private set; }

    /// <summary>Takes the scales of the point that was last inspected.</summary>
    public void Measure(ReadOnlySpan<TermStage> stages, double resolution, bool moved)
    {
        (_resolution, _allKinks, Work, Rounding, Reach) = (resolution, 0, 0, 0, 0);
        foreach (TermStage stage in stages)
        {
            stage.Measure(moved);
            double noise = 8 * Simd.Epsilon * stage.Magnitude, force = stage.Force + (stage.Curvature * noise);
            Work += stage.Work;
            _allKinks += stage.HasMultipliers ? Whole(stage) : 0;
            Reach += stage.Term.Weight * stage.Mass * ForceScale(stage) * resolution * stage.Magnitude;
            Rounding += stage.Term.Weight * stage.Mass / Math.Sqrt(stage.Term.Rows) * force * noise;
        }

        WriteScales(stages);
    }

    /// <summary>The root mean square of a gradient, each entry relative to its scale.</summary>
    public double Stationarity(Column gradient) =>
        GradientShare
        * Math.Sqrt(sum.Team.Run(new RelativeLoop(gradient, InverseScales), gradient.Whole.Length).A / sum.Unknowns);

    /// <summary>A term's relative gap.</summary>
    public double Infeasibility(TermStage stage)
    {
        double whole = Whole(stage), gap = stage.Gap - (8 * Simd.Epsilon * whole);
        double share = SmallestShare * (Work + (_resolution * _allKinks));
        return gap > 0 ? gap / (stage.Work + share + (_resolution * whole)) : 0;
    }

    /// <summary>The largest relative gap.</summary>
    public double Infeasibility()
    {
        double worst = 0;
        foreach (TermStage stage in Stages)
        {
            worst = Math.Max(worst, Infeasibility(stage));
        }

        return worst;
    }

    /// <summary>Whether the fit is not exact, and the room left for rounding is large beside a term's pull.</summary>
    public bool MayHidePull()
    {
        foreach (TermStage stage in Stages)
        {
            if (stage.HasMultipliers && Work > 1e-7 * _allKinks && ForceScale(stage) > 30 * stage.Force)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether some gap that only rounding could excuse is in fact still falling fast.</summary>
    public bool IsClosing(double tolerance)
    {
        foreach (TermStage stage in Stages)
        {
            if (stage.Gap > tolerance * Work && stage.Gap < stage.PreviousGap / 3)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The Σ H·δ² of a sweep of coordinate steps on one smooth term that amounts to a stationarity of 1.
    /// </summary>
    public double SweepScale(TermStage stage) =>
        sum.Unknowns * stage.Term.Weight * stage.Mass / stage.Term.Rows
        * Math.Pow(ForceScale(stage) / GradientShare, 2) / stage.Stiffness;

    /// <summary>What a term would be worth if no parts of its residuals cancelled.</summary>
    private static double Whole(TermStage stage) => stage.Term.Weight * stage.Steepness * stage.Mass * stage.Magnitude;

    /// <summary>The size of a term's slopes, with room for their rounding.</summary>
    private double ForceScale(TermStage stage)
    {
        double rounding = _resolution * stage.Magnitude * stage.Curvature;
        return stage.Force
            + (stage.HasMultipliers ? Math.Min(rounding, MostExcusedSlopes * stage.Steepness) : rounding);
    }

    /// <summary>
    /// At a minimum of a formula such as x⁴ − x the Jacobian itself vanishes, and is no scale for the gradient. This
    /// widens the scales to those of the Jacobian a thousandth of x away. It spoils the inspected rows.
    /// </summary>
    public void Widen(Column start)
    {
        for (int j = 0; j < sum.Unknowns; j++)
        {
            sum.Direction[j] = 1e-3 * (Math.Abs(sum.X[j]) + (1e-4 * Math.Abs(sum.X[j] - start[j])));
        }

        sum.Aim();
        foreach (TermStage stage in Stages)
        {
            if (stage.IsActive && !stage.Term.IsAffine)
            {
                stage.Term.Observe(1);
                stage.WriteSquares(_nudged);
                for (int j = 0; j < sum.Unknowns; j++)
                {
                    stage.Squares[j] = Math.Max(stage.Squares[j], double.IsFinite(_nudged[j]) ? _nudged[j] : 0);
                }
            }
        }

        WriteScales(Stages);
    }

    private void WriteScales(ReadOnlySpan<TermStage> stages)
    {
        sum.Team.Clear(InverseScales);
        foreach (TermStage stage in stages)
        {
            double force = stage.Term.Weight * ForceScale(stage);
            if (stage is { HasMultipliers: true, Term: { IsOnIdentity: true, IsAffine: true } })
            {
                sum.Team.Run(new OwnRoundingLoop(stage, sum.X, _resolution, InverseScales), stage.Term.Rows);
            }
            else if (stage.IsActive)
            {
                double meanWeight = stage.Mass / stage.Term.Rows;
                sum.Team.Add(InverseScales.Whole, force * force * meanWeight, stage.Squares.Whole, InverseScales.Whole);
            }
        }

        sum.Team.Run(new InverseRootLoop(InverseScales), InverseScales.Whole.Length);
    }

    /// <summary>Adds an identity term's squared scales. Each row's rounding is its own: one at 0 has none.</summary>
    private readonly struct OwnRoundingLoop(TermStage stage, Column x, double resolution, Column result) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV most = TV.Broadcast(MostExcusedSlopes * stage.Steepness), weight = TV.Broadcast(stage.Term.Weight);
            for (int i = start; i < end; i += TV.Count)
            {
                TV magnitude = x.Load<TV>(i) * stage.Term.Sweep.Derivatives.Load<TV>(i);
                TV rounding = TV.Abs(TV.Broadcast(resolution) * magnitude * stage.Metric.Load<TV>(i));
                TV force = weight * (TV.Broadcast(stage.Force) + TV.MinNative(rounding, most));
                TV squares = stage.Squares.Load<TV>(i) * stage.Term.State.Weights.Load<TV>(i);
                result.Store(i, TV.MultiplyAdd(force * force, squares, result.Load<TV>(i)));
            }

            return default;
        }
    }

    private readonly struct InverseRootLoop(Column values) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            // A scale that has overflowed or underflowed excuses nothing.
            TV strictest = TV.Broadcast(1e300), one = TV.Broadcast(1);
            for (int i = start; i < end; i += TV.Count)
            {
                TV inverse = one / TV.Sqrt(values.Load<TV>(i));
                values.Store(i, TV.Choose(TV.Less(default, inverse) & TV.Less(inverse, strictest), inverse, strictest));
            }

            return default;
        }
    }

    private readonly struct RelativeLoop(Column values, Column inverseScales) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV sum = default;
            for (int i = start; i < end; i += TV.Count)
            {
                TV relative = values.Load<TV>(i) * inverseScales.Load<TV>(i);
                sum = TV.MultiplyAdd(relative, relative, sum);
            }

            return new(TV.Sum(sum));
        }
    }
}
