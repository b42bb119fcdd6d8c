using System.Runtime.CompilerServices;

namespace DcDsl.Solvers;

/// <summary>
/// One term's weights W for a Newton matrix JᵀWJ. Where the envelope is straight its second derivative, 0, sends
/// steps far past the next kink. There W is the slope of the secant from the kink, at the height q̃ that the last
/// linear model predicted; it falls to 0 as the predictions come true.
/// </summary>
internal sealed class RowCurvature(TermStage stage)
{
    private readonly Column _residuals = Column.Allocate(stage.Term.Rows);
    private readonly Column _slopes = Column.Allocate(stage.Term.Rows);
    private readonly Column _curvatures = Column.Allocate(stage.Term.Rows);
    private readonly Column _weights = stage.Term.IsAffine ? default : Column.Allocate(stage.Term.Rows);
    private readonly Column _ahead = stage.Term.IsAffine ? default : Column.Allocate(stage.Term.Rows);

    public TermStage Stage => stage;

    /// <summary>Predicts no pull on any row, which makes the first step one of reweighted least squares.</summary>
    public void Restart()
    {
        Team team = stage.Term.Map.Team;
        team.Clear(_residuals);
        team.Clear(_slopes);
        team.Clear(_curvatures);
    }

    /// <summary>Predicts the multipliers.</summary>
    public void BeginStage()
    {
        if (stage.HasMultipliers)
        {
            _slopes.CopyFrom(stage.Term.State.Multipliers);
            stage.Term.Map.Team.Clear(_curvatures);
        }
    }

    /// <summary>Writes the stage's metric: W times the weights and the squared derivative of the formula.</summary>
    /// <param name="lastStep">The multiple of the last direction that was taken.</param>
    /// <param name="caution">The least share of the reweighted least-squares weight that a straight row gets.</param>
    public void Update(double lastStep, double caution)
    {
        Term term = stage.Term;
        term.Smoother.Curvature(term.State, stage.Metric);
        term.Map.Team.Run(new WeightLoop(this, lastStep > 0 ? 1 / lastStep : 0, caution), term.Rows);
    }

    /// <summary>
    /// Adds JᵀW·z″ to the result, where z″ is the second derivative of the residuals along the direction, taken from
    /// a probe a short step ahead.
    /// </summary>
    public void AddBend(double probe, Column result)
    {
        Term term = stage.Term;
        term.Observe(probe);
        _ahead.CopyFrom(term.Sweep.Residuals);
        term.Observe(0);
        term.Map.Image(term.Map.Line.Direction, term.Sweep.Adjoint);
        term.Map.Team.Run(new BendLoop(this, probe), term.Rows);
        term.Map.AddTranspose(term.Sweep.Adjoint, result);
    }

    private readonly struct WeightLoop(RowCurvature owner, double reach, double caution) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TermStage stage = owner.Stage;
            RowState rows = stage.Term.State;
            Column metric = stage.Metric, derivatives = stage.Term.Sweep.Derivatives;
            TV mu = TV.Broadcast(stage.HasMultipliers ? stage.Smoothing : 0), steepest = TV.Broadcast(stage.Steepness);
            TV stiffest = TV.Broadcast(stage.HasMultipliers ? stage.Stiffness : double.MaxValue);
            TV gentlest = TV.Broadcast(stage.HasMultipliers ? 0 : 1e-3 * stage.Stiffness);
            for (int i = start; i < end; i += TV.Count)
            {
                TV z = rows.Residuals.Load<TV>(i), q = rows.ConvexSlopes.Load<TV>(i), exact = metric.Load<TV>(i);
                TV t = TV.MultiplyAdd(mu, rows.Multipliers.Load<TV>(i), z), inverse = TV.Broadcast(1) / t;
                TV move = (z - owner._residuals.Load<TV>(i)) * TV.Broadcast(reach);
                TV predicted = TV.MultiplyAdd(owner._curvatures.Load<TV>(i), move, owner._slopes.Load<TV>(i));
                TV secant = (q - Simd.Clamp(predicted, -steepest, steepest)) * inverse;
                TV reweighted = TV.Abs(TV.MaxNative(TV.Abs(q), TV.Abs(rows.Slopes.Load<TV>(i))) * inverse);
                TV atOrigin = TV.Equal(t, default);
                reweighted = TV.Choose(atOrigin, TV.Broadcast(stage.Stiffness), reweighted);
                secant =
                    TV.Choose(atOrigin, reweighted, Simd.Clamp(secant, TV.Broadcast(caution) * reweighted, stiffest));

                // A curvature that is tiny beside the pull, as far out on a logistic loss, is as good as none.
                TV straight = TV.LessOrEqual(exact, TV.MinNative(gentlest, reweighted * TV.Broadcast(1e-2)));
                TV curvature = TV.MaxNative(exact, straight & secant);
                owner._residuals.Store(i, z);
                owner._slopes.Store(i, q);
                owner._curvatures.Store(i, curvature);
                TV weight = TV.Broadcast(stage.Term.Weight) * rows.Weights.Load<TV>(i) * curvature;
                weight = rows.Kept.IsEmpty ? weight : weight * rows.Kept.Load<TV>(i);
                metric.Store(i, weight * derivatives.Load<TV>(i) * derivatives.Load<TV>(i));
                if (!owner._weights.IsEmpty)
                {
                    owner._weights.Store(i, weight);
                }
            }

            return default;
        }
    }

    /// <summary>z″ = (2/h)·((z(h) − z(0))/h − z′(0)).</summary>
    private readonly struct BendLoop(RowCurvature owner, double probe) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Sweep sweep = owner.Stage.Term.Sweep;
            TV inverse = TV.Broadcast(1 / probe);
            for (int i = start; i < end; i += TV.Count)
            {
                TV derivative = sweep.Derivatives.Load<TV>(i);
                TV chord = (owner._ahead.Load<TV>(i) - sweep.Residuals.Load<TV>(i)) * inverse;
                TV bend = (inverse + inverse) * (chord - (derivative * sweep.Adjoint.Load<TV>(i)));
                sweep.Adjoint.Store(i, owner._weights.Load<TV>(i) * derivative * bend);
            }

            return default;
        }
    }
}
