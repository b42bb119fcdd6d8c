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
            for (int i = start; i < end; i += TV.Count)
            {
                TV z = rows.Residuals.Load<TV>(i), q = rows.ConvexSlopes.Load<TV>(i), exact = metric.Load<TV>(i);
                TV t = TV.MultiplyAdd(mu, rows.Multipliers.Load<TV>(i), z), inverse = TV.Broadcast(1) / t;
                TV move = (z - owner._residuals.Load<TV>(i)) * TV.Broadcast(reach);
                TV predicted = TV.MultiplyAdd(owner._curvatures.Load<TV>(i), move, owner._slopes.Load<TV>(i));
                TV pull = TV.MaxNative(TV.Abs(q), TV.Abs(rows.Slopes.Load<TV>(i))), least = TV.Broadcast(caution) * TV.Abs(pull * inverse);
                TV secant = (q - Simd.Clamp(predicted, -steepest, steepest)) * inverse;
                secant = TV.Choose(TV.Equal(t, default), exact, TV.MinNative(TV.MaxNative(secant, least), stiffest));

                // A curvature that is tiny beside the pull, as far out on a logistic loss, is as good as none.
                TV curvature = TV.Choose(TV.Less(TV.Abs(pull * inverse) * TV.Broadcast(1e-2), exact) | TV.Less(TV.Abs(pull), exact * TV.Broadcast(stage.Steepness / stage.Stiffness)), exact, TV.Max(secant, exact));
                curvature = TV.MaxNative(curvature, default);
                owner._residuals.Store(i, z);
                owner._slopes.Store(i, q);
                owner._curvatures.Store(i, curvature);
                TV derivative = derivatives.Load<TV>(i), weight = TV.Broadcast(stage.Term.Weight) * rows.Weights.Load<TV>(i);
                weight = rows.Kept.IsEmpty ? weight : weight * rows.Kept.Load<TV>(i);
                metric.Store(i, weight * curvature * derivative * derivative);
            }

            return default;
        }
    }
}
